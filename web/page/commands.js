// Sends commands, and matches the gateway's results to them.
import { post } from "./api.js";
import { messageOf } from "./dom.js";
import { findDevice } from "./store.js";

// Longer than any display takes to start.
const RESULT_TIMEOUT = 180_000;

/**
 * @typedef {object} Outcome
 * @property {string} error empty if every display took the command
 * @property {boolean} isAssumed a display could not confirm it
 *
 * @typedef {object} PendingCommand
 * @property {Set<string>} awaited the displays whose results have not come
 * @property {boolean} isGroup
 * @property {string[]} errors
 * @property {boolean} isAssumed
 * @property {(error: string) => void} finish
 */

/** @type {Map<string, PendingCommand>} */
const pending = new Map();

/**
 * @param {import("./store.js").Device} device
 * @param {string} setting
 * @param {string} value
 * @returns {Promise<Outcome>}
 */
export function sendCommand(device, setting, value) {
  const transaction = `web-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  const members = device.meta.displays;
  return new Promise((resolve) => {
    /** @param {string} error */
    const finish = (error) => {
      clearTimeout(timer);
      pending.delete(transaction);
      resolve({ error, isAssumed: command.isAssumed });
    };
    const timer = setTimeout(finish, RESULT_TIMEOUT, "No result came from the gateway.");
    const awaited = new Set(members ?? [device.id]);
    const command = { awaited, isGroup: Boolean(members), errors: [], isAssumed: false, finish };
    pending.set(transaction, command);
    post("set", device.id, JSON.stringify({ [setting]: value, transaction })).catch((error) =>
      finish(messageOf(error)),
    );
  });
}

/**
 * @param {string} id
 * @param {{transaction?: string, status?: string, message?: string, assumed?: boolean}} result
 */
export function takeResult(id, result) {
  const command = pending.get(result.transaction ?? "");
  if (!command?.awaited.delete(id)) return;
  const { errors } = command;
  command.isAssumed ||= Boolean(result.assumed);
  if (result.status === "error")
    errors.push(
      `${command.isGroup ? `${findDevice(id)?.meta.name ?? id}: ` : ""}${result.message}`,
    );
  if (result.status === "superseded") errors.push("A newer command took its place.");
  if (command.awaited.size) return;
  command.finish(
    errors.length > 1 ? `${errors[0]} (and ${errors.length - 1} more)` : errors.join(),
  );
}

export function hasPendingCommands() {
  return pending.size > 0;
}

/** @param {string} reason why no result can come */
export function abandonCommands(reason) {
  for (const command of pending.values()) command.finish(`No result came. ${reason}`);
}
