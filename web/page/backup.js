// Backup and restore, which the server runs as the subcommands of those names.
import { runJob } from "./api.js";
import { titleOf } from "./condition.js";
import {
  button,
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
import { isLive } from "./store.js";

const FILE_SIZE_MAX = 64 * 1024;

/**
 * @param {File} file
 * @returns {Promise<[string, unknown][]>}
 */
async function readBackup(file) {
  const mistake = new Error(
    `${file.name} is not a backup. Choose a file that was downloaded here.`,
  );
  const text = file.size <= FILE_SIZE_MAX ? await file.text() : "";
  const content = await new Response(text).json().catch(() => null);
  if (content?.constructor !== Object || !Object.keys(content).length) throw mistake;
  return Object.entries(content).filter(([, value]) => value !== null);
}

/** @param {import("./store.js").Device} device */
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
    download(`${device.id}-backup.json`, output);
    return `Saved ${counted(Object.keys(JSON.parse(output)).length, "setting")}.\n${log}`;
  }

  /** @param {File} file */
  async function restore(file) {
    const wanted = await readBackup(file);
    const present = JSON.parse((await runJob("backup", device.id)).output);
    const rows = wanted
      .filter(([name, value]) => String(present[name]) !== String(value))
      .map(([name, value]) => {
        const absent = device.settings[name] ? "Unknown" : "Not on this display";
        return tableRow(titleOf(device, name), String(present[name] ?? absent), String(value));
      });
    if (!rows.length) return "The display already matches this backup.";
    const differences = table(["Setting", "Now", "Backup"], element("tbody", {}, ...rows));
    const question = `Change ${counted(rows.length, "setting")} of ${device.meta.name}?`;
    const box = element("div", { class: "scroll", tabindex: 0 }, differences);
    if (!(await confirmAction(question, box, "Restore"))) return "Nothing was changed.";
    note.show("waiting", "Writing…");
    const { log } = await runJob("restore", device.id, JSON.stringify(Object.fromEntries(wanted)));
    return `Restored.\n${log}`;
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
  const help = element("p", { class: "subtitle" }, "The display's settings, as a file.");
  return {
    element: panel("Backup", help, actions, note.element),
    update() {
      actions.disabled = !isLive();
    },
  };
}
