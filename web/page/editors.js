// Which fields a display, a group and a set of opening hours have.
import { titleOf } from "./condition.js";
import { sortedEntries } from "./entries.js";
import {
  choiceField,
  inputsField,
  membersField,
  pairsField,
  partsField,
  textField,
} from "./fields.js";
import { createEditorView, NAME_OF_NEW } from "./form.js";
import { gateways } from "./gateways.js";
import { sortIntoSections } from "./sections.js";
import { findDevice } from "./store.js";
import { createWeekFields } from "./week.js";

/** @typedef {import("./entries.js").Entries} Entries */
/** @typedef {import("./entries.js").Values} Values */

/**
 * The settings that all these displays can both read and write, as the running gateway tells.
 * @param {string[]} ids
 */
function keepableSettings(ids) {
  const prefix = gateways.find((gateway) => gateway.isConfigured)?.prefix;
  const devices = prefix === undefined ? [] : ids.flatMap((id) => findDevice(prefix + id) ?? []);
  const names = sortIntoSections(devices[0]?.settings ?? {}).flatMap((section) => section.names);
  const shared = names.filter(
    (name) =>
      name !== "automatic" &&
      devices.every(({ settings }) => settings[name]?.access === "read_write"),
  );
  return new Map(
    shared.map((name) => {
      const { kind, options, range } = devices[0].settings[name];
      const values = kind === "switch" ? ["ON", "OFF"] : (options ?? []);
      return [name, { title: titleOf(devices[0], name), values, range: range?.join(" to ") ?? "" }];
    }),
  );
}

/**
 * @param {Values} values
 * @param {Entries} entries
 */
function areaField(values, entries) {
  const areas = Object.values(entries.displays).flatMap((entry) => entry.values.area ?? []);
  return textField({ key: "area", title: "Area", proposals: [...new Set(areas)] }, values.area);
}

/**
 * @param {Values} values
 * @param {Entries} entries
 * @param {() => string[]} displays to which the rules will apply
 */
function ruleFields(values, entries, displays) {
  const hours = {
    key: "hours",
    title: "Opening hours",
    hint: "On while open, and off while closed.",
  };
  const keep = {
    key: "keep",
    title: "Keep",
    noun: "setting",
    hint: "The gateway puts these back when they change, as after a power cut.",
  };
  return [
    choiceField(hours, Object.keys(entries.hours), values.hours),
    pairsField(keep, values.keep, () => keepableSettings(displays())),
  ];
}

/** @param {Values} values */
function wakeField(values) {
  const caption = {
    key: "wake",
    title: "Wake-on-LAN",
    hint: "For a display that leaves the network in standby. Without an IP address, a broadcast is sent.",
  };
  return partsField(caption, { mac: "MAC address", address: "IP address" }, values.wake);
}

/** @param {string} id */
export function createDisplayEditor(id) {
  /** @type {import("./form.js").Editor["createFields"]} */
  function createFields(values, entries) {
    const labels = entries.displays[id].inputs ?? [];
    const port = {
      key: "port",
      title: "Port",
      hint: "A serial port such as /dev/ttyUSB0, or the display's IP address.",
      ifEmpty: "Say where the display is connected.",
    };
    const address = {
      key: "address",
      title: "Address",
      hint: "Its ID in its own menu, if it has one.",
    };
    const inputs = {
      key: "inputs",
      title: "Inputs",
      hint: "Tick those in use, and name them if you like. With none ticked, all are offered.",
    };
    const watts = {
      key: "watts",
      title: "Watts",
      hint: "From its data sheet, for an estimate of its energy.",
    };
    const labelCaption = {
      key: "labels",
      title: "Labels",
      noun: "label",
      hint: "Your own notes, such as an asset number. They are published.",
    };
    return [
      textField({ key: "name", title: "Name" }, values.name),
      areaField(values, entries),
      textField(port, values.port),
      textField(address, values.address),
      ...(labels.length ? [inputsField(inputs, labels, values.inputs)] : []),
      ...ruleFields(values, entries, () => [id]),
      partsField(watts, { on: "On", standby: "In standby" }, values.watts),
      pairsField(labelCaption, values.labels),
      ...(String(values.port).startsWith("tcp:") || values.wake ? [wakeField(values)] : []),
    ];
  }
  return createEditorView({ section: "displays", createFields }, id);
}

/** @param {string} id empty for a new group */
export function createGroupEditor(id) {
  /** @type {import("./form.js").Editor["createFields"]} */
  function createFields(values, entries) {
    const displays = sortedEntries(entries, "displays").map((entry) => ({
      ...entry,
      area: entry.values.area ?? "",
    }));
    const members = membersField({ key: "displays", title: "Members" }, displays, values.displays);
    const stagger = {
      key: "power_on_stagger",
      title: "Time between switching on members",
      hint: "Such as 2s, to spare the circuit breaker.",
    };
    return [
      textField({ key: "name", title: "Name", ifEmpty: id ? "" : "Give it a name." }, values.name),
      areaField(values, entries),
      members,
      ...ruleFields(values, entries, members.ticked),
      textField(stagger, values.power_on_stagger),
    ];
  }
  return createEditorView({ section: "groups", newTitle: "New group", createFields }, id);
}

/** @param {string} id empty for new hours */
export function createHoursEditor(id) {
  const name = {
    key: NAME_OF_NEW,
    title: "Name",
    hint: "Such as shop.",
    ifEmpty: "Give them a name.",
  };
  /** @type {import("./form.js").Editor["createFields"]} */
  const createFields = (values) => [
    ...(id ? [] : [textField(name, "")]),
    ...createWeekFields(values),
  ];
  return createEditorView({ section: "hours", newTitle: "New opening hours", createFields }, id);
}
