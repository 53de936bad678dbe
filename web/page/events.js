// Recent events: what changed and who changed it, for the site and for one display.
import { getJson } from "./api.js";
import { displayLink, problemLabel, titleOf } from "./condition.js";
import { capitalise, describeTime, element, head, panel, setText } from "./dom.js";
import { gateways, nameAmongSeveral } from "./gateways.js";
import { findDevice } from "./store.js";

/**
 * @typedef {import("./gateways.js").Gateway} Gateway
 * @typedef {{id: string, time: string, setting: string, old: ?string, new: ?string, source: string}} Change
 */

const REFRESH_PAUSE = 1000;
const SITE_ROWS = 200;
const DISPLAY_ROWS = 30;
const SOURCES = new Map([
  ["command", "by a command"],
  ["display", "at the display"],
  ["keep", "by keep"],
  ["hours", "by the hours"],
]);

/** @param {Change} event */
function describeChange(event) {
  const device = findDevice(event.id);
  const name = String(event.setting);
  const title = device?.settings[name] ? titleOf(device, name) : capitalise(name);
  const values = [event.old, event.new].map((value) => String(value ?? "unknown"));
  return `${title}: ${(name === "problem" ? values.map(problemLabel) : values).join(" → ")}`;
}

/**
 * @param {Change} event
 * @param {boolean} namesDisplay
 */
function createRow(event, namesDisplay) {
  const device = findDevice(event.id);
  const name = [device && nameAmongSeveral(device.gateway), device?.meta.name ?? event.id];
  const isNobodysDoing = ["problem", "availability"].includes(event.setting);
  return element(
    "li",
    {},
    element("time", { class: "subtitle" }, describeTime(new Date(event.time), "medium")),
    namesDisplay && element("a", { href: displayLink(event.id) }, name.filter(Boolean).join(" · ")),
    element(
      "span",
      {},
      `${describeChange(event)} `,
      !isNobodysDoing && element("span", { class: "subtitle" }, SOURCES.get(event.source)),
    ),
  );
}

/**
 * Asks the server again whenever it has heard more, but at most once a second.
 * @param {Gateway[]} sources
 * @param {string} id of one display, or "" for all
 */
function createList(sources, id) {
  const list = element("ol", { class: "events", tabindex: 0, "aria-label": "Recent events" });
  const empty = element("p", { class: "subtitle" });
  let askedAt = "";
  let shown = "";
  let isAsking = false;

  /** @param {Gateway} gateway */
  async function ask(gateway) {
    /** @type {Change[]} */
    const events = await getJson("recent", id || gateway.prefix);
    return events.map((event) => ({ ...event, id: gateway.prefix + event.id }));
  }

  /** @param {Change[]} events */
  function show(events) {
    events.sort((first, second) => Date.parse(second.time) - Date.parse(first.time));
    events.splice(id ? DISPLAY_ROWS : SITE_ROWS);
    if (shown !== JSON.stringify(events))
      list.replaceChildren(...events.map((event) => createRow(event, !id)));
    shown = JSON.stringify(events);
    setText(empty, events.length ? "" : "Nothing has changed since display2mqtt-web started.");
  }

  async function update() {
    const counts = JSON.stringify(sources.map((gateway) => gateway.payloads.get("#recent")));
    if (isAsking || counts === askedAt) return;
    isAsking = true;
    try {
      show((await Promise.all(sources.map(ask))).flat());
      askedAt = counts;
    } catch {
      // The banner tells of a server that cannot be reached.
    }
    setTimeout(() => {
      isAsking = false;
      if (list.isConnected) update();
    }, REFRESH_PAUSE);
  }

  return { elements: [list, empty], update };
}

/**
 * @param {import("./store.js").Device} device
 * @returns {import("./display.js").Part}
 */
export function createEventPanel(device) {
  const { elements, update } = createList([device.gateway], device.id);
  return { element: panel("Recent events", ...elements), update };
}

/** @returns {import("./store.js").View} */
export function createEventsView() {
  const { elements, update } = createList(gateways, "");
  const help = "What has changed and who changed it. The newest comes first.";
  const content = element("div", { class: "panel site-events" }, ...elements);
  return { title: "Events", element: element("div", {}, head("Events", help), content), update };
}
