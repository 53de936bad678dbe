// Every display as a row of a table that sorts, filters and downloads.
import { apiUrl } from "./api.js";
import { conditionOf, createBadge, displayLink } from "./condition.js";
import {
  arrange,
  button,
  compareText,
  counted,
  createFilter,
  element,
  head,
  setText,
} from "./dom.js";
import { gateways } from "./gateways.js";
import { allDevices, concernsAll, lastStateOf, stateOf } from "./store.js";

/**
 * @typedef {import("./store.js").Device} Device
 * @typedef {import("./condition.js").Condition} Condition
 * @typedef {string | number | null} Value null is unknown, and comes last in either order
 *
 * @typedef {object} Column
 * @property {string} title
 * @property {number} width in rem
 * @property {(device: Device, condition: Condition) => Value} value
 * @property {Intl.NumberFormat} [format] for a column of numbers
 * @property {(condition: Condition) => number} [rank] sorts in place of the value
 *
 * @typedef {ReturnType<typeof createRow>} Row
 */

/** @type {(name: string) => Column["value"]} */
const text = (name) => (device) => lastStateOf(device.id, name);

/** @type {(name: string) => Column["value"]} */
const number = (name) => (device) => {
  const value = Number(lastStateOf(device.id, name) ?? Number.NaN);
  return Number.isFinite(value) ? value : null;
};

/** @type {Column} */
const NAME = { title: "Name", width: 9, value: (device) => device.meta.name };
/** @type {Column} */
const STATE = { title: "State", width: 9.3, value: (_, condition) => condition.label };
/** @type {Column} */
const GATEWAY = { title: "Gateway", width: 7.5, value: (device) => device.gateway.name };

// A state that a column shows must be among the common settings in streams.c.
/** @type {Column[]} */
const FACTS = [
  {
    title: "Problem",
    width: 11.5,
    value: (_, { urgency, detail, label }) => (urgency ? detail || label : null),
    rank: (condition) => -(condition.urgency ?? 0),
  },
  { title: "Area", width: 6, value: (device) => device.meta.area },
  { title: "Input", width: 5.5, value: (device) => stateOf(device.id, "input") },
  { title: "Model", width: 7.5, value: text("model") },
  { title: "Serial number", width: 10, value: text("serial_number") },
  { title: "Firmware", width: 7, value: text("firmware") },
  {
    title: "Operating hours",
    width: 5.5,
    value: number("operating_hours"),
    format: new Intl.NumberFormat("en"),
  },
  {
    title: "Estimated kWh",
    width: 5.7,
    value: number("energy"),
    format: new Intl.NumberFormat("en", { minimumFractionDigits: 3 }),
  },
];

// The order outlasts a visit to another view.
const order = { column: 0, direction: 1 };

/**
 * @param {string[]} labels
 * @returns {Column[]}
 */
function makeColumns(labels) {
  const labelColumns = labels.map((label) => ({
    title: label,
    width: 6,
    value: (/** @type {Device} */ { meta }) =>
      Object.hasOwn(meta.labels ?? {}, label) ? String(meta.labels?.[label]) : null,
  }));
  return [NAME, STATE, ...(gateways.length > 1 ? [GATEWAY] : []), ...FACTS, ...labelColumns];
}

/**
 * @param {Device} device
 * @param {Column[]} columns
 */
function createRow(device, columns) {
  const badge = createBadge();
  const link = element("a", { href: displayLink(device.id) }, device.meta.name);
  const cells = columns.map((column) => {
    if (column === NAME) return element("th", { scope: "row" }, link);
    return element(
      "td",
      column.format ? { class: "number" } : {},
      column === STATE && badge.element,
    );
  });
  const row = {
    device,
    element: element("tr", { "data-id": device.id }, ...cells),
    /** @type {Value[]} what each column sorts by */
    keys: [],
    words: "",
    update() {
      const condition = conditionOf(device);
      const values = columns.map((column) => column.value(device, condition));
      badge.show(condition);
      for (const [index, column] of columns.entries()) {
        const value = values[index];
        if (column === NAME || column === STATE) continue;
        setText(
          cells[index],
          value === null ? "–" : (column.format?.format(Number(value)) ?? String(value)),
        );
      }
      row.keys = columns.map((column, index) => column.rank?.(condition) ?? values[index]);
      row.words = `${device.id} ${values.join(" ")}`;
    },
  };
  return row;
}

