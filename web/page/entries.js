// The configuration's displays, groups and hours as lists, with a way to edit and remove each.
import { apiUrl, getJson, postTo, stateOfChange } from "./api.js";
import {
  button,
  compareText,
  confirmAction,
  counted,
  createNote,
  element,
  head,
  linkTo,
  listOf,
  messageOf,
  panel,
} from "./dom.js";
import { describeWeek } from "./week.js";

/**
 * @typedef {Record<string, any>} Values an entry's keys, as its file has them
 *
 * @typedef {object} Entry
 * @property {Values} values
 * @property {string} file
 * @property {boolean} editable the page or setup wrote the file, and nobody has changed its form
 * @property {boolean} removable
 * @property {string[]} [inputs] all that a display's model has
 *
 * @typedef {"displays" | "groups" | "hours"} Section
 * @typedef {Record<Section, Record<string, Entry>>} Entries
 */

/** @type {Record<Section, {title: string, editor: string, adder: [string, string], warning: string, describe: (values: Values) => string}>} */
const SECTIONS = {
  groups: {
    title: "Groups",
    editor: "edit-group",
    adder: ["Add a group", "#/edit-group"],
    warning: "Its displays stay. Home Assistant will remove the group's entities.",
    describe: (values) => counted(listOf(values.displays).length, "display"),
  },
  hours: {
    title: "Opening hours",
    editor: "edit-hours",
    adder: ["Add opening hours", "#/edit-hours"],
    warning: "This cannot be undone.",
    describe: describeWeek,
  },
  displays: {
    title: "Displays",
    editor: "edit-display",
    adder: ["Add a display", "#/manage"],
    warning: "It also leaves its groups. Home Assistant will remove its entities.",
    describe: (values) => [values.area, values.port].filter(Boolean).join(" · "),
  },
};

/**
 * What an editor has to say once it has returned to the lists.
 * @type {{state: "ok" | "error", text: string}}
 */
export const farewell = { state: "ok", text: "" };

/** @returns {Promise<Entries>} */
export function loadEntries() {
  return getJson("manage/entries");
}

/**
 * The entries of a section, in the order of their names.
 * @param {Entries} entries
 * @param {Section} section
 */
export function sortedEntries(entries, section) {
  return Object.entries(entries[section])
    .map(([id, entry]) => ({ ...entry, id, name: String(entry.values.name || id) }))
    .sort((first, second) => compareText(first.name, second.name));
}

/**
 * @param {Section} section
 * @param {ReturnType<typeof sortedEntries>[number]} entry
 * @param {(state: "ok" | "error", message: string) => void} removed
 */
function createRow(section, { id, name, values, file, editable, removable }, removed) {
  const { editor, warning, describe } = SECTIONS[section];
  const note = createNote();

  async function remove() {
    if (!(await confirmAction(`Remove ${name}?`, element("p", {}, warning), "Remove"))) return;
    const url = apiUrl("manage/remove");
    url.search = new URLSearchParams({ section, id }).toString();
    try {
      const answer = await postTo(url);
      removed(stateOfChange(answer), await answer.text());
    } catch (error) {
      note.show("error", messageOf(error));
    }
  }

  const edit = { class: "button", href: linkTo(editor, id), "aria-label": `Edit ${name}` };
  const remover = button("Remove", remove, "caution");
  remover.ariaLabel = `Remove ${name}`;
  const facts = [describe(values), !editable && `in your file ${file.split("/").at(-1)}`];
  const subtitle = element("p", { class: "subtitle" }, facts.filter(Boolean).join(" · "));
  return element(
    "div",
    { class: "entry", "data-id": id },
    element("div", {}, element("p", {}, name), subtitle),
    element(
      "div",
      { class: "inputs" },
      editable && element("a", edit, "Edit"),
      removable && remover,
    ),
    note.element,
  );
}

/**
 * @param {Section[]} sections
 * @param {{offersAdding: boolean}} options
 */
export function createEntryLists(sections, { offersAdding }) {
  const note = createNote();
  const lists = sections.map((section) => ({
    section,
    rows: element("div", { "data-section": section }, "Loading…"),
  }));
  const panels = lists.map(({ section, rows }) => {
    const [label, href] = SECTIONS[section].adder;
    return panel(
      SECTIONS[section].title,
      rows,
      offersAdding && element("a", { class: "button", href }, label),
    );
  });

  /**
   * @param {"ok" | "error"} state
   * @param {string} message
   */
  function removed(state, message) {
    note.show(state, message);
    load();
  }

  async function load() {
    try {
      const entries = await loadEntries();
      for (const { section, rows } of lists) {
        const all = sortedEntries(entries, section).map((entry) =>
          createRow(section, entry, removed),
        );
        rows.replaceChildren(
          ...(all.length ? all : [element("p", { class: "subtitle" }, "None yet.")]),
        );
      }
    } catch (error) {
      for (const { rows } of lists) rows.replaceChildren();
      note.show("error", messageOf(error));
    }
  }

  note.show(farewell.text ? farewell.state : "", farewell.text);
  farewell.text = "";
  load();
  return { element: element("div", { class: "manage" }, note.element, ...panels), load };
}

/** @returns {import("./store.js").View} */
export function createEntriesView() {
  const lists = createEntryLists(["groups", "hours", "displays"], { offersAdding: true });
  const help = "The page edits what it or setup has written. It never rewrites a file of yours.";
  return {
    title: "Edit",
    element: element("div", {}, head("Edit", help), lists.element),
    update() {},
  };
}
