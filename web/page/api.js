// The calls to display2mqtt-web. Each fails with a message for people.
import { locate } from "./gateways.js";

/**
 * Relative to the page, and without a login from the address bar, which fetch would refuse.
 * @param {string} name
 * @param {string} [id] one of the page's ids, or only a gateway's prefix
 */
export function apiUrl(name, id) {
  const url = new URL(`api/${name}`, location.origin + location.pathname);
  if (!id) return url;
  const [gateway, ownId] = locate(id);
  if (ownId) url.searchParams.set("id", ownId);
  if (gateway.prefix) url.searchParams.set("gateway", gateway.name);
  return url;
}

/**
 * @param {URL} url
 * @param {RequestInit} [options]
 */
async function call(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("display2mqtt-web cannot be reached.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @param {string} name
 * @param {string} [id]
 */
export async function getJson(name, id) {
  return (await call(apiUrl(name, id))).json();
}

/**
 * @param {string} name
 * @param {string} [id]
 * @param {string} [body]
 */
export function post(name, id, body) {
  return postTo(apiUrl(name, id), body);
}

/**
 * @param {URL} url
 * @param {string} [body]
 */
export function postTo(url, body) {
  return call(url, { method: "POST", headers: { "X-Requested-With": "display2mqtt" }, body });
}

/**
 * How to show the answer to a change, which may have been saved without the gateway taking it.
 * @param {Response} response
 * @returns {"ok" | "error"}
 */
export function stateOfChange(response) {
  return response.status === 202 ? "error" : "ok";
}

/**
 * Runs a subcommand of display2mqtt.
 * @param {string} name
 * @param {string} [id]
 * @param {string} [input]
 * @param {{mayFailInPart?: boolean}} [options] takes the output of a subcommand that failed, if any
 * @returns {Promise<{output: string, log: string}>}
 */
export async function runJob(name, id, input, options) {
  const job = await (await post(name, id, input)).json();
  if (job.status !== 0 && !(options?.mayFailInPart && job.output))
    throw new Error(job.log.trim() || `The ${name} was cut short.`);
  return job;
}

/**
 * Has a gateway publish its health. If that fails, the banner already says why.
 * @param {import("./gateways.js").Gateway} gateway
 */
export function askHealth(gateway) {
  if (!document.hidden) post("health", gateway.prefix).catch(() => {});
}
