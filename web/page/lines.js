// Each port's health, and the displays behind it.
import { askHealth } from "./api.js";
import { conditionOf, createBadge, displayLink, offlineReason } from "./condition.js";
import { arrange, element, head, setText } from "./dom.js";
import { gateways, nameAmongSeveral } from "./gateways.js";
import { findDevice, isLive } from "./store.js";

/** @typedef {import("./gateways.js").Gateway} Gateway */

const REFRESH_INTERVAL = 5000;
const COUNTERS = {
  transactions: "Requests",
  timeouts: "Time-outs",
  bad_frames: "Bad frames",
  reconnects: "Reconnects",
  busy: "Busy",
};

/**
 * @param {[id: string, address: number]} display
 * @param {boolean} isLineShared
 */
function createRow([id, address], isLineShared) {
  const link = element("a", { href: displayLink(id) });
  const badge = createBadge();
  const reason = element("p", { class: "detail" });
  const place = isLineShared && element("span", { class: "subtitle" }, ` address ${address}`);
  const name = element("span", {}, link, place);
  return {
    element: element("div", { class: "control", "data-id": id }, name, badge.element, reason),
    update() {
      const device = findDevice(id);
      const condition = conditionOf(device);
      setText(link, device?.meta.name ?? id);
      badge.show(condition);
      setText(reason, condition.label === "Offline" ? offlineReason(id) : "");
      return condition.label === "Offline";
    },
  };
}

/**
 * @param {Gateway} gateway
 * @param {string} port
 * @param {[id: string, address: number][]} displays
 */
function createLine(gateway, port, displays) {
  const badge = createBadge();
  const rows = displays.map((display) => createRow(display, displays.length > 1));
  const counters = Object.entries(COUNTERS).map(([key, title]) => {
    const value = element("dd");
    return { key, value, pair: element("div", {}, element("dt", {}, title), value) };
  });
  return {
    element: element(
      "section",
      { class: "panel line" },
      element("header", {}, element("h2", {}, port), badge.element),
      element("p", { class: "subtitle" }, nameAmongSeveral(gateway)),
      element("dl", { class: "figures" }, ...counters.map((counter) => counter.pair)),
      ...rows.map((row) => row.element),
    ),
    /** Returns whether a display on it is offline. */
    update() {
      const health = isLive(gateway) ? gateway.objectAt("bridge/health").lines?.[port] : undefined;
      if (!health) badge.show({ tone: "unknown", label: "Unknown" });
      else if (health.open) badge.show({ tone: "on", label: "Open" });
      else badge.show({ tone: "trouble", label: "Closed" });
      for (const { key, value } of counters) {
        const style = key === "busy" ? "percent" : "decimal";
        setText(value, health ? Number(health[key]).toLocaleString("en", { style }) : "–");
      }
      return rows.map((row) => row.update()).includes(true);
    },
  };
}

/** @param {Gateway} gateway */
function createLines(gateway) {
  /** @type {Record<string, {port: string, address: number} | null>} */
  const displays = gateway.objectAt("bridge/info").displays ?? {};
  /** @type {Map<string, [string, number][]>} */
  const byPort = new Map();
  for (const [ownId, display] of Object.entries(displays)) {
    const id = gateway.prefix + ownId;
    if (display && !byPort.get(display.port)?.push([id, display.address]))
      byPort.set(display.port, [[id, display.address]]);
  }
  return [...byPort].map(([port, members]) => createLine(gateway, port, members));
}

/** @returns {import("./store.js").View} */
export function createLinesView() {
  const list = element("div", { class: "lines" });
  const help = "Each port and its displays. The counts start when the gateway first uses a port.";
  /** @type {ReturnType<typeof createLines>} */
  let lines = [];
  /** @type {unknown[]} */
  let builtFrom = [];
  const refresh = () => gateways.filter(isLive).forEach(askHealth);
  const timer = setInterval(refresh, REFRESH_INTERVAL);
  refresh();
  return {
    title: "Lines",
    element: element("div", {}, head("Lines", help), list),
    update() {
      const infos = gateways.map((gateway) => gateway.objectAt("bridge/info"));
      if (infos.some((info, index) => info !== builtFrom[index]))
        lines = gateways.flatMap(createLines);
      builtFrom = infos;
      const troubled = new Set(lines.filter((line) => line.update()));
      const ordered = [...troubled, ...lines.filter((line) => !troubled.has(line))];
      arrange(
        list,
        ordered.map((line) => line.element),
      );
    },
    close: () => clearInterval(timer),
  };
}
