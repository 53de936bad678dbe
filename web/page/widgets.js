// The input element for each kind of setting. A widget shows a state, and calls `send` with a value.
import { button, confirmAction, element, setText } from "./dom.js";

/**
 * @typedef {object} WidgetOptions
 * @property {string} name
 * @property {string} title
 * @property {string} label for a screen reader
 * @property {string} deviceName
 * @property {import("./store.js").Setting} setting
 * @property {(value: string) => void} send
 *
 * @typedef {{element: HTMLElement, show: (state: string | null) => void}} Widget
 * @typedef {(options: WidgetOptions) => Widget} WidgetMaker
 */

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const UNFOLDED_KEYS_MAX = 18;
const SLIDER_STEPS_MAX = 1000;

/** @param {Node[]} children */
function row(...children) {
  return element("div", { class: "inputs" }, ...children);
}

/**
 * Gives a function that shows a state in the input, but not over what someone is entering.
 * @param {HTMLInputElement} input
 */
function unlessEditing(input) {
  let isEditing = false;
  let latest = "";
  input.addEventListener("input", () => {
    isEditing = true;
  });
  input.addEventListener("commit", () => {
    isEditing = false;
  });
  input.addEventListener("blur", (event) => {
    if (!isEditing || input.parentNode?.contains(/** @type {Node} */ (event.relatedTarget))) return;
    isEditing = false;
    input.value = latest;
  });
  return (/** @type {string} */ text) => {
    latest = text;
    if (!isEditing && input.value !== text) input.value = text;
  };
}

/**
 * @param {HTMLInputElement} input
 * @param {(value: string) => void} send
 */
function commit(input, send) {
  if (!input.value) return;
  input.dispatchEvent(new Event("commit"));
  send(input.value);
}

/** @type {WidgetMaker} */
function toggle({ label, setting, send }) {
  const text = element("span", { class: "value", "aria-hidden": "true" });
  const knob = button("", () => send(knob.ariaChecked === "true" ? "OFF" : "ON"), "switch");
  knob.setAttribute("role", "switch");
  knob.ariaLabel = label;

  // A switch could only ever turn on a setting whose state is not known.
  const off = button("Turn off", () => send("OFF"));
  off.ariaLabel = `Turn off: ${label}`;
  return {
    element: row(off, text, knob),
    show(state) {
      knob.ariaChecked = String(state === "ON");
      off.hidden = state !== null || setting.access !== "write";
      setText(text, { ON: "On", OFF: "Off" }[state ?? ""] ?? "–");
    },
  };
}

/** @type {WidgetMaker} */
function number({ label, setting, send }) {
  const [min, max] = setting.range ?? [0, 100];
  const limits = { min, max, step: setting.step ?? 1, "aria-label": label };
  const slider = element("input", { type: "range", ...limits });
  const field = element("input", { type: "number", placeholder: "–", ...limits });
  const showSlider = unlessEditing(slider);
  const showField = unlessEditing(field);
  slider.hidden = max - min > SLIDER_STEPS_MAX;
  slider.addEventListener("input", () => {
    field.value = slider.value;
  });
  for (const input of [slider, field]) input.addEventListener("change", () => commit(input, send));
  return {
    element: row(slider, field, ...(setting.unit ? [element("span", {}, setting.unit)] : [])),
    show(state) {
      slider.classList.toggle("unknown", state === null);
      showSlider(state ?? String(min));
      if (!slider.matches(":active")) showField(state ?? "");
    },
  };
}

/** @type {WidgetMaker} */
function select({ label, setting, send }) {
  const unlisted = element("option", { value: "", disabled: "", hidden: "" });
  const labels = setting.options ?? [];
  const options = labels.map((option) => element("option", { value: option }, option));
  const list = element("select", { "aria-label": label }, unlisted, ...options);
  list.addEventListener("change", () => send(list.value));
  return {
    element: row(list),
    show(state) {
      const value = state !== null && labels.includes(state) ? state : "";
      setText(unlisted, value ? "–" : (state ?? "–"));
      if (list.value !== value || list.selectedIndex < 0) list.value = value;
    },
  };
}

/** @type {WidgetMaker} */
function entry({ label, setting, send }) {
  const isTime = setting.kind === "time";
  const input = element("input", { type: isTime ? "time" : "text", "aria-label": label });
  const showInput = unlessEditing(input);
  const set = button("Set", () => commit(input, send));
  set.ariaLabel = `Set ${label}`;

  // Safari gives a button no focus, so the input would lose its text before the click.
  set.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => event.key === "Enter" && commit(input, send));
  return {
    element: row(input, set),
    show: (state) => showInput((isTime ? state?.replace(/^(..:..):00$/, "$1") : state) ?? ""),
  };
}

/** @type {WidgetMaker} */
function days({ send }) {
  const buttons = DAYS.map((day, index) =>
    button(day, () => {
      buttons[index].ariaPressed = String(buttons[index].ariaPressed !== "true");
      send(DAYS.filter((_, each) => buttons[each].ariaPressed === "true").join() || "Never");
    }),
  );
  return {
    element: element("div", { class: "inputs days" }, ...buttons),
    show(state) {
      for (const [index, day] of DAYS.entries())
        buttons[index].ariaPressed = String(state?.includes(day) ?? false);
    },
  };
}

/** @type {WidgetMaker} */
function press({ name, title, deviceName, send }) {
  const isReset = name.endsWith("_reset");
  const act = async () => {
    const warning = element("p", {}, `${deviceName} loses these settings. This cannot be undone.`);
    if (!isReset || (await confirmAction(`${title}?`, warning, "Reset"))) send("PRESS");
  };
  const made = button(isReset ? "Reset…" : "Run", act, isReset ? "caution" : "");
  made.ariaLabel = `${isReset ? "Reset" : "Run"}: ${title}`;
  return { element: row(made), show() {} };
}

/** @type {WidgetMaker} */
function remote({ setting, send }) {
  const keys = setting.options ?? [];
  /**
   * @param {string} style
   * @param {string[]} names
   */
  const block = (style, names) =>
    element(
      "div",
      { class: style },
      ...names.map((key) => button(key, () => send(key), style === "pad" ? key.toLowerCase() : "")),
    );
  const digits = [..."1234567890"].filter((key) => keys.includes(key));
  const centre = keys.includes("OK") ? "OK" : "Enter";
  const arrows = ["Up", "Left", centre, "Right", "Down"].filter((key) => keys.includes(key));
  const others = keys.filter((key) => !digits.includes(key) && !arrows.includes(key));
  const blocks = [
    block("pad", arrows),
    block("digits", digits),
    block("keys", others.splice(0, UNFOLDED_KEYS_MAX)),
  ];
  const more =
    others.length > 0 &&
    element("details", {}, element("summary", {}, "More keys"), block("keys", others));
  return { element: element("div", { class: "remote" }, ...blocks, more), show() {} };
}

/** @type {Record<string, WidgetMaker | undefined>} */
export const widgetMakers = {
  switch: toggle,
  number,
  select,
  time: entry,
  text: entry,
  days,
  button: press,
  key: remote,
};
