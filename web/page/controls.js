// One setting as a row: its title, its widget or reading, and what became of the last command.
import { sendCommand } from "./commands.js";
import { isFaultRaised, readingOf, titleOf } from "./condition.js";
import { createNote, element, setText } from "./dom.js";
import { createGroupPower, describeGroupOutcome } from "./group.js";
import { availabilityOf, isLive, stateOf } from "./store.js";
import { widgetMakers } from "./widgets.js";

/** @typedef {import("./store.js").Device} Device */
/** @typedef {{element: HTMLElement, update: () => void}} Control */

const DONE_SHOWN_FOR = 3000;

/**
 * @param {Device} device
 * @param {string} name
 * @returns {Control}
 */
function createReading(device, name) {
  const value = element("span", { class: "reading" });
  const title = element("span", { class: "title" }, titleOf(device, name));
  return {
    element: element(
      "div",
      { class: "control reading-control", "data-setting": name },
      title,
      value,
    ),
    update() {
      setText(value, readingOf(device, name));
      value.classList.toggle("raised", isFaultRaised(device.id, name));
    },
  };
}

/** @param {import("./commands.js").Outcome} outcome */
function describeOutcome({ failures, assumed }) {
  return [...failures.values()][0] ?? (assumed.length ? "Sent, not confirmed" : "Done");
}

/**
 * @param {Device} device
 * @param {string} name
 * @param {string} [label] for a screen reader, where the title alone is ambiguous
 * @returns {Control}
 */
export function createControl(device, name, label = titleOf(device, name)) {
  const setting = device.settings[name];
  const isGroup = Boolean(device.meta.displays);
  const makeWidget = widgetMakers[setting?.kind];
  if (!makeWidget || setting.access === "read") return createReading(device, name);

  const title = titleOf(device, name);
  const note = createNote();
  let sent = 0;
  let isWaiting = false;

  /** @param {string} value */
  async function send(value) {
    const turn = ++sent;
    isWaiting = true;
    note.show("waiting", "Waiting…");
    const outcome = await sendCommand(device, name, value);
    if (turn !== sent) return;
    const hasFailed = outcome.failures.size > 0;
    const describe = isGroup ? describeGroupOutcome : describeOutcome;
    isWaiting = false;
    note.show(hasFailed ? "error" : "ok", describe(outcome));
    update();
    if (!hasFailed && !isGroup)
      setTimeout(() => turn === sent && note.show("", ""), DONE_SHOWN_FOR);
  }

  const widget =
    isGroup && name === "power"
      ? createGroupPower(device, send)
      : makeWidget({ name, title, label, deviceName: device.meta.name, setting, send });
  const fields = element("fieldset", { "aria-label": label }, widget.element);

  // The power control stays enabled while a display is offline, since it may wake the display.
  // "automatic" is the gateway's own switch.
  function update() {
    const isSilent =
      !["power", "automatic"].includes(name) && availabilityOf(device.id) === "offline";
    fields.disabled = !isLive(device.gateway) || isSilent;
    if (!isWaiting) widget.show(stateOf(device.id, name));
  }

  return {
    element: element(
      "div",
      {
        class: `control ${setting.kind}-control${isGroup ? " of-group" : ""}`,
        "data-setting": name,
      },
      element("span", { class: "title" }, title),
      fields,
      note.element,
    ),
    update,
  };
}
