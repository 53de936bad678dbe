// One display or group, with every setting.
import { post } from "./api.js";
import { createBackupPanel } from "./backup.js";
import { conditionOf, createBadge, displayLink } from "./condition.js";
import { createControl } from "./controls.js";
import { button, createNote, element, messageOf, panel, setText } from "./dom.js";
import { createPlots } from "./plots.js";
import { sortIntoSections } from "./sections.js";
import { findDevice, isLive, objectAt, stateOf } from "./store.js";

/** @typedef {import("./store.js").Device} Device */
/** @typedef {{element: HTMLElement, update: () => void, close?: () => void}} Part */

// A longer section starts folded, or the schedules alone would fill several screens.
const UNFOLDED_ROWS_MAX = 24;

/**
 * "Samsung QM55R", from what the display reports where it does.
 * @param {Device} device
 */
function describeModel({ id, meta }) {
  const maker = stateOf(id, "manufacturer") ?? String(meta.manufacturer);
  const model = stateOf(id, "model") ?? `(${meta.profile})`;
  return model.startsWith(maker) ? model : `${maker} ${model}`;
}

/**
 * @param {Device} device
 * @returns {Part}
 */
function createHead(device) {
  const { id, meta } = device;
  const badge = createBadge();
  const subtitle = element("p", { class: "subtitle" });
  const detail = element("p", { class: "detail" });
  const note = createNote();
  const refresh = button("Read again", () =>
    post("get", id).then(
      () => note.show("ok", "Asked the gateway to read every setting."),
      (error) => note.show("error", messageOf(error)),
    ),
  );
  const traceLink = { class: "button", href: `#/trace/${encodeURIComponent(id)}` };
  const trace = !meta.displays && element("a", traceLink, "Trace and report");
  const heading = element("div", { class: "named" }, element("h1", {}, meta.name), badge.element);
  return {
    element: element(
      "div",
      { class: "head" },
      element("div", {}, heading, subtitle, detail),
      element("div", {}, element("div", { class: "actions" }, refresh, trace), note.element),
    ),
    update() {
      const condition = conditionOf(device);
      const port = objectAt("bridge/info").displays?.[id]?.port;
      const facts = [meta.area, meta.displays ? "Group" : describeModel(device), port];
      badge.show(condition);
      setText(subtitle, facts.filter(Boolean).join(" · "));
      setText(detail, condition.detail ?? "");
      refresh.disabled = !isLive();
    },
  };
}

/**
 * @param {string[]} members
 * @returns {Part}
 */
function createMembers(members) {
  const badges = members.map(createBadge);
  const links = members.map((id) => element("a", { href: displayLink(id) }));
  const rows = links.map((link, index) =>
    element("div", { class: "control" }, link, badges[index].element),
  );
  return {
    element: panel("Members", ...rows),
    update() {
      for (const [index, id] of members.entries()) {
        setText(links[index], findDevice(id)?.meta.name ?? id);
        badges[index].show(conditionOf(findDevice(id)));
      }
    },
  };
}

/**
 * @param {Device} device
 * @param {{title: string, names: string[]}} section
 * @returns {Part}
 */
function createSection(device, { title, names }) {
  const controls = names.map((name) => createControl(device, name));
  const rows = controls.map((control) => control.element);
  const summary = element("summary", {}, `${rows.length} settings`);
  const isFolded = rows.length > UNFOLDED_ROWS_MAX && title !== "Picture";
  return {
    element: panel(title, ...(isFolded ? [element("details", {}, summary, ...rows)] : rows)),
    update() {
      for (const control of controls) control.update();
    },
  };
}

/**
 * @param {Device} device
 * @param {HTMLElement} root
 */
function build(device, root) {
  const members = device.meta.displays;

  // The members of a group differ in what they measure and in who they are.
  const settings = Object.entries(device.settings).filter(
    ([, setting]) => setting && !(members && setting.kind === "sensor"),
  );
  const plotted = settings
    .filter(([, { kind, range, section }]) => kind === "sensor" && range && section !== "about")
    .map(([name]) => name);
  const rest = Object.fromEntries(settings.filter(([name]) => !plotted.includes(name)));
  const top = [createHead(device), ...(plotted.length ? [createPlots(device, plotted)] : [])];
  const panels = sortIntoSections(rest).map((section) => createSection(device, section));
  if (members) panels.splice(1, 0, createMembers(members));
  else panels.push(createBackupPanel(device));
  root.replaceChildren(
    ...top.map((part) => part.element),
    element("div", { class: "panels" }, ...panels.map((part) => part.element)),
  );
  return [...top, ...panels];
}

/**
 * @param {string} id
 * @returns {import("./store.js").View}
 */
export function createDisplayView(id) {
  const root = element("div");
  const missing = element("p", { class: "empty" });
  /** @type {Part[]} */
  let parts = [];
  let builtFrom = "";
  const view = {
    title: id,
    element: root,
    /** @param {Set<string> | null} changed */
    update(changed) {
      const device = findDevice(id);
      const shown = [id, "bridge", ...(device?.meta.displays ?? [])];
      if (changed && !shown.some((each) => changed.has(each))) return;
      const description = JSON.stringify(device?.meta ?? null);
      if (description !== builtFrom) {
        view.close();
        builtFrom = description;
        view.title = device?.meta.name ?? id;
        parts = device ? build(device, root) : [];
        if (!device) root.replaceChildren(element("h1", {}, id), missing);
      }
      setText(missing, isLive() ? "The gateway has no display or group with this id." : "");
      for (const part of parts) part.update();
    },
    close() {
      for (const part of parts) part.close?.();
    },
  };
  return view;
}
