// The one event stream from the server. It stays open while the person moves between views.
import { apiUrl, postTo } from "./api.js";
import { gateways, locate } from "./gateways.js";

/** @typedef {import("./gateways.js").Gateway} Gateway */

const SILENCE_LIMIT = 10_000;
const RETRY_DELAY = 1000;

/** @type {"loading" | "open" | "lost"} */
let link = "loading";
/** @type {EventSource | undefined} */
let source;
let timer = 0;
let streamName = "";

// Only one display at a time has all its states in the stream.
let wantedId = "";
let followedId = "";
/** @type {{heard?: Set<string>} | undefined} while the server turns to another display */
let turning;

/** Set by store.js. */
export const receiver = {
  /** @type {(gateway: Gateway, topic: string, payload: string) => void} */
  take: () => {},
  /** @type {() => void} */
  linkChanged: () => {},
};

export function linkState() {
  return link;
}

export function isLoading() {
  const isBehind = wantedId !== "" && (wantedId !== followedId || turning !== undefined);
  return link === "loading" || (link === "open" && isBehind);
}

export function disconnect() {
  source?.close();
  clearTimeout(timer);
  link = "loading";
  receiver.linkChanged();
}

function retry() {
  disconnect();
  link = "lost";
  timer = setTimeout(open, RETRY_DELAY);
}

function expectMore() {
  clearTimeout(timer);
  timer = setTimeout(retry, SILENCE_LIMIT);
}

/**
 * @param {string} name
 * @param {string} id
 */
function streamUrl(name, id) {
  const url = apiUrl(name, id);
  url.searchParams.set("page", streamName);
  return url;
}

function turnIfNeeded() {
  if (link !== "open" || turning || !wantedId || wantedId === followedId) return;
  const asked = streamName;
  turning = {};
  followedId = wantedId;
  postTo(streamUrl("follow", wantedId)).catch(() => asked === streamName && retry());
}

/** Drops the states that were cleared while the page did not follow this display. */
function finishTurning() {
  const [gateway, id] = locate(followedId);
  for (const topic of gateway.payloads.keys()) {
    if (topic.startsWith(`${id}/`) && topic.endsWith("/state") && !turning?.heard?.has(topic))
      receiver.take(gateway, topic, "");
  }
  turning = undefined;
}

/** @param {MessageEvent<string>} event */
function takeEvent(event) {
  const [topic, payload, number = 0] = JSON.parse(event.data);
  if (topic === "#ready" || link !== "open") expectMore();
  if (topic === "#follow") {
    turning = { heard: new Set() };
  } else if (topic === "#followed" || (topic === "#ready" && link !== "open")) {
    if (topic === "#followed") finishTurning();
    link = "open";
    turnIfNeeded();
    receiver.linkChanged();
  } else if (topic !== "#ready" && gateways[number]) {
    turning?.heard?.add(topic);
    receiver.take(gateways[number], topic, payload);
  }
}

function open() {
  streamName = crypto.getRandomValues(new Uint32Array(3)).join("-");
  followedId = wantedId;
  turning = undefined;
  source = new EventSource(streamUrl("events", wantedId));
  source.onopen = () => {
    link = "loading";
    for (const gateway of gateways) receiver.take(gateway, "#reset", "");
  };
  source.onerror = retry;
  source.onmessage = takeEvent;
  expectMore();
}

export function connect() {
  disconnect();
  open();
}

/** @param {string} id the display or group of which every state is wanted, or "" */
export function follow(id) {
  wantedId = id;
  turnIfNeeded();
  receiver.linkChanged();
}
