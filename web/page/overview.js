// The overview: a card for each display and group.
import {
  conditionOf,
  createBadge,
  displayLink,
  gatewayCondition,
  readingOf,
  titleOf,
} from "./condition.js";
import { createControl } from "./controls.js";
import { arrange, compareText, counted, createFilter, element, head, setText } from "./dom.js";
import { gateways, nameAmongSeveral } from "./gateways.js";
import { describeRules } from "./rules.js";
import { allDevices, concernsAll, isLive, stateOf } from "./store.js";

/** @typedef {import("./store.js").Device} Device */
/** @typedef {ReturnType<typeof createCard>} Card */

// A state that a card shows must be among the common settings in streams.c.
const CONTROLS = ["power", "input", "volume"];
const READINGS = {
  signal: "Signal",
  temperature: "Temp.",
  illuminance: "Light",
  operating_hours: "Hours",
  lamp_hours: "Lamp",
};

const ATTENTION = "\0attention";
const FILLED_AT_ONCE = 48;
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
  const rules = element("p", { class: "rules" });
  return {
    elements: [
      ...controls.map((control) => control.element),
      rules,
      ...(pairs.length ? [element("dl", { class: "figures" }, ...pairs)] : []),
    ],
    update() {
      setText(rules, describeRules(device));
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
  const place = [nameAmongSeveral(device.gateway), meta.area].filter(Boolean).join(" · ");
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
    place,
    isOn: false,
    words: [id, meta.name, place, kind, meta.profile, ...Object.values(meta.labels ?? {})].join(
      " ",
    ),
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
      card.isOn = stateOf(id, "power") === "ON";
      setText(subtitle, [card.condition.urgency && place, kind].filter(Boolean).join(" · "));

      // The advice after the semicolon is left to the display's own page.
      setText(detail, card.condition.detail?.split("; ")[0] ?? "");
      body?.update();
    },
  };
  return card;
}

/**
 * All that a card's place and the counts depend on.
 * @param {Card} card
 */
function standingOf({ condition, isOn }) {
  return `${condition.label} ${condition.urgency} ${isOn}`;
}

/**
 * @param {Card} first
 * @param {Card} second
 */
function compareCards(first, second) {
  const [one, other] = [first.device.meta, second.device.meta];
  return (
    (second.condition.urgency ?? 0) - (first.condition.urgency ?? 0) ||
    gateways.indexOf(first.device.gateway) - gateways.indexOf(second.device.gateway) ||
    Number(!one.area) - Number(!other.area) ||
    compareText(one.area ?? "", other.area ?? "") ||
    Number(!one.displays) - Number(!other.displays) ||
    compareText(one.name, other.name)
  );
}

/**
 * A display that is on and has a fault counts both as on and as one to look at.
 * @param {Card[]} cards
 */
function summarise(cards) {
  const displays = cards.filter((card) => !card.device.meta.displays);
  /** @type {(words: string, counts: (card: Card) => unknown) => string} */
  const part = (words, counts) => {
    const count = displays.filter(counts).length;
    return count ? ` · ${count.toLocaleString("en")} ${words}` : "";
  };
  return (
    counted(displays.length, "display") +
    part("on", (card) => card.isOn) +
    part("in standby", (card) => stateOf(card.device.id, "power") === "OFF") +
    part("to look at", (card) => card.condition.urgency)
  );
}

/** A tile for each gateway, if there are several. */
function createGatewayTiles() {
  const tiles = gateways.filter(nameAmongSeveral).map((gateway) => {
    const [badge, summary] = [createBadge(), element("p", { class: "subtitle" })];
    const header = element("header", {}, element("h2", {}, gateway.name), badge.element);
    const tile = element("section", { class: "panel gateway" }, header, summary);
    return { gateway, badge, summary, tile };
  });
  return {
    element: element("div", { class: "gateways" }, ...tiles.map(({ tile }) => tile)),
    /** @param {Card[]} cards */
    show(cards) {
      for (const { gateway, badge, summary } of tiles) {
        badge.show(gatewayCondition(gateway));
        setText(summary, summarise(cards.filter((card) => card.device.gateway === gateway)));
      }
    },
  };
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
  const tiles = createGatewayTiles();
  const filter = createFilter("Filter", "Filter by name, area or state", () => {
    lastFilter = filter.input.value;
    layOut();
  });
  filter.input.value = lastFilter;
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
    const shown = [...cards.values()]
      .filter((card) => filter.matches(`${card.words} ${card.condition.label}`))
      .sort(compareCards);
    /** @type {Map<string, Card[]>} */
    const byArea = new Map();
    for (const card of shown) {
      const area = card.condition.urgency ? ATTENTION : card.place;
      if (!byArea.get(area)?.push(card)) byArea.set(area, [card]);
    }
    for (const card of shown.slice(0, FILLED_AT_ONCE)) card.fill();
    arrange(
      list,
      [...byArea].map(([area, members]) => showArea(area, members, byArea.size === 1)),
    );
    if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus();
    const hasNone = gateways.every(
      (gateway) =>
        isLive(gateway) && !Object.keys(gateway.objectAt("bridge/info").displays ?? {}).length,
    );
    if (cards.size) setText(empty, shown.length ? "" : "Nothing matches the filter.");
    else setText(empty, hasNone ? "The gateway has no displays yet." : "");
    addFirst.hidden = !(canManage && hasNone);
    setText(summary, cards.size ? summarise([...cards.values()]) : "");
    tiles.show([...cards.values()]);
  }

  /** @param {Set<string> | null} changed */
  function update(changed) {
    const previous = cards;
    const devices = allDevices();
    const isGeneral = concernsAll(changed);
    let hasMoved = isGeneral || devices.length !== previous.size;
    cards = new Map();
    for (const device of devices) {
      const old = previous.get(device.id);
      const card = old?.device === device ? old : createCard(device);
      const before = standingOf(card);
      cards.set(device.id, card);
      if (card !== old) nearWindow.observe(card.element);
      const isAffected = isGeneral || changed?.has(device.id);
      if (card !== old || isAffected || device.meta.displays) card.update();
      hasMoved ||= card !== old || before !== standingOf(card);
    }
    for (const [id, old] of previous) if (cards.get(id) !== old) nearWindow.unobserve(old.element);
    if (hasMoved) layOut();
  }

  return {
    title: "Displays",
    element: element(
      "div",
      {},
      head("Displays", summary, filter.input),
      tiles.element,
      list,
      empty,
      addFirst,
    ),
    update,
    close: () => nearWindow.disconnect(),
  };
}
