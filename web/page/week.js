// Opening hours as a week's grid: a row for each day, with its spans as times and as a bar.
import { button, element, listOf, setText } from "./dom.js";
import { createField, createRows } from "./fields.js";

/** @typedef {import("./entries.js").Values} Values */

const DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const WORKDAYS = 5;
const MINUTES_PER_DAY = 24 * 60;
const USUAL_SPAN = "09:00-17:00";

/** @param {string} day */
const keyOf = (day) => day.slice(0, 3).toLowerCase();

/** @param {string} time */
function minutesOf(time) {
  const [hours, minutes] = time.split(":").map(Number);
  return 60 * hours + minutes;
}

/**
 * "mon–fri 07:30-22:00 · sat 09:00-13:00", for a list.
 * @param {Values} values
 */
export function describeWeek({ closed: _, ...week }) {
  const keys = DAYS.map(keyOf);
  /** @type {{first: string, last: string, spans: string}[]} */
  const runs = [];
  for (const day of Object.keys(week).sort(
    (one, other) => keys.indexOf(one.slice(0, 3)) - keys.indexOf(other.slice(0, 3)),
  )) {
    const [spans, run] = [listOf(week[day]).join(", "), runs.at(-1)];
    if (run?.spans === spans && keys[keys.indexOf(run.last) + 1] === day) run.last = day;
    else runs.push({ first: day, last: day, spans });
  }
  return runs
    .map(({ first, last, spans }) => `${first === last ? first : `${first}–${last}`} ${spans}`)
    .join(" · ");
}

/**
 * @param {string} day
 * @param {string} span
 */
function createSpanRow(day, span) {
  // A browser's time field ends at 23:59, so midnight shows as 00:00.
  const [from, to] = span
    .split("-")
    .map((time) => time.trim().padStart(5, "0").replace("24:00", "00:00"));
  const opens = element("input", { type: "time", value: from, "aria-label": `${day} opens` });
  const closes = element("input", { type: "time", value: to ?? "", "aria-label": `${day} closes` });
  function read() {
    if (!opens.value || !closes.value) throw new Error("Give both times, or remove the row.");
    return `${opens.value}-${closes.value === "00:00" ? "24:00" : closes.value}`;
  }
  return { inputs: [opens, element("span", {}, "to"), closes], read };
}

/**
 * A span that passes midnight is drawn to the end of its own day.
 * @param {HTMLElement} bar
 * @param {string[]} spans
 */
function drawSpans(bar, spans) {
  const blocks = spans.map((span) => {
    const [from, to] = span.split("-").map(minutesOf);
    const block = element("span", { class: to > from ? "" : "overnight" });
    block.style.left = `${(100 * from) / MINUTES_PER_DAY}%`;
    block.style.right = `${to > from ? 100 - (100 * to) / MINUTES_PER_DAY : 0}%`;
    return block;
  });
  bar.replaceChildren(...blocks);
}

/**
 * @param {string} day
 * @param {Values} values
 */
function createDay(day, values) {
  const key = keyOf(day);
  const rows = createRows("Add times", listOf(values[key]), (span) =>
    createSpanRow(day, span ?? USUAL_SPAN),
  );
  const [list, adder] = rows.elements;
  const bar = element("div", { class: "bar", "aria-hidden": "true" });
  const closed = element("p", { class: "subtitle" });
  const tools = element("div", { class: "actions" }, adder);
  const read = () => (rows.read().length ? rows.read() : undefined);
  const field = createField(
    { key, title: day },
    read,
    bar,
    element("div", {}, closed, list),
    tools,
  );
  function draw() {
    setText(closed, list.children.length ? "" : "Closed");
    try {
      drawSpans(bar, rows.read());
    } catch {
      // A time is half typed. The bar follows once it is whole.
    }
  }
  adder.ariaLabel = `Add times on ${day}`;
  field.element.classList.add("day");
  field.element.addEventListener("input", draw);
  draw();
  return { field, rows, tools };
}

/** @param {string} [range] */
function createDateRow(range = "") {
  const [from, to = ""] = range.split("..");
  const first = element("input", { type: "date", value: from, "aria-label": "First closed day" });
  const last = element("input", { type: "date", value: to, "aria-label": "Last closed day" });
  function read() {
    if (!first.value) throw new Error("Give the first day, or remove the row.");
    if (last.value && last.value < first.value)
      throw new Error("The last day is before the first.");
    return last.value && last.value !== first.value ? `${first.value}..${last.value}` : first.value;
  }
  return { inputs: [first, element("span", {}, "to"), last], read };
}

/**
 * @param {Values} values
 * @returns {import("./form.js").Field[]}
 */
export function createWeekFields(values) {
  const days = DAYS.map((day) => createDay(day, values));
  const copy = button("Copy to Tue–Fri", () => {
    try {
      for (const { rows } of days.slice(1, WORKDAYS)) rows.replace(days[0].rows.read());
    } catch {
      setText(days[0].field.mistake, "Give both times first.");
    }
  });
  days[0].tools.append(copy);
  const dates = createRows("Add a date", listOf(values.closed), createDateRow);
  const caption = {
    key: "closed",
    title: "Closed on",
    hint: "Holidays. For a single day, leave the second date empty.",
  };
  const closed = createField(
    caption,
    () => (dates.read().length ? dates.read() : undefined),
    ...dates.elements,
  );
  const [monday, ...others] = days.map(({ field }) => field);
  function readMonday() {
    if (days.every(({ rows }) => !rows.elements[0].children.length))
      throw new Error("Add times on at least one day.");
    return monday.read();
  }
  return [{ ...monday, read: readMonday }, ...others, closed];
}
