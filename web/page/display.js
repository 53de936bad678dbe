// One display or group, with every setting.
import { post } from "./api.js";
import { createBackupPanel } from "./backup.js";
import { conditionOf, createBadge, displayLink, offlineReason } from "./condition.js";
import { button, createNote, element, linkTo, messageOf, panel, setText } from "./dom.js";
import { createEventPanel } from "./events.js";
import { locate, nameAmongSeveral } from "./gateways.js";
import { createPlots } from "./plots.js";
import { describeRules } from "./rules.js";
import { createSettings } from "./settings.js";
import { concernsAll, findDevice, isLive, stateOf } from "./store.js";

/** @typedef {import("./store.js").Device} Device */
/** @typedef {{element: HTMLElement, update: () => void, close?: () => void}} Part */

// The heading says in words what these hold.
const IN_HEADING = ["problem", "problem_detail", "overrides", "hours_state", "hours_until"];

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
 * @param {boolean} canManage
 * @returns {Part}
 */
function createHead(device, canManage) {
  const { id, meta, gateway } = device;
  const ownId = locate(id)[1];
  const rules = element("p", { class: "rules" });
  const labels = Object.entries(meta.labels ?? {}).map(([key, text]) => `${key}: ${text}`);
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
  const traceLink = { class: "button", href: linkTo("trace", id) };
  const editLink = {
    class: "button",
    href: linkTo(meta.displays ? "edit-group" : "edit-display", ownId),
  };
  const edit = canManage && gateway.isConfigured && element("a", editLink, "Edit");
  const trace = !meta.displays && element("a", traceLink, "Trace and report");
  const heading = element("div", { class: "named" }, element("h1", {}, meta.name), badge.element);
  return {
    element: element(
      "div",
      { class: "head" },
      element("div", {}, heading, subtitle, rules, detail),
      element("div", {}, element("div", { class: "actions" }, refresh, trace, edit), note.element),
    ),
    update() {
      const condition = conditionOf(device);
      const port = gateway.objectAt("bridge/info").displays?.[ownId]?.port;
      const facts = [
        nameAmongSeveral(gateway),
        meta.area,
        meta.displays ? "Group" : describeModel(device),
        port,
        ...labels,
      ];
      badge.show(condition);
      setText(subtitle, facts.filter(Boolean).join(" · "));

      // The gateway's health has the longer reason, with what to do about it.
      const reason = condition.label === "Offline" && offlineReason(id);
      setText(detail, reason || (condition.detail ?? ""));
      setText(rules, describeRules(device));
      refresh.disabled = !isLive(gateway);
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
 * A number that is only read may be a setting all the same, such as a video wall's columns.
 * @param {import("./store.js").Setting} setting
 */
function isMeasurement({ kind, range, section, unit }) {
  return kind === "sensor" && range && (section === "status" || (unit && section !== "about"));
}

/**
 * @param {Device} device
 * @param {boolean} canManage
 * @returns {Part[]}
 */
function createParts(device, canManage) {
  const members = device.meta.displays;

  // The members of a group differ in what they measure and in who they are.
  const settings = Object.entries(device.settings).filter(
    ([name, setting]) =>
      setting && !(setting.kind === "sensor" && (members || IN_HEADING.includes(name))),
  );
  const plotted = settings.filter(([, setting]) => isMeasurement(setting)).map(([name]) => name);
  const rest = Object.fromEntries(settings.filter(([name]) => !plotted.includes(name)));
  const others = members
    ? [createMembers(members)]
    : [createEventPanel(device), createBackupPanel(device)];
  return [
    createHead(device, canManage),
    ...(plotted.length ? [createPlots(device, plotted)] : []),
    createSettings(device, rest, others),
  ];
}

/**
 * @param {string} id
 * @param {boolean} canManage
 * @returns {import("./store.js").View}
 */
export function createDisplayView(id, canManage) {
  const [gateway] = locate(id);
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
      const shown = [id, `${gateway.prefix}#recent`, ...(device?.meta.displays ?? [])];
      if (!concernsAll(changed) && !shown.some((each) => changed?.has(each))) return;
      const description = JSON.stringify(device?.meta ?? null);
      if (description !== builtFrom) {
        view.close();
        builtFrom = description;
        view.title = device?.meta.name ?? id;
        parts = device ? createParts(device, canManage) : [];
        if (device) root.replaceChildren(...parts.map((part) => part.element));
        else root.replaceChildren(element("h1", {}, id), missing);
      }
      setText(missing, isLive(gateway) ? "The gateway has no display or group with this id." : "");
      for (const part of parts) part.update();
    },
    close() {
      for (const part of parts) part.close?.();
    },
  };
  return view;
}
