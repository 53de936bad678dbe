// Builds elements. Every string becomes a text node, so nothing from the broker can be markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

/**
 * An element of index.html.
 * @param {string} selector
 */
export function find(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {string} [style]
 */
export function button(label, action, style = "") {
  const made = element("button", { type: "button", class: style }, label);
  made.addEventListener("click", action);
  return made;
}

/**
 * @param {string} title
 * @param {Child[]} children
 */
export function panel(title, ...children) {
  return element("section", { class: "panel" }, element("h2", {}, title), ...children);
}

/**
 * @param {string[]} headings
 * @param {HTMLElement} body
 */
export function table(headings, body) {
  const cells = headings.map((heading) => element("th", { scope: "col" }, heading));
  return element("table", {}, element("thead", {}, element("tr", {}, ...cells)), body);
}

/** @param {Child[]} cells */
export function tableRow(...cells) {
  return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
}

/**
 * Leaves an unchanged text alone, so that a selection lasts and a screen reader stays quiet.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Moves only the children that are out of place, and keeps the keyboard's focus.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function arrange(parent, children) {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/** A line that tells how an action is going. */
export function createNote() {
  const note = element("p", { class: "note", role: "status" });
  return {
    element: note,
    /**
     * @param {"" | "waiting" | "ok" | "error"} state
     * @param {string} text
     */
    show(state, text) {
      note.dataset.state = state;
      note.textContent = text;
    },
  };
}

/**
 * Asks before something that cannot be undone.
 * @param {string} title
 * @param {Child} content
 * @param {string} action the label of the button that goes ahead
 * @returns {Promise<boolean>}
 */
export function confirmAction(title, content, action) {
  const cancel = button("Cancel", () => dialog.close());
  const proceed = button(action, () => dialog.close("yes"), "danger");
  const dialog = element(
    "dialog",
    { "aria-label": title },
    element("h2", {}, title),
    content,
    element("div", { class: "actions" }, cancel, proceed),
  );
  document.querySelector("main")?.append(dialog);
  dialog.showModal();
  cancel.focus();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * "1 display", "1,000 displays"
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {string} text */
export function capitalise(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * The address of a view.
 * @param {string} view
 * @param {string} id
 */
export function linkTo(view, id) {
  return `#/${view}/${id.split("/").map(encodeURIComponent).join("/")}`;
}

/**
 * A view's heading, with what stands beside it.
 * @param {string} title
 * @param {Child} subtitle
 * @param {Child[]} tools
 */
export function head(title, subtitle, ...tools) {
  const text =
    typeof subtitle === "string" ? element("p", { class: "subtitle" }, subtitle) : subtitle;
  const heading = element("div", {}, element("h1", {}, title), text);
  return element("div", { class: "head" }, heading, ...tools);
}

/**
 * A search field. Its `matches` tells whether a text has every word that was typed.
 * @param {string} label
 * @param {string} placeholder
 * @param {() => void} changed
 */
export function createFilter(label, placeholder, changed) {
  const input = element("input", { type: "search", placeholder, "aria-label": label });
  input.addEventListener("input", changed);
  return {
    input,
    /** @param {string} text */
    matches(text) {
      const lowerCase = text.toLowerCase();
      return input.value
        .toLowerCase()
        .split(/\s+/)
        .every((word) => lowerCase.includes(word));
    },
  };
}

/** Orders names as people expect: "Room 2" before "Room 10". */
export const compareText = new Intl.Collator(undefined, { numeric: true }).compare;

/**
 * "22:00" today, and "Mon 28 Dec 07:30" on another day, in the browser's time zone.
 * @param {Date} time
 * @param {"short" | "medium"} [timeStyle] "medium" adds the seconds
 */
export function describeTime(time, timeStyle = "short") {
  if (Number.isNaN(time.getTime())) return "–";
  const clock = time.toLocaleTimeString("en-GB", { timeStyle });
  if (time.toDateString() === new Date().toDateString()) return clock;
  const day = time.toLocaleDateString("en-GB", {
    weekday: "short",
    day: "numeric",
    month: "short",
  });
  return `${day.replace(",", "")} ${clock}`;
}

/**
 * A file may give one value where a list belongs.
 * @param {any} value
 * @returns {any[]}
 */
export function listOf(value) {
  return value ? [value].flat() : [];
}
