// How a display or group is doing, in a word and a tone.
import { element, linkTo, setText } from "./dom.js";
import { locate } from "./gateways.js";
import { availabilityOf, findDevice, isLive, stateOf } from "./store.js";
import { linkState } from "./stream.js";

/** @typedef {import("./store.js").Device} Device */
/**
 * @typedef {object} Condition
 * @property {"trouble" | "warning" | "on" | "standby" | "unknown"} tone
 * @property {string} label
 * @property {string} [detail]
 * @property {number} [urgency] above 0 if the display needs attention; the higher, the worse
 */

/** @type {Map<string, Condition>} by the state of `problem` */
const PROBLEMS = new Map([
  ["failed_to_start", { tone: "trouble", label: "Did not start", urgency: 5 }],
  ["offline", { tone: "trouble", label: "Offline", urgency: 4 }],
  ["fault", { tone: "trouble", label: "Fault", urgency: 3 }],
  ["drift", { tone: "warning", label: "Drift", urgency: 2 }],
  ["no_signal", { tone: "warning", label: "No signal", urgency: 1 }],
]);

/**
 * A state of `problem` in words.
 * @param {string} state
 */
export function problemLabel(state) {
  return PROBLEMS.get(state)?.label ?? (state === "ok" ? "OK" : state);
}

/**
 * @param {Device} device
 * @param {string} name
 */
export function titleOf(device, name) {
  return String(device.settings[name]?.title ?? name);
}

/** @param {string} name */
function isFaultFlag(name) {
  return name === "fault" || name.endsWith("_fault");
}

/**
 * @param {string} id
 * @param {string} name
 */
export function isFaultRaised(id, name) {
  return isFaultFlag(name) && stateOf(id, name) === "ON";
}

/**
 * A state with its unit, for reading.
 * @param {Device} device
 * @param {string} name
 */
export function readingOf(device, name) {
  const state = stateOf(device.id, name);
  const { kind, unit, range } = device.settings[name];
  if (state === null) return "–";
  if (kind === "binary" && isFaultFlag(name)) return state === "ON" ? "Fault" : "OK";
  if (name === "problem") return problemLabel(state);
  if (kind === "binary") return state === "ON" ? "Yes" : "No";
  if (kind === "switch") return state === "ON" ? "On" : "Off";
  const text = range ? Number(state).toLocaleString("en") : state;
  return unit ? `${text} ${unit}` : text;
}

/** @param {string} id */
export function offlineReason(id) {
  const [gateway, ownId] = locate(id);
  const reason = gateway.objectAt("bridge/health").offline?.[ownId];
  return typeof reason === "string" ? reason : "";
}

/**
 * For a display without `problem`: its gateway is an older one, or the setting is excluded.
 * @param {Device} device
 * @returns {[problem: string, detail: string]}
 */
function inferProblem(device) {
  const { id } = device;
  const faults = Object.keys(device.settings).filter((name) => isFaultRaised(id, name));
  const named = faults.filter((name) => name !== "fault").map((name) => titleOf(device, name));
  if (faults.length) return ["fault", named.join(", ")];
  if (stateOf(id, "power") === "OFF") return ["ok", ""];
  if (availabilityOf(id) === "offline") return ["offline", offlineReason(id)];
  return [stateOf(id, "signal") === "OFF" ? "no_signal" : "ok", ""];
}

/**
 * @param {string} id
 * @returns {Condition}
 */
function healthyCondition(id) {
  const phase = stateOf(id, "power_state");
  if (phase === "Cooling") return { tone: "standby", label: phase };
  if (phase === "Warming") return { tone: "on", label: phase };
  if (stateOf(id, "power") === "OFF") return { tone: "standby", label: "Standby" };
  if (availabilityOf(id) !== "online") return { tone: "unknown", label: "Connecting" };
  if (stateOf(id, "picture_mute") === "ON" || stateOf(id, "av_mute") === "ON")
    return { tone: "warning", label: "Picture muted" };
  if (stateOf(id, "freeze") === "ON") return { tone: "warning", label: "Picture frozen" };
  if (stateOf(id, "signal") === "OFF") return { tone: "warning", label: "No signal" };
  return { tone: "on", label: stateOf(id, "power") ? "On" : "Online" };
}

/**
 * @param {Device} device
 * @returns {Condition}
 */
function displayCondition(device) {
  const { id } = device;
  const stated = stateOf(id, "problem") ?? "";
  const [problem, detail] =
    stated === "ok" || PROBLEMS.has(stated)
      ? [stated, stateOf(id, "problem_detail") ?? ""]
      : inferProblem(device);
  const condition = PROBLEMS.get(problem);
  return condition ? { ...condition, detail } : healthyCondition(id);
}

/**
 * Without the broker, the page cannot tell whether a gateway runs.
 * @param {import("./gateways.js").Gateway} gateway
 * @returns {Condition}
 */
export function gatewayCondition(gateway) {
  if (isLive(gateway)) return { tone: "on", label: "Live" };
  return linkState() === "open" && gateway.objectAt("#status").connected
    ? { tone: "trouble", label: "Down" }
    : { tone: "unknown", label: "Unknown" };
}

/**
 * @param {Device | undefined} device
 * @returns {Condition}
 */
export function conditionOf(device) {
  if (!device || !isLive(device.gateway)) {
    const isDown = device && gatewayCondition(device.gateway).tone === "trouble";
    return { tone: "unknown", label: isDown ? "Gateway down" : "Unknown" };
  }
  const members = device.meta.displays;
  if (!members) return displayCondition(device);
  const on = members.filter((id) => findDevice(id) && stateOf(id, "power") === "ON").length;
  if (on) return { tone: "on", label: `${on} of ${members.length} on` };
  return stateOf(device.id, "power") === "OFF"
    ? { tone: "standby", label: "Standby" }
    : { tone: "unknown", label: "None on" };
}

export function createBadge() {
  const badge = element("span", { class: "badge" });
  return {
    element: badge,
    /** @param {Condition} condition */
    show(condition) {
      badge.dataset.tone = condition.tone;
      setText(badge, condition.label);
    },
  };
}

/** @param {string} id */
export function displayLink(id) {
  return linkTo("display", id);
}