/**
 * @param {Row} first
 * @param {Row} second
 */
function compareRows(first, second) {
  const [one, other] = [first.keys[order.column], second.keys[order.column]];
  const byName = () => compareText(first.device.meta.name, second.device.meta.name);
  if (one === null || other === null)
    return Number(one === null) - Number(other === null) || byName();
  const isNumeric = typeof one === "number" && typeof other === "number";
  return (
    order.direction * (isNumeric ? one - other : compareText(`${one}`, `${other}`)) || byName()
  );
}

/**
 * @param {Column[]} columns
 * @param {() => void} sorted
 */
function createHeadings(columns, sorted) {
  const cells = columns.map((column, index) => {
    const sort = button(column.title, () => {
      order.direction = order.column === index ? -order.direction : 1;
      order.column = index;
      showOrder();
      sorted();
    });
    return element("th", { scope: "col", class: column.format ? "number" : "" }, sort);
  });
  function showOrder() {
    const word = order.direction > 0 ? "ascending" : "descending";
    for (const [index, cell] of cells.entries())
      cell.ariaSort = index === order.column ? word : null;
  }
  if (order.column >= columns.length) order.column = 0;
  showOrder();
  return element("tr", {}, ...cells);
}

/** @returns {import("./store.js").View} */
export function createTableView() {
  const [headings, body] = [element("thead"), element("tbody")];
  const table = element("table", {}, headings, body);
  const summary = element("p", { class: "subtitle" });
  const filter = createFilter("Filter", "Filter by any column", layOut);
  /** @type {Map<Device, Row>} */
  let rows = new Map();
  /** @type {Column[]} */
  let columns = [];
  let builtFor = "";

  function layOut() {
    const shown = [...rows.values()].filter((row) => filter.matches(row.words)).sort(compareRows);
    arrange(
      body,
      shown.map((row) => row.element),
    );
    const part = shown.length === rows.size ? "" : `${shown.length.toLocaleString("en")} of `;
    setText(summary, part + counted(rows.size, "display"));
  }

  /** @param {Device[]} displays */
  function chooseColumns(displays) {
    const labels = [...new Set(displays.flatMap(({ meta }) => Object.keys(meta.labels ?? {})))];
    if (builtFor === JSON.stringify(labels.sort(compareText))) return;
    builtFor = JSON.stringify(labels);
    columns = makeColumns(labels);
    rows = new Map();
    headings.replaceChildren(createHeadings(columns, layOut));
    table.style.setProperty(
      "--columns",
      columns.map(({ width }) => `minmax(0, ${width}fr)`).join(" "),
    );
    table.style.minWidth = `${columns.reduce((sum, { width }) => sum + width, 0)}rem`;
  }

  /** @param {Set<string> | null} changed */
  function update(changed) {
    const displays = allDevices().filter((device) => !device.meta.displays);
    chooseColumns(displays);
    const [previous, isGeneral] = [rows, concernsAll(changed)];
    let hasMoved = isGeneral || displays.length !== previous.size;
    rows = new Map();
    for (const device of displays) {
      const row = previous.get(device) ?? createRow(device, columns);
      const key = row.keys[order.column];
      rows.set(device, row);
      if (key !== undefined && !isGeneral && !changed?.has(device.id)) continue;
      row.update();
      hasMoved ||= key !== row.keys[order.column] || filter.input.value !== "";
    }
    if (hasMoved) layOut();
  }

  const download = { class: "button", href: apiUrl("table.csv").href, download: "displays.csv" };
  const tools = element(
    "div",
    { class: "tools" },
    filter.input,
    element("a", download, "Download CSV"),
  );
  const frame = { class: "panel sheet", tabindex: 0, role: "region", "aria-label": "Displays" };
  return {
    title: "Table",
    element: element("div", {}, head("Table", summary, tools), element("div", frame, table)),
    update,
  };
}
