// The kinds of field that the editors are made of.
import { button, createFilter, element, listOf } from "./dom.js";

/** @typedef {import("./form.js").Field} Field */
/** @typedef {{key: string, title: string, hint?: string}} Caption */

let listCount = 0;

/**
 * @param {Caption} caption
 * @param {() => unknown} read
 * @param {HTMLElement[]} content
 * @returns {Field}
 */
export function createField({ key, title, hint }, read, ...content) {
  const mistake = element("p", { class: "mistake", role: "alert" });
  const help = hint && element("p", { class: "subtitle" }, hint);
  const legend = element("legend", {}, title);
  const made = element(
    "fieldset",
    { class: "field", "data-key": key },
    legend,
    help,
    ...content,
    mistake,
  );
  return { key, element: made, mistake, read };
}

/**
 * @param {string} label
 * @param {unknown} value
 */
function textInput(label, value) {
  return element("input", { "aria-label": label, value: String(value ?? ""), autocomplete: "off" });
}

/**
 * Lets an input propose texts, and gives the list, which must be on the page too.
 * @param {HTMLInputElement} input
 */
function attachProposals(input) {
  const list = element("datalist", { id: `proposals-${++listCount}` });
  input.setAttribute("list", list.id);
  return list;
}

/** @param {string[]} texts */
function options(texts) {
  return texts.map((value) => element("option", { value }, value));
}

/**
 * @param {[string, string][]} pairs
 */
function objectOrNothing(pairs) {
  return pairs.length ? Object.fromEntries(pairs) : undefined;
}

/**
 * @param {Caption & {ifEmpty?: string, proposals?: string[]}} caption `ifEmpty` makes it required
 * @param {unknown} value
 */
export function textField(caption, value) {
  const input = textInput(caption.title, value);
  const list = attachProposals(input);
  list.append(...options(caption.proposals ?? []));
  function read() {
    if (!input.value.trim() && caption.ifEmpty) throw new Error(caption.ifEmpty);
    return input.value.trim() || undefined;
  }
  return createField(caption, read, input, list);
}

/**
 * @param {Caption} caption
 * @param {string[]} choices
 * @param {string | undefined} value
 */
export function choiceField(caption, choices, value) {
  const none = element("option", { value: "" }, "None");
  const select = element("select", { "aria-label": caption.title }, none, ...options(choices));
  select.value = choices.find((choice) => choice.toLowerCase() === value?.toLowerCase()) ?? "";
  return createField(caption, () => select.value || undefined, select);
}

/**
 * A few fixed keys, each with a text.
 * @param {Caption} caption
 * @param {Record<string, string>} titles by key
 * @param {Record<string, string> | undefined} value
 */
export function partsField(caption, titles, value) {
  const parts = Object.entries(titles).map(([key, title]) => {
    const input = textInput(title, value?.[key]);
    return { key, input, label: element("label", {}, title, input) };
  });
  const filled = () => parts.filter(({ input }) => input.value.trim());
  const read = () => objectOrNothing(filled().map(({ key, input }) => [key, input.value.trim()]));
  return createField(
    caption,
    read,
    element("div", { class: "pair" }, ...parts.map(({ label }) => label)),
  );
}

/**
 * Rows that a person adds and removes.
 * @template Item
 * @param {string} addLabel
 * @param {Item[]} items
 * @param {(item?: Item) => {inputs: HTMLElement[], read: () => Item | undefined}} createRow
 */
export function createRows(addLabel, items, createRow) {
  const list = element("div", { class: "rows" });
  /** @type {Set<() => Item | undefined>} */
  const readers = new Set();
  const changed = () => list.dispatchEvent(new Event("input", { bubbles: true }));

  /** @param {Item} [item] */
  function add(item) {
    const { inputs, read } = createRow(item);
    const remove = button("×", () => {
      readers.delete(read);
      row.remove();
      adder.focus();
      changed();
    });
    const row = element("div", { class: "pair" }, ...inputs, remove);
    remove.ariaLabel = "Remove this row";
    readers.add(read);
    list.append(row);
    return inputs[0];
  }

  const adder = button(addLabel, () => {
    add().focus();
    changed();
  });
  for (const item of items) add(item);
  return {
    elements: [list, adder],
    read: () =>
      [...readers].flatMap((read) => (read() === undefined ? [] : [/** @type {Item} */ (read())])),
    /** @param {Item[]} others */
    replace(others) {
      readers.clear();
      list.replaceChildren();
      for (const item of others) add(item);
      changed();
    },
  };
}

/**
 * Names with a value each, as labels and kept settings are.
 * @param {Caption & {noun: string}} caption
 * @param {Record<string, string> | undefined} value
 * @param {() => Map<string, {title: string, values: string[], range: string}>} [offer] the names to choose from
 */
