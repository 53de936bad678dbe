// What a display's opening hours and kept settings are doing, in a line each.
import { titleOf } from "./condition.js";
import { describeTime } from "./dom.js";
import { parseObject } from "./gateways.js";
import { stateOf } from "./store.js";

/** @typedef {import("./store.js").Device} Device */

/**
 * "input HDMI 1, volume 15"
 * @param {Device} device
 * @param {Record<string, string>} values
 */
function listValues(device, values) {
  const words = new Map([
    ["ON", "on"],
    ["OFF", "off"],
  ]);
  return Object.entries(values)
    .map(([name, value]) => `${titleOf(device, name).toLowerCase()} ${words.get(value) ?? value}`)
    .join(", ");
}

/**
 * @param {Device} device
 * @param {string} name
 */
function describeHours({ id }, name) {
  const state = stateOf(id, "hours_state");
  const until = stateOf(id, "hours_until");
  if (!state) return `Hours: ${name}`;
  return `Hours: ${name}, ${state}${until ? ` until ${describeTime(new Date(until))}` : ""}`;
}

/**
 * Empty for a display with neither.
 * @param {Device} device
 */
export function describeRules(device) {
  const { hours, keep } = device.meta;
  const kept = listValues(device, keep ?? {});
  if (stateOf(device.id, "automatic") === "OFF") return "Hours and keep are suspended";
  const { since: _, ...overrides } = parseObject(stateOf(device.id, "overrides") ?? "{}");
  const overridden = listValues(device, overrides);
  return [
    hours && describeHours(device, hours.name),
    kept && `Keeps ${kept}`,
    overridden && `Overridden: ${overridden}`,
  ]
    .filter(Boolean)
    .join("\n");
}
