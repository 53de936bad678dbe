// The overview: a card for each display and group.
import { conditionOf, createBadge, displayLink, readingOf, titleOf } from "./condition.js";
import { createControl } from "./controls.js";
import { arrange, counted, element, setText } from "./dom.js";
import { allDevices, isLive, objectAt } from "./store.js";

/** @typedef {import("./store.js").Device} Device */
/** @typedef {ReturnType<typeof createCard>} Card */

// For the overview, streams.c sends only these states and those that condition.js needs.
const CONTROLS = ["power", "input", "volume"];
const READINGS = {
  signal: "Signal",
  temperature: "Temp.",
  illuminance: "Light",
  operating_hours: "Hours",
  lamp_hours: "Lamp",
};

const ATTENTION = "\0attention";
const URGENCY = { trouble: 2, warning: 1, on: 0, standby: 0, unknown: 0 };
const FILLED_AT_ONCE = 48;
const collator = new Intl.Collator(undefined, { numeric: true });
let lastFilter = "";

/** @param {Device} device */
function createCardBody(device) {
  const controls = CONTROLS.filter((name) => device.settings[name]).map((name) =>
    createControl(device, name, `${titleOf(device, name)} of ${device.meta.name}`),
  );
  const readings = Object.entries(READINGS)
    .filter(([name]) => device.settings[name] && !device.meta.displays)
    .map(([name, title]) => ({ name, title, value: element("dd") }));
  const pairs = readings.map(({ title, value }) =>
    element("div", {}, element("dt", {}, title), value),
  );
  return {
    elements: [
      ...controls.map((control) => control.element),
      ...(pairs.length ? [element("dl", { class: "figures" }, ...pairs)] : []),
    ],
    update() {
      for (const control of controls) control.update();
      for (const { name, value } of readings) setText(value, readingOf(device, name));
    },
  };
}

/**
 * A card gets its controls only when it comes near the window, which keeps a large site quick.
 * @param {Device} device
 */
function createCard(device) {
  const { id, meta } = device;
  const badge = createBadge();
  const kind = meta.displays ? `Group of ${meta.displays.length}` : meta.manufacturer;
  const subtitle = element("p", { class: "subtitle" });
  const detail = element("p", { class: "detail" });
  const heading = element("h3", {}, element("a", { href: displayLink(id) }, meta.name));
  /** @type {ReturnType<typeof createCardBody> | undefined} */
  let body;
  const card = {
    device,
    condition: conditionOf(device),
    words: [id, meta.name, meta.area, kind, meta.profile].join(" ").toLowerCase(),
    element: element(
      "article",
      { class: "card unfilled", "data-id": id },
      element("header", {}, heading, badge.element),
      subtitle,
      detail,
    ),
    fill() {
      if (body) return;
      body = createCardBody(device);
      body.update();
      card.element.append(...body.elements);
      card.element.classList.remove("unfilled");
    },
    update() {
      card.condition = conditionOf(device);
      card.element.dataset.tone = card.condition.tone;
      badge.show(card.condition);
      const area = URGENCY[card.condition.tone] && meta.area;
      setText(subtitle, [area, kind].filter(Boolean).join(" · "));

      // The advice after the semicolon is left to the display's own page.
      setText(detail, card.condition.detail?.split("; ")[0] ?? "");
      body?.update();
    },
  };
  return card;
}

/**
 * @param {Card} first
 * @param {Card} second
 */
function compareCards(first, second) {
  const [one, other] = [first.device.meta, second.device.meta];
  return (
    URGENCY[second.condition.tone] - URGENCY[first.condition.tone] ||
    Number(!one.area) - Number(!other.area) ||
    collator.compare(one.area ?? "", other.area ?? "") ||
    Number(!one.displays) - Number(!other.displays) ||
    collator.compare(one.name, other.name)
  );
}

/** @param {Card[]} cards */
function summarise(cards) {
  const tones = cards.flatMap((card) => (card.device.meta.displays ? [] : card.condition.tone));
  /** @type {(words: string, ...wanted: string[]) => string} */
  const part = (words, ...wanted) => {
    const count = tones.filter((tone) => wanted.includes(tone)).length;
    return count ? ` · ${count.toLocaleString("en")} ${words}` : "";
  };
  return (
    counted(tones.length, "display") +
    part("on", "on", "warning") +
    part("in standby", "standby") +
    part("to look at", "trouble", "warning")
  );
}

