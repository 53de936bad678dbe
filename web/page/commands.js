// Sends commands, and matches the gateway's results to them.
import { post } from "./api.js";
import { messageOf } from "./dom.js";

// Longer than any display takes to start. Each result of a group's member starts it again.
const RESULT_TIMEOUT = 180_000;

/**
 * @typedef {import("./store.js").Device} Device
 *
 * @typedef {object} Outcome
 * @property {number} count how many displays the command was for
 * @property {Map<string, string>} failures why a display did not obey, by its id
 * @property {string[]} assumed the displays that could not confirm it
 *
 * @typedef {object} PendingCommand
 * @property {import("./gateways.js").Gateway} gateway
 * @property {(id: string, result: Result) => void} take
 * @property {(reason: string) => void} finish fails the displays whose results have not come
 *
 * @typedef {{transaction?: string, status?: string, message?: string, assumed?: boolean}} Result
 */

/** @type {Map<string, PendingCommand>} */
const pending = new Map();

/**
 * @param {Device} device
 * @param {string} setting
 * @param {string} value
 * @returns {Promise<Outcome>}
 */
export function sendCommand(device, setting, value) {
  const transaction = `web-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  const awaited = new Set(device.meta.displays ?? [device.id]);
  /** @type {Outcome} */
  const outcome = { count: awaited.size, failures: new Map(), assumed: [] };
  let timer = 0;
  return new Promise((resolve) => {
    /** @param {string} reason */
    function finish(reason) {
      clearTimeout(timer);
      pending.delete(transaction);
      for (const id of awaited) outcome.failures.set(id, reason);
      resolve(outcome);
    }
    function expectMore() {
      clearTimeout(timer);
      timer = setTimeout(finish, RESULT_TIMEOUT, "No result came from the gateway.");
    }
    /** @type {PendingCommand["take"]} */
    function take(id, { status, message, assumed }) {
      if (!awaited.delete(id)) return;
      if (status === "error") outcome.failures.set(id, String(message));
      else if (status === "superseded") outcome.failures.set(id, "A newer command took its place.");
      else if (assumed) outcome.assumed.push(id);
      if (awaited.size) expectMore();
      else finish("");
    }
    pending.set(transaction, { gateway: device.gateway, take, finish });
    expectMore();
    post("set", device.id, JSON.stringify({ [setting]: value, transaction })).catch((error) =>
      finish(messageOf(error)),
    );
  });
}

/**
 * @param {string} id
 * @param {Result} result
 */
export function takeResult(id, result) {
  pending.get(result.transaction ?? "")?.take(id, result);
}

export function hasPendingCommands() {
  return pending.size > 0;
}

/**
 * @param {string} reason why no result can come
 * @param {import("./gateways.js").Gateway} [gateway] leaves the commands to other gateways alone
 */
export function abandonCommands(reason, gateway) {
  for (const command of pending.values())
    if (!gateway || command.gateway === gateway) command.finish(`No result came. ${reason}`);
}
