// What the page knows, kept up to date by the server's events.
import { gateways, locate, parseObject } from "./gateways.js";
import { linkState, receiver } from "./stream.js";

/**
 * @typedef {import("./gateways.js").Gateway} Gateway
 *
 * @typedef {object} Setting
 * @property {string} kind
 * @property {string} access
 * @property {string} [title]
 * @property {string} [section]
 * @property {number} [step]
 * @property {string | null} unit
 * @property {[number, number]} [range]
 * @property {string[]} [options]
 *
 * @typedef {object} Meta
 * @property {string} name
 * @property {string | null} area
 * @property {string} [profile]
 * @property {string} [manufacturer]
 * @property {string[]} [displays] a group's members
 * @property {Record<string, string>} [labels]
 * @property {Record<string, string>} [keep]
 * @property {{name: string}} [hours]
 * @property {string} settings the topic that holds them
 *
 * @typedef {object} Device a display or a group
 * @property {string} id the page's, as gateways.js explains
 * @property {Gateway} gateway
 * @property {Meta} meta
 * @property {Record<string, Setting>} settings
 *
 * @typedef {object} View
 * @property {string} title
 * @property {HTMLElement} element
 * @property {(changed: Set<string> | null) => void} update gets the ids that changed, or null for all
 * @property {(id: string, frame: any) => void} [receive] gets traced frames
 * @property {() => void} [close]
 */

/** The gateway works these out itself, so they hold while the display is offline. */
const OWN_STATES = new Set([
  "problem",
  "problem_detail",
  "automatic",
  "overrides",
  "hours_state",
  "hours_until",
  "energy",
  "estimated_power",
]);

/** @type {Map<string, Device>} */
const devices = new Map();

/** Set by main.js. `changed` gets an id, or null for everything. */
export const listener = {
  /** @type {(id: string | null) => void} */
  changed: () => {},
  /** @type {(id: string, result: any) => void} */
  result: () => {},
  /** @type {(id: string, frame: any) => void} */
  traced: () => {},
};

/**
 * @param {Gateway} gateway
 * @param {string} ownId
 */
function takeMeta(gateway, ownId) {
  const id = gateway.prefix + ownId;
  const meta = gateway.objectAt(`${ownId}/meta`);
  if (!meta.settings) {
    devices.delete(id);
    return;
  }
  meta.name = String(meta.name ?? ownId);
  meta.area = meta.area ? String(meta.area) : null;
  meta.displays = Array.isArray(meta.displays)
    ? meta.displays.map((/** @type {string} */ member) => gateway.prefix + member)
    : undefined;
  devices.set(id, { id, gateway, meta, settings: gateway.objectAt(meta.settings) });
}

receiver.linkChanged = () => listener.changed(null);
receiver.take = (gateway, topic, payload) => {
  const [id, leaf, more] = topic.split("/");
  if (topic === "#reset") {
    gateway.forget();
    for (const device of devices.values())
      if (device.gateway === gateway) devices.delete(device.id);
    listener.changed(null);
  } else if (leaf === "result" && !more) {
    listener.result(gateway.prefix + id, parseObject(payload));
  } else if (topic === "bridge/trace") {
    const frame = parseObject(payload);
    listener.traced(gateway.prefix + frame.display, frame);
  } else {
    gateway.keep(topic, payload);
    if (leaf === "meta" && !more) takeMeta(gateway, id);
    const isGeneral = topic === "#status" || topic === "bridge/availability";
    listener.changed(isGeneral ? null : gateway.prefix + id);
  }
};

/**
 * Whether a gateway's values are current.
 * @param {Gateway} gateway
 */
export function isLive(gateway) {
  return (
    linkState() === "open" &&
    gateway.objectAt("#status").connected === true &&
    gateway.payloads.get("bridge/availability") === "online"
  );
}

/**
 * Whether every display may look different: a gateway's health or info has changed, or more.
 * @param {Set<string> | null} changed
 */
export function concernsAll(changed) {
  return !changed || gateways.some((gateway) => changed.has(gateway.bridge));
}

export function allDevices() {
  return [...devices.values()];
}

/** @param {string} id */
export function findDevice(id) {
  return devices.get(id);
}

/**
 * @param {string} id
 * @param {string} rest
 */
function payloadOf(id, rest) {
  const [gateway, ownId] = locate(id);
  return isLive(gateway) ? gateway.payloads.get(`${ownId}/${rest}`) : undefined;
}

/**
 * "online", "offline", or undefined before the first answer.
 * @param {string} id
 */
export function availabilityOf(id) {
  return payloadOf(id, "availability");
}

/**
 * What a display last reported, even if it is offline now. For its serial number and the like.
 * @param {string} id
 * @param {string} setting
 */
export function lastStateOf(id, setting) {
  const state = payloadOf(id, `${setting}/state`);
  return !state || state === "None" ? null : state;
}

/**
 * A state, or null unless it is known and current. A display that is silent in standby is still off.
 * @param {string} id
 * @param {string} setting
 */
export function stateOf(id, setting) {
  const state = lastStateOf(id, setting);
  if (state === null || OWN_STATES.has(setting) || (setting === "power" && state === "OFF"))
    return state;
  return availabilityOf(id) === "online" || devices.get(id)?.meta.displays ? state : null;
}