/**
 * @param {boolean} canManage whether the page can add displays
 * @returns {import("./store.js").View}
 */
export function createOverview(canManage) {
  /** @type {Map<string, Card>} */
  let cards = new Map();
  /** @type {Map<string, {section: HTMLElement, heading: HTMLElement, grid: HTMLElement}>} */
  const areas = new Map();
  const summary = element("p", { class: "subtitle" });
  const empty = element("p", { class: "empty", role: "status" });
  const addFirst = element(
    "a",
    { class: "button first", href: "#/manage", hidden: "" },
    "Add the first one",
  );
  const list = element("div", { class: "areas" });
  const filter = element("input", {
    type: "search",
    placeholder: "Filter by name, area or state",
    "aria-label": "Filter",
    value: lastFilter,
  });
  const nearWindow = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        cards.get(target.getAttribute("data-id") ?? "")?.fill();
        nearWindow.unobserve(target);
      }
    },
    { rootMargin: "100%" },
  );

  /**
   * @param {string} area
   * @param {Card[]} members
   * @param {boolean} isOnlyArea
   */
  function showArea(area, members, isOnlyArea) {
    let parts = areas.get(area);
    if (!parts) {
      const [heading, grid] = [element("h2"), element("div", { class: "cards" })];
      parts = { section: element("section", { class: "area" }, heading, grid), heading, grid };
      areas.set(area, parts);
    }
    parts.section.dataset.size = String(area === ATTENTION ? 0 : members.length);
    const plainTitle = area || (isOnlyArea ? "All displays" : "Other displays");
    setText(parts.heading, area === ATTENTION ? "Needs attention" : plainTitle);
    arrange(
      parts.grid,
      members.map((card) => card.element),
    );
    return parts.section;
  }

  function layOut() {
    const focused = document.activeElement;
    const words = filter.value.toLowerCase().split(/\s+/);
    const shown = [...cards.values()]
      .filter((card) => {
        const text = `${card.words} ${card.condition.label.toLowerCase()}`;
        return words.every((word) => text.includes(word));
      })
      .sort(compareCards);
    /** @type {Map<string, Card[]>} */
    const byArea = new Map();
    for (const card of shown) {
      const area = URGENCY[card.condition.tone] ? ATTENTION : (card.device.meta.area ?? "");
      if (!byArea.get(area)?.push(card)) byArea.set(area, [card]);
    }
    for (const card of shown.slice(0, FILLED_AT_ONCE)) card.fill();
    arrange(
      list,
      [...byArea].map(([area, members]) => showArea(area, members, byArea.size === 1)),
    );
    if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus();
    const hasNone = isLive() && !Object.keys(objectAt("bridge/info").displays ?? {}).length;
    if (cards.size) setText(empty, shown.length ? "" : "Nothing matches the filter.");
    else setText(empty, hasNone ? "The gateway has no displays yet." : "");
    addFirst.hidden = !(canManage && hasNone);
    setText(summary, cards.size ? summarise([...cards.values()]) : "");
  }

  /** @param {Set<string> | null} changed */
  function update(changed) {
    const previous = cards;
    const devices = allDevices();
    let hasMoved = !changed || changed.has("bridge") || devices.length !== previous.size;
    cards = new Map();
    for (const device of devices) {
      const old = previous.get(device.id);
      const card = old?.device === device ? old : createCard(device);
      const label = card.condition.label;
      cards.set(device.id, card);
      if (card !== old) nearWindow.observe(card.element);
      const isAffected = !changed || changed.has(device.id) || changed.has("bridge");
      if (card !== old || isAffected || device.meta.displays) card.update();
      hasMoved ||= card !== old || label !== card.condition.label;
    }
    for (const [id, old] of previous) if (cards.get(id) !== old) nearWindow.unobserve(old.element);
    if (hasMoved) layOut();
  }

  filter.addEventListener("input", () => {
    lastFilter = filter.value;
    layOut();
  });
  const heading = element("div", {}, element("h1", {}, "Displays"), summary);
  return {
    title: "Displays",
    element: element(
      "div",
      {},
      element("div", { class: "head" }, heading, filter),
      list,
      empty,
      addFirst,
    ),
    update,
    close: () => nearWindow.disconnect(),
  };
}
