// Backup and restore, which the server runs as the subcommands of those names. The differences that
// the page shows before a restore come from "restore --dry-run".
import { runJob } from "./api.js";
import { titleOf } from "./condition.js";
import {
  button,
  capitalise,
  confirmAction,
  counted,
  createNote,
  download,
  element,
  messageOf,
  panel,
  table,
  tableRow,
} from "./dom.js";
import { locate } from "./gateways.js";
import { isLive } from "./store.js";

const FILE_SIZE_MAX = 64 * 1024;

/**
 * @typedef {import("./store.js").Device} Device
 *
 * @typedef {object} Entry one setting, as "restore --json" reports it
 * @property {string} setting
 * @property {string} wanted
 * @property {string | null} [now]
 * @property {string} [reason]
 * @property {boolean} [needs_all]
 *
 * @typedef {{differences: Entry[], skipped: Entry[], failed: Entry[]}} Comparison
 */

/** @param {File} file */
async function readBackup(file) {
  const text = file.size <= FILE_SIZE_MAX ? await file.text() : "";
  const content = await new Response(text).json().catch(() => null);
  if (content?.constructor !== Object || !Object.keys(content).length)
    throw new Error(`${file.name} is not a backup. Choose a file that was downloaded here.`);
  return text;
}

/**
 * @param {Device} device
 * @param {Entry[]} entries
 */
function differenceTable(device, entries) {
  const rows = entries.map(({ setting, now, wanted }) =>
    tableRow(titleOf(device, setting), now ?? "Unknown", wanted),
  );
  return rows.length > 0 && table(["Setting", "Now", "Backup"], element("tbody", {}, ...rows));
}

/**
 * @param {Device} device
 * @param {Entry[]} entries
 * @param {string} heading
 */
function reasonTable(device, entries, heading) {
  const rows = entries.map(({ setting, wanted, reason }) =>
    tableRow(titleOf(device, setting), wanted, capitalise(reason ?? "")),
  );
  return rows.length > 0 && table([heading, "Backup", "Why"], element("tbody", {}, ...rows));
}

/**
 * Shows the comparison, and gives the job that the person chose, or null.
 * @param {Device} device
 * @param {Comparison} comparison
 */
async function askToRestore(device, { differences, skipped, failed }) {
  const heldBack = skipped.filter((entry) => entry.needs_all);
  const leftOut = [...skipped.filter((entry) => !entry.needs_all), ...failed];
  const all = element("input", { type: "checkbox" });
  const choice = `Restore the ${counted(heldBack.length, "skipped setting")} too`;
  const tables = element(
    "div",
    { class: "scroll", tabindex: 0 },
    differenceTable(device, differences),
    reasonTable(device, heldBack, "Skipped"),
    reasonTable(device, leftOut, "Not restored"),
  );
  const label = heldBack.length > 0 && element("label", { class: "choice" }, all, choice);
  const question = differences.length
    ? `Change ${counted(differences.length, "setting")} of ${device.meta.name}?`
    : `Restore the skipped settings of ${device.meta.name}?`;
  if (!(await confirmAction(question, element("div", {}, tables, label), "Restore"))) return null;
  if (all.checked) return "restore-all";
  return differences.length ? "restore" : null;
}

/** @param {Device} device */
export function createBackupPanel(device) {
  const note = createNote();
  const picker = element("input", { type: "file", accept: ".json", hidden: "" });
  let isBusy = false;

  /** @param {() => Promise<string>} task gives what to say when it is done */
  async function run(task) {
    if (isBusy) return;
    isBusy = true;
    note.show("waiting", "Reading the display…");
    try {
      note.show("ok", (await task()).trim());
    } catch (error) {
      note.show("error", messageOf(error));
    }
    isBusy = false;
  }

  async function backUp() {
    const { output, log } = await runJob("backup", device.id);
    const { _backup, ...settings } = JSON.parse(output);
    download(`${locate(device.id)[1]}-backup.json`, output);
    return `Saved ${counted(Object.keys(settings).length, "setting")}.\n${log}`;
  }

  /** @param {File} file */
  async function restore(file) {
    const backup = await readBackup(file);
    const { output, log } = await runJob("compare", device.id, backup, { mayFailInPart: true });
    /** @type {Comparison} */
    const comparison = JSON.parse(output);
    if (!comparison.differences.length && !comparison.skipped.some((entry) => entry.needs_all)) {
      if (comparison.failed.length) throw new Error(log.trim());
      return `The display already matches this backup.\n${log}`;
    }
    const job = await askToRestore(device, comparison);
    if (!job) return "Nothing was changed.";
    note.show("waiting", "Writing…");
    return `Restored.\n${(await runJob(job, device.id, backup)).log}`;
  }

  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (file) await run(() => restore(file));
    picker.value = "";
  });
  const canWrite = Object.values(device.settings).some((setting) => setting?.access !== "read");
  const actions = element(
    "fieldset",
    { class: "actions", "aria-label": "Backup" },
    button("Download backup", () => run(backUp)),
    canWrite && button("Restore…", () => picker.click()),
    picker,
  );
  const { isConfigured, name } = device.gateway;
  const help = isConfigured
    ? "The display's settings, as a file."
    : `Backups need the configuration of ${name}. Use that gateway's own page.`;
  return {
    element: panel(
      "Backup",
      element("p", { class: "subtitle" }, help),
      isConfigured && actions,
      note.element,
    ),
    update() {
      actions.disabled = !isLive(device.gateway);
    },
  };
}
