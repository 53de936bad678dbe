// The calls to display2mqtt-web. Each fails with a message for people.

/**
 * Relative to the page, and without a login from the address bar, which fetch would refuse.
 * @param {string} name
 * @param {string} [id]
 */
export function apiUrl(name, id) {
  const url = new URL(`api/${name}`, location.origin + location.pathname);
  if (id) url.searchParams.set("id", id);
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
  const headers = { "X-Requested-With": "display2mqtt" };
  return call(apiUrl(name, id), { method: "POST", headers, body });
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

/** Has the gateway publish its health. If that fails, the banner already says why. */
export function askHealth() {
  if (!document.hidden) post("health").catch(() => {});
}
