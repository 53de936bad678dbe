// A display's settings in sections that fold, with a search. A section keeps its column.
import { titleOf } from "./condition.js";
import { createControl } from "./controls.js";
import { arrange, createFilter, element, setText } from "./dom.js";
import { sortIntoSections } from "./sections.js";

/** @typedef {import("./store.js").Device} Device */
/** @typedef {import("./display.js").Part} Part */

const COLUMN_WIDTH = 370;

// A longer section starts folded, or the schedules alone would fill several screens.
const UNFOLDED_ROWS_MAX = 24;

// About how many rows a panel's frame and heading take, a remote's keys, and a panel that is no section.
const FRAME_ROWS = 2;
const REMOTE_ROWS = 10;
const OTHER_ROWS = 5;

function countColumns() {
  return Math.max(1, Math.min(3, Math.floor((innerWidth - 30) / COLUMN_WIDTH)));
}

/**
 * @param {Device} device
 * @param {ReturnType<typeof sortIntoSections>[number]} section
 */
function createSection(device, { id, title, names }) {
  const controls = names.map((name) => createControl(device, name));
  const count = element("span", { class: "subtitle" }, String(names.length));
  const summary = element("summary", {}, element("h2", {}, title), count);
  const rows = controls.map((control) => control.element);
  const details = element("details", { class: "panel" }, summary, ...rows);
  const fitsDesk = countColumns() > 1 && (names.length <= UNFOLDED_ROWS_MAX || id === "picture");
  /** @type {boolean | undefined} */
  let wasOpenBeforeSearch;
  details.open = id === "main" || fitsDesk;
  return {
    element: details,
    rows: FRAME_ROWS + (details.open ? names.length + (id === "remote" ? REMOTE_ROWS : 0) : 0),
    update() {
      for (const control of controls) control.update();
    },
    /** @param {((text: string) => boolean) | null} matches null ends the search */
    search(matches) {
      for (const [index, name] of names.entries())
        rows[index].hidden = !(matches?.(`${titleOf(device, name)} ${name} ${title}`) ?? true);
      const shown = rows.filter((row) => !row.hidden).length;
      wasOpenBeforeSearch ??= details.open;
      details.open = matches ? true : wasOpenBeforeSearch;
      if (!matches) wasOpenBeforeSearch = undefined;
      details.hidden = !shown;
      setText(count, String(shown));
    },
  };
}

/**
 * Each panel goes to the column that is shortest so far, by the height with which it began.
 * @param {HTMLElement} parent
 * @param {{element: HTMLElement, rows: number}[]} panels
 */
function distribute(parent, panels) {
  if (parent.children.length === countColumns()) return;
  const columns = Array.from({ length: countColumns() }, () => element("div"));
  const heights = columns.map(() => 0);
  for (const panel of panels) {
    const shortest = heights.indexOf(Math.min(...heights));
    columns[shortest].append(panel.element);
    heights[shortest] += panel.rows;
  }
  arrange(parent, columns);
}

/**
 * @param {Device} device
 * @param {Device["settings"]} settings
 * @param {Part[]} others panels that stand among the sections: the first one early, the rest last
 * @returns {Part}
 */
export function createSettings(device, settings, others) {
  const sections = sortIntoSections(settings).map((section) => createSection(device, section));
  const [early, ...late] = others.map((part) => ({ ...part, rows: OTHER_ROWS }));
  const panels = [...sections.slice(0, 1), early, ...sections.slice(1), ...late];
  const columns = element("div", { class: "panels" });
  const empty = element("p", { class: "empty", role: "status" });
  const filter = createFilter("Find a setting", "Find a setting", () => {
    const isSearching = filter.input.value.trim() !== "";
    for (const section of sections) section.search(isSearching ? filter.matches : null);
    for (const other of others) other.element.hidden = isSearching;
    const hasNone = isSearching && sections.every((section) => section.element.hidden);
    setText(empty, hasNone ? "No setting matches." : "");
  });
  const layOut = () => distribute(columns, panels);
  layOut();
  addEventListener("resize", layOut);
  return {
    element: element("div", { class: "settings" }, filter.input, columns, empty),
    update() {
      for (const panel of panels) panel.update();
    },
    close() {
      removeEventListener("resize", layOut);
      for (const other of others) other.close?.();
    },
  };
}
