// Small plots of a display's sensors.
import { getJson } from "./api.js";
import { readingOf, titleOf } from "./condition.js";
import { element, setText } from "./dom.js";
import { stateOf } from "./store.js";

/** @typedef {[secondsAgo: number, value: number | null]} Point */

const REFRESH_INTERVAL = 5000;

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 */
function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

/** @param {number} seconds */
function describeSpan(seconds) {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800
    ? `${Math.round(seconds / 3600)} h`
    : `${Math.round(seconds / 86_400)} d`;
}

/**
 * A reading holds until the next, and a null leaves a gap.
 * @param {Point[]} points
 * @param {number} low
 * @param {number} high
 */
function outline(points, low, high) {
  const span = points[0][0] || 1;
  let isDrawing = false;
  let path = "";
  for (const [index, [age, value]] of points.entries()) {
    const x = index ? 100 - (100 * age) / span : 0;
    const y = value === null || high === low ? 20 : 37 - (34 * (value - low)) / (high - low);
    if (isDrawing) path += `H${x}`;
    if (value !== null) path += isDrawing ? `V${y}` : `M${x} ${y}`;
    isDrawing = value !== null;
  }
  return path;
}

/**
 * @param {import("./store.js").Device} device
 * @param {string} name
 */
function createPlot(device, name) {
  const value = element("strong");
  const caption = element("span", { class: "subtitle" });
  const path = svgElement("path", {});
  const svg = svgElement("svg", {
    viewBox: "0 0 100 40",
    preserveAspectRatio: "none",
    "aria-hidden": "true",
  });
  svg.append(path);
  const title = element("span", { class: "title" }, titleOf(device, name));
  return {
    name,
    element: element("div", { class: "plot", "data-setting": name }, title, value, svg, caption),
    /** @param {Point[]} history */
    show(history) {
      const state = stateOf(device.id, name);
      /** @type {Point[]} */
      const points = [...history, [0, state === null ? null : Number(state)]];
      const values = points.flatMap((point) => point[1] ?? []);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      const range = [...new Set([low, high])].map((end) => end.toLocaleString("en")).join(" to ");
      const span = `${low === high ? "Steady for" : `${range} over`} ${describeSpan(points[0][0])}`;
      setText(value, readingOf(device, name));
      setText(caption, values.length > 1 ? span : "No history yet");
      path.setAttribute("d", outline(points, low, high));
    },
  };
}

/**
 * @param {import("./store.js").Device} device
 * @param {string[]} names
 */
export function createPlots(device, names) {
  const plots = names.map((name) => createPlot(device, name));
  /** @type {Record<string, Point[]>} */
  let history = {};
  const update = () => {
    for (const plot of plots) plot.show(history[plot.name] ?? []);
  };
  const refresh = async () => {
    if (document.hidden) return;
    history = await getJson("history", device.id).catch(() => ({}));
    update();
  };
  const timer = setInterval(refresh, REFRESH_INTERVAL);
  refresh();
  return {
    element: element("div", { class: "plots" }, ...plots.map((plot) => plot.element)),
    update,
    close: () => clearInterval(timer),
  };
}
