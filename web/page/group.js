// What a group's controls do differently: power has two buttons, and a result counts the members.
import { button, confirmAction, element } from "./dom.js";
import { findDevice, stateOf } from "./store.js";

// Switching this many displays off at once needs a yes.
const MANY = 3;

/**
 * A switch would not do: a group with one member on is "on", so it could only be switched off.
 * @param {import("./store.js").Device} group
 * @param {(value: string) => void} send
 * @returns {import("./widgets.js").Widget}
 */
export function createGroupPower({ meta }, send) {
  async function switchOff() {
    const count = (meta.displays ?? []).filter((id) => stateOf(id, "power") !== "OFF").length;
    const warning = element("p", {}, `Every display of ${meta.name} goes to standby.`);
    if (count < MANY || (await confirmAction(`Switch ${count} displays off?`, warning, "All off")))
      send("OFF");
  }
  const buttons = [button("All on", () => send("ON")), button("All off", switchOff)];
  for (const each of buttons) each.ariaLabel = `${each.textContent}: ${meta.name}`;
  return { element: element("div", { class: "inputs" }, ...buttons), show() {} };
}

/**
 * "36 of 40 obeyed.", and a line for each reason that names its displays.
 * @param {import("./commands.js").Outcome} outcome
 */
export function describeGroupOutcome({ count, failures, assumed }) {
  const others = [...failures, ...assumed.map((id) => [id, "Sent, not confirmed."])];
  /** @type {Map<string, string[]>} */
  const namesByReason = new Map();
  for (const [id, reason] of others) {
    const name = findDevice(id)?.meta.name ?? id;
    if (!namesByReason.get(reason)?.push(name)) namesByReason.set(reason, [name]);
  }
  const lines = [...namesByReason].map(([reason, names]) => `${names.join(", ")}: ${reason}`);
  return [`${count - others.length} of ${count} obeyed.`, ...lines].join("\n");
}
