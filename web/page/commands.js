// Sends commands, and matches the gateway's results to them.
import { post } from "./api.js";
import { messageOf } from "./dom.js";
import { findDevice } from "./store.js";

// Longer than any display takes to start.
const PATIENCE = 180_000;

/** @type {Map<string, {awaited: Set<string>, isGroup: boolean, errors: string[], finish: (error: string) => void}>} */
const pending = new Map();

/**
 * @param {import("./store.js").Device} device
 * @param {string} setting
 * @param {string} value
 * @returns {Promise<string>} what went wrong, or "" once every display has taken it
 */
export function sendCommand(device, setting, value) {
  const transaction = `web-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  const members = device.meta.displays;
  return new Promise((resolve) => {
    /** @param {string} error */
    const finish = (error) => {
      clearTimeout(timer);
      pending.delete(transaction);
      resolve(error);
    };
    const timer = setTimeout(finish, PATIENCE, "No result came from the gateway.");
    const awaited = new Set(members ?? [device.id]);
    pending.set(transaction, { awaited, isGroup: Boolean(members), errors: [], finish });
    post("set", device.id, JSON.stringify({ [setting]: value, transaction })).catch((error) =>
      finish(messageOf(error)),
    );
  });
}

/**
 * @param {string} id
 * @param {{transaction?: string, status?: string, message?: string}} result
 */
export function takeResult(id, result) {
  const command = pending.get(result.transaction ?? "");
  if (!command?.awaited.delete(id)) return;
  const { errors } = command;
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
