// What the page knows, kept up to date by the server's events.
import { apiUrl } from "./api.js";
import { capitalise } from "./dom.js";

/**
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
 * @property {string} settings the topic that holds them
 *
 * @typedef {object} Device a display or a group
 * @property {string} id
 * @property {Meta} meta
 * @property {Record<string, Setting>} settings
 *
 * @typedef {object} View
 * @property {string} title
 * @property {HTMLElement} element
 * @property {(changed: Set<string> | null) => void} update gets the ids that changed, or null for all
 * @property {(topic: string, message: any) => void} [receive] gets results and traced frames
 * @property {() => void} [close]
 */

const SILENCE_LIMIT = 10_000;
const RETRY_DELAY = 1000;

/** @type {Map<string, string>} */
const payloads = new Map();
/** @type {Map<string, any>} */
const parsed = new Map();
/** @type {Map<string, Device>} */
const devices = new Map();
/** @type {"loading" | "open" | "lost"} */
let link = "loading";
/** @type {EventSource | undefined} */
let source;
let timer = 0;

/** Set by main.js. `changed` gets an id, or null for everything. */
export const listener = {
  /** @type {(id: string | null) => void} */
  changed: () => {},
  /** @type {(topic: string, message: any) => void} */
  received: () => {},
};

/** @param {string} text */
function parseObject(text) {
  try {
    const value = JSON.parse(text);
    return typeof value === "object" ? value : null;
  } catch {
    return null;
  }
}

/**
 * A topic's JSON object, or an empty one.
 * @param {string} topic
 */
export function objectAt(topic) {
  if (!parsed.has(topic)) parsed.set(topic, parseObject(payloads.get(topic) ?? "") ?? {});
  return parsed.get(topic);
}

/** @param {string} id */
function takeMeta(id) {
  const meta = objectAt(`${id}/meta`);
  if (!meta.settings) {
    devices.delete(id);
    return;
  }
  meta.name = String(meta.name ?? id);
  meta.area = meta.area ? String(meta.area) : null;
  if (!Array.isArray(meta.displays)) meta.displays = undefined;
  devices.set(id, { id, meta, settings: objectAt(meta.settings) });
}

function forget() {
  payloads.clear();
  parsed.clear();
  devices.clear();
}

/**
 * @param {string} topic
 * @param {string} payload
 */
function take(topic, payload) {
  const [id, leaf, more] = topic.split("/");
  if (topic === "#ready") {
    if (link !== "open") listener.changed(null);
    link = "open";
  } else if (topic === "#reset") {
    forget();
    listener.changed(null);
  } else if ((leaf === "result" && !more) || topic === "bridge/trace") {
    listener.received(topic, parseObject(payload) ?? {});
  } else {
    payloads.set(topic, payload);
    parsed.delete(topic);
    if (leaf === "meta" && !more) takeMeta(id);
    listener.changed(topic === "#status" || topic === "bridge/availability" ? null : id);
  }
}

export function disconnect() {
  source?.close();
  clearTimeout(timer);
  link = "loading";
  listener.changed(null);
}

/**
 * Follows every state of one id, or without an id what the overview shows of all.
 * @param {string} [id]
 */
export function connect(id) {
  const retry = () => {
    disconnect();
    link = "lost";
    timer = setTimeout(open, RETRY_DELAY);
  };
  const expectMore = () => {
    clearTimeout(timer);
    timer = setTimeout(retry, SILENCE_LIMIT);
  };
  const open = () => {
    source = new EventSource(apiUrl("events", id));
    source.onopen = () => {
      forget();
      link = "loading";
    };
    source.onerror = retry;
    source.onmessage = (event) => {
      const [topic, payload] = JSON.parse(event.data);
      if (topic === "#ready" || link !== "open") expectMore();
      take(topic, payload);
    };
    expectMore();
  };
  disconnect();
  open();
}

export function isLoading() {
  return link === "loading";
}

/** Whether values are current. */
export function isLive() {
  return (
    link === "open" &&
    objectAt("#status").connected === true &&
    payloads.get("bridge/availability") === "online"
  );
}

/** What keeps the page from working, as a headline and an explanation; or null. */
export function outage() {
  const status = objectAt("#status");
  const gateway = payloads.get("bridge/availability");
  if (link === "loading") return null;
  if (link === "lost") return ["No connection to display2mqtt-web.", "The page keeps trying."];
  if (!status.connected)
    return ["No connection to the broker.", capitalise(String(status.failure ?? ""))];
  if (!gateway)
    return [
      "No gateway is seen on the broker.",
      "Either it has not started, or the broker's access list keeps this login from reading.",
    ];
  if (gateway !== "online")
    return ["The gateway is offline.", "Values and controls return when it is running again."];
  if (status.shut_out)
    return [
      "The gateway does not get commands from this page.",
      "The broker's access list probably shuts its login out. Set mqtt.operator " +
        "in the configuration to a login that may send commands.",
    ];
  if (status.full)
    return [
      "Some values are missing.",
      "The gateway has more topics than display2mqtt-web can hold.",
    ];
  return null;
}

export function allDevices() {
  return [...devices.values()];
}

/** @param {string} id */
export function findDevice(id) {
  return devices.get(id);
}

/**
 * "online", "offline", or undefined before the first answer.
 * @param {string} id
 */
export function availabilityOf(id) {
  return payloads.get(`${id}/availability`);
}

/**
 * A state, or null unless it is known and current. A display that is silent in standby is still off.
 * @param {string} id
 * @param {string} setting
 */
export function stateOf(id, setting) {
  const state = payloads.get(`${id}/${setting}/state`);
  const isHeard = availabilityOf(id) === "online" || devices.get(id)?.meta.displays;
  if (!isLive() || !state || state === "None") return null;
  return isHeard || (setting === "power" && state === "OFF") ? state : null;
}
