// Says at the top of the page whether it is live, and what keeps it from working.
import { abandonCommands } from "./commands.js";
import { capitalise, element, find, setText } from "./dom.js";
import { gateways, nameAmongSeveral } from "./gateways.js";
import { isLive } from "./store.js";
import { isLoading, linkState } from "./stream.js";

/** @typedef {[headline: string, explanation: string]} Outage */

/**
 * @param {import("./gateways.js").Gateway} gateway
 * @returns {Outage | null}
 */
function outageOf(gateway) {
  const status = gateway.objectAt("#status");
  const availability = gateway.payloads.get("bridge/availability");
  const name = nameAmongSeveral(gateway);
  const subject = name ? `The gateway ${name}` : "The gateway";
  if (linkState() === "loading") return null;
  if (linkState() === "lost")
    return ["No connection to display2mqtt-web.", "The page keeps trying."];
  if (!status.connected)
    return ["No connection to the broker.", capitalise(String(status.failure ?? ""))];
  if (!availability)
    return [
      name ? `${subject} is not seen on the broker.` : "No gateway is seen on the broker.",
      "Either it has not started, or the broker's access list keeps this login from reading.",
    ];
  if (availability !== "online")
    return [`${subject} is offline.`, "Values and controls return when it is running again."];
  if (status.shut_out)
    return [
      `${subject} does not get commands from this page.`,
      "The broker's access list probably shuts its login out. Set mqtt.operator " +
        "in the configuration to a login that may send commands.",
    ];
  if (status.full)
    return [
      "Some values are missing.",
      `${subject} has more topics than display2mqtt-web can hold.`,
    ];
  return null;
}

/** Gateways with the same explanation share it. */
function collectOutages() {
  /** @type {Map<string, Set<string>>} */
  const headlines = new Map();
  for (const gateway of gateways) {
    const outage = outageOf(gateway);
    if (!outage) continue;
    const [headline, explanation] = outage;
    headlines.set(explanation, (headlines.get(explanation) ?? new Set()).add(headline));
    if (!isLive(gateway) || gateway.objectAt("#status").shut_out)
      abandonCommands(headline, gateway);
  }
  return [...headlines].map(([explanation, all]) => [[...all].join(" "), ` ${explanation}`]);
}

export function showConnection() {
  const outages = collectOutages();
  const banner = find("#banner");
  const live = gateways.filter(isLive).length;
  if (banner.textContent !== outages.flat().join(""))
    banner.replaceChildren(
      ...outages.map(([headline, rest]) => element("p", {}, element("strong", {}, headline), rest)),
    );
  find("#link").dataset.live = String(live === gateways.length);
  if (live === gateways.length) setText(find("#link"), "Live");
  else if (live) setText(find("#link"), `${live} of ${gateways.length} live`);
  else setText(find("#link"), isLoading() ? "Connecting" : "Not live");
  find("main").ariaBusy = String(isLoading());
}
