// The gateways that the page shows, each with a copy of its topics.
//
// Two gateways may both have a "lobby". So the page's id for a display of any gateway but the
// first starts with the base topic, as in "campus/west/lobby".

/** @param {string} text */
export function parseObject(text) {
  try {
    const value = JSON.parse(text);
    return (typeof value === "object" && value) || {};
  } catch {
    return {};
  }
}

export class Gateway {
  /** @type {Map<string, string>} by topic, without the base topic */
  payloads = new Map();
  /** @type {Map<string, any>} */
  #parsed = new Map();

  /**
   * @param {string} name its base topic
   * @param {string} prefix what the ids of its displays start with
   * @param {boolean} isConfigured whether the server has read its configuration
   */
  constructor(name, prefix, isConfigured) {
    this.name = name;
    this.prefix = prefix;
    this.isConfigured = isConfigured;
    this.bridge = `${prefix}bridge`;
  }

  /**
   * @param {string} topic
   * @param {string} payload
   */
  keep(topic, payload) {
    this.payloads.set(topic, payload);
    this.#parsed.delete(topic);
  }

  forget() {
    this.payloads.clear();
    this.#parsed.clear();
  }

  /**
   * A topic's JSON object, or an empty one.
   * @param {string} topic
   */
  objectAt(topic) {
    if (!this.#parsed.has(topic))
      this.#parsed.set(topic, parseObject(this.payloads.get(topic) ?? ""));
    return this.#parsed.get(topic);
  }
}

/** @type {Gateway[]} in the server's order */
export const gateways = [];

/**
 * @param {string[]} names
 * @param {string} configured
 */
export function setGateways(names, configured) {
  for (const [index, name] of names.entries())
    gateways.push(new Gateway(name, index ? `${name}/` : "", name === configured));
}

/**
 * The gateway of one of the page's ids, and the id that it has there.
 * @param {string} id
 * @returns {[Gateway, string]}
 */
export function locate(id) {
  const prefix = id.slice(0, id.lastIndexOf("/") + 1);
  const gateway = gateways.find((each) => each.prefix === prefix);
  return gateway ? [gateway, id.slice(prefix.length)] : [gateways[0], id];
}

/**
 * A gateway's name, where there is another to tell it from.
 * @param {Gateway} gateway
 */
export function nameAmongSeveral(gateway) {
  return gateways.length > 1 ? gateway.name : "";
}
