// How a display or group is doing, in a word and a tone.
import { element, setText } from "./dom.js";
import { availabilityOf, findDevice, isLive, objectAt, stateOf } from "./store.js";

/** @typedef {import("./store.js").Device} Device */
/** @typedef {{tone: "trouble" | "warning" | "on" | "standby" | "unknown", label: string, detail?: string}} Condition */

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
  if (kind === "binary" && isFaultFlag(name)) return state === "ON" ? "Fault" : "None";
  if (kind === "binary") return state === "ON" ? "Yes" : "No";
  if (kind === "switch") return state === "ON" ? "On" : "Off";
  const text = range ? Number(state).toLocaleString("en") : state;
  return unit ? `${text} ${unit}` : text;
}

/** @param {string} id */
export function offlineReason(id) {
  const reason = objectAt("bridge/health").offline?.[id];
  return typeof reason === "string" ? reason : "";
}

/**
 * @param {Device} device
 * @returns {Condition}
 */
function displayCondition(device) {
  const { id } = device;
  const faults = Object.keys(device.settings).filter((name) => isFaultRaised(id, name));
  if (faults.length) {
    const named = faults.filter((name) => name !== "fault").map((name) => titleOf(device, name));
    return { tone: "trouble", label: "Fault", detail: named.join(", ") };
  }
  const phase = stateOf(id, "power_state");
  if (phase === "Cooling") return { tone: "standby", label: phase };
  if (phase === "Warming") return { tone: "on", label: phase };
  if (stateOf(id, "power") === "OFF") return { tone: "standby", label: "Standby" };
  if (availabilityOf(id) === "offline")
    return { tone: "trouble", label: "Offline", detail: offlineReason(id) };
  if (availabilityOf(id) !== "online") return { tone: "unknown", label: "Connecting" };
  if (stateOf(id, "signal") === "OFF") return { tone: "warning", label: "No signal" };
  return { tone: "on", label: stateOf(id, "power") ? "On" : "Online" };
}

/**
 * @param {Device | undefined} device
 * @returns {Condition}
 */
export function conditionOf(device) {
  if (!device || !isLive()) return { tone: "unknown", label: "Unknown" };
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
  return `#/display/${encodeURIComponent(id)}`;
}