export function pairsField(caption, value, offer) {
  /** @param {[string, string]} [pair] */
  function createRow(pair) {
    const [key, text] = pair ?? ["", ""];
    const offered = offer?.();
    const choices = [...(offered ?? [])].map(([id, { title }]) =>
      element("option", { value: id }, title),
    );
    const own = !offered?.has(key) && element("option", { value: key }, key || "Choose…");
    const label = `Name of a ${caption.noun}`;
    const name = offered
      ? element("select", { "aria-label": label }, own, ...choices)
      : textInput(label, key);
    const input = textInput(`Value of a ${caption.noun}`, text);
    const list = attachProposals(input);
    function propose() {
      list.replaceChildren(...options(offered?.get(name.value)?.values ?? []));
      input.placeholder = offered?.get(name.value)?.range || "Value";
    }
    name.value = key;
    if (name instanceof HTMLInputElement) name.placeholder = "Name";
    name.addEventListener("change", propose);
    propose();
    /** @returns {[string, string] | undefined} */
    function read() {
      const [typedName, typed] = [name.value.trim(), input.value.trim()];
      if (typed && !typedName) throw new Error(`Say which ${caption.noun} "${typed}" is for.`);
      if (typedName && !typed) throw new Error(`Give "${typedName}" a value, or remove its row.`);
      return typedName ? [typedName, typed] : undefined;
    }
    return { inputs: [name, input, list], read };
  }

  const rows = createRows(`Add a ${caption.noun}`, Object.entries(value ?? {}), createRow);
  function read() {
    const names = rows.read().map(([name]) => name.toLowerCase());
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice) throw new Error(`"${twice}" is here twice. Remove one.`);
    return objectOrNothing(rows.read());
  }
  return createField(caption, read, ...rows.elements);
}

/**
 * "hdmi_1" and "HDMI 1" are the same input.
 * @param {string} label
 */
function spellingOf(label) {
  return label.toLowerCase().replace(/[\s_-]/g, "");
}

/**
 * @param {Caption} caption
 * @param {string[]} labels all the model's inputs
 * @param {unknown} value a list of labels, a map from labels to names, or a mix
 */
export function inputsField(caption, labels, value) {
  const pairs = listOf(value).flatMap((item) =>
    typeof item === "string" ? [[item, ""]] : Object.entries(item),
  );
  const names = new Map(pairs.map(([label, name]) => [spellingOf(label), name]));
  const rows = labels.map((label) => {
    const box = element("input", { type: "checkbox" });
    const name = textInput(`Name for ${label}`, names.get(spellingOf(label)));
    box.checked = names.has(spellingOf(label));
    name.placeholder = label;
    name.addEventListener("input", () => {
      box.checked ||= name.value !== "";
    });
    const row = element(
      "div",
      { class: "pair" },
      element("label", { class: "choice" }, box, label),
      name,
    );
    return { label, box, name, row };
  });
  const inUse = () => rows.filter(({ box }) => box.checked);
  const list = [...new Set([...inUse(), ...rows])].map(({ row }) => row);
  const read = () => objectOrNothing(inUse().map(({ label, name }) => [label, name.value.trim()]));
  return createField(caption, read, element("div", { class: "checklist" }, ...list));
}

/**
 * @param {Caption} caption
 * @param {{id: string, name: string, area: string}[]} displays
 * @param {unknown} value
 */
export function membersField(caption, displays, value) {
  // The order of the members is the order in which they are switched on, so it is kept.
  const before = listOf(value).map((id) => String(id).toLowerCase());
  const rank = (/** @type {string} */ id) =>
    before.indexOf(id.toLowerCase()) + 1 || before.length + 1;
  const rows = [...displays]
    .sort((first, second) => rank(first.id) - rank(second.id))
    .map(({ id, name, area }) => {
      const box = element("input", { type: "checkbox", value: id });
      box.checked = before.includes(id.toLowerCase());
      const row = element(
        "label",
        { class: "choice" },
        box,
        name,
        element("span", { class: "subtitle" }, area),
      );
      return { id, box, row, words: `${id} ${name} ${area}` };
    });
  const filter = createFilter("Filter the displays", "Filter by name or area", () => {
    for (const { row, words } of rows) row.hidden = !filter.matches(words);
  });
  const tickShown = button("Tick these", () => {
    for (const { row, box } of rows) box.checked ||= !row.hidden;
  });
  const ticked = () => rows.filter(({ box }) => box.checked).map(({ id }) => id);
  function read() {
    if (!ticked().length) throw new Error("Tick at least one display.");
    return ticked();
  }
  filter.input.addEventListener(
    "keydown",
    (event) => event.key === "Enter" && event.preventDefault(),
  );
  const tools = element("div", { class: "pair" }, filter.input, tickShown);
  const list = element("div", { class: "checklist" }, ...rows.map(({ row }) => row));
  return { ...createField(caption, read, tools, list), ticked };
}
