// The form that edits one entry. It saves only what the person changed, and shows each mistake
// beside its field.
import { post, stateOfChange } from "./api.js";
import { capitalise, createNote, element, head, messageOf, setText } from "./dom.js";
import { farewell, loadEntries } from "./entries.js";

/**
 * @typedef {import("./entries.js").Values} Values
 *
 * @typedef {object} Field edits one key
 * @property {string} key
 * @property {HTMLElement} element
 * @property {HTMLElement} mistake where to say what is wrong
 * @property {() => unknown} read gives undefined to leave the key out, and throws if it is wrong
 *
 * @typedef {{key: string | null, message: string, current?: unknown}} Mistake
 *
 * @typedef {object} Editor
 * @property {import("./entries.js").Section} section
 * @property {string} [newTitle] for an entry that does not exist yet, if it can be made here
 * @property {(values: Values, entries: import("./entries.js").Entries) => Field[]} createFields
 */

/** A field with this key gives a new entry's name, and is not saved as a key. */
export const NAME_OF_NEW = "#name";

/**
 * A value for reading.
 * @param {unknown} value
 * @returns {string}
 */
function describeValue(value) {
  if (!value) return "nothing";
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return value.map(describeValue).join(", ");
  return Object.entries(value)
    .map(([key, item]) => (item ? `${key}: ${describeValue(item)}` : key))
    .join(", ");
}

/**
 * The gateway words its messages for a file, where a person needs to be told the line.
 * @param {Mistake} mistake
 */
function describeMistake({ key, message, current }) {
  if (current !== undefined)
    return `Somebody else has just changed this to ${describeValue(current)}. Save again to put yours in its place.`;
  const plain = key
    ? message.replace(`"${key}" `, "this ").replace(/ \((?:[^()]+[ :])?(?:line )?\d+\)/g, "")
    : message;
  return capitalise(/[.?]$/.test(plain) ? plain : `${plain}.`);
}

/**
 * Tells which fields the person has changed, so that the rest keep the form that the file gives them.
 * @param {Field[]} fields
 * @param {Values} was
 */
function watchFields(fields, was) {
  /** @param {Field} field */
  function tryToRead(field) {
    try {
      return { value: field.read() };
    } catch (error) {
      return { message: messageOf(error) };
    }
  }
  const atFirst = fields.map((field) => JSON.stringify(tryToRead(field)));
  return () => {
    const now = { ...was };
    /** @type {Mistake[]} */
    const mistakes = [];
    for (const [index, field] of fields.entries()) {
      const reading = tryToRead(field);
      const isChanged = JSON.stringify(reading) !== atFirst[index];
      if (reading.message) mistakes.push({ key: field.key, message: reading.message });
      else if (isChanged) now[field.key] = reading.value;
    }
    return { now, mistakes };
  };
}

/**
 * @param {Field[]} fields
 * @param {Mistake[]} mistakes
 * @returns {string} what concerns no field
 */
function showMistakes(fields, mistakes) {
  for (const field of fields) {
    const own = mistakes.filter(({ key }) => key === field.key);
    setText(field.mistake, own.map(describeMistake).join("\n"));
    field.element.classList.toggle("wrong", own.length > 0);
  }
  const first = fields.find((field) => field.mistake.textContent);
  /** @type {HTMLElement | null | undefined} */
  const input = first?.element.querySelector("input, select, button");
  input?.focus({ preventScroll: true });
  first?.mistake.scrollIntoView({ block: "center" });
  const others = mistakes.filter(({ key }) => !fields.some((field) => field.key === key));
  return others.map(({ message }) => message).join("\n");
}

/**
 * @param {Editor} editor
 * @param {string} id empty for a new entry
 * @param {Field[]} fields
 * @param {Values} was
 */
function createForm({ section }, id, fields, was) {
  const collect = watchFields(fields, was);
  const note = createNote();
  const submit = element("button", { class: "primary" }, "Save");
  const cancel = element("a", { class: "button", href: "#/edit" }, "Cancel");
  const actions = element("div", { class: "actions" }, submit, cancel);
  const parts = fields.map((field) => field.element);
  const form = element(
    "form",
    { class: "panel editor", novalidate: "" },
    ...parts,
    note.element,
    actions,
  );

  /** @returns {Promise<{saved?: string, state?: "ok" | "error", mistakes: Mistake[]}>} */
  async function save() {
    const {
      now: { [NAME_OF_NEW]: name, ...now },
      mistakes,
    } = collect();
    if (mistakes.length) return { mistakes };
    const edit = id ? { section, id, was, now } : { section, id: name ?? now.name, now };
    const answer = await post("manage/save", "", JSON.stringify(edit));
    return { ...(await answer.json()), state: stateOfChange(answer) };
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    submit.disabled = true;
    try {
      const { saved, state = "error", mistakes } = await save();
      for (const { key, current } of mistakes)
        if (key && current !== undefined) was[key] = current ?? undefined;
      const rest = showMistakes(fields, mistakes);
      note.show(saved ? state : "error", saved ?? `Nothing was saved. ${rest}`);
      if (saved && form.isConnected) {
        Object.assign(farewell, { state, text: saved });
        location.hash = "#/edit";
      }
    } catch (error) {
      note.show("error", messageOf(error));
    }
    submit.disabled = false;
  });
  return form;
}

/**
 * @param {Editor} editor
 * @param {string} id
 * @returns {import("./store.js").View}
 */
export function createEditorView(editor, id) {
  const root = element("div", { class: "manage" }, "Loading…");
  let isStarted = false;

  async function start() {
    const entries = await loadEntries();
    const isNew = !id && editor.newTitle !== undefined;
    const entry = Object.hasOwn(entries[editor.section], id) ? entries[editor.section][id] : null;
    if (!isNew && !entry) throw new Error(`"${id}" is not in the configuration.`);
    if (entry && !entry.editable)
      throw new Error(
        `This is in ${entry.file}. A person has written that file, so the page never rewrites it. Change it there.`,
      );
    const values = entry?.values ?? {};
    const title = isNew ? String(editor.newTitle) : `Edit ${values.name || id}`;
    const form = createForm(editor, id, editor.createFields(values, entries), values);
    root.replaceChildren(head(title, null), form);
  }

  return {
    title: "Edit",
    element: root,

    // Some fields offer what the gateway has announced, so they wait for the first update.
    update() {
      if (isStarted) return;
      isStarted = true;
      start().catch((error) =>
        root.replaceChildren(
          head(`Edit ${id}`, null),
          element("p", { class: "panel" }, messageOf(error)),
        ),
      );
    },
  };
}
