// Adds and removes displays, and offers Home Assistant's YAML. Only with --manage.
import { getJson, post, runJob } from "./api.js";
import { button, confirmAction, createNote, element, messageOf, panel, setText } from "./dom.js";

const SCAN_POLL_INTERVAL = 400;

/**
 * @typedef {{model: string, candidates: string, port: string, address: string, baud: string}} Found
 * @typedef {{found: Found[], known: string[], suggestion: Found, needs_password: boolean}} Findings
 */
/** @typedef {{id: string, name: string, port: string, removable: boolean}} Configured */

/**
 * Runs an action, and shows what it returns or why it failed.
 * @param {{show: (state: "ok" | "error", text: string) => void}} note
 * @param {() => Promise<string>} action
 */
async function attempt(note, action) {
  try {
    note.show("ok", await action());
  } catch (error) {
    note.show("error", messageOf(error));
  }
}

/**
 * @param {string} label
 * @param {Record<string, HTMLInputElement>} inputs by their labels
 * @param {() => Promise<string>} action
 */
function createForm(label, inputs, action) {
  const note = createNote();
  const fields = Object.entries(inputs).map(([text, input]) => element("label", {}, text, input));
  const submit = element("button", { class: "primary" }, label);
  const form = element("form", { class: "fields" }, ...fields, submit, note.element);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    submit.disabled = true;
    note.show("", "");
    await attempt(note, action);
    submit.disabled = false;
  });
  return form;
}

/**
 * @param {Found} found
 * @param {string} password
 * @param {() => Promise<void>} changed
 */
function createSaveForm(found, password, changed) {
  const name = element("input", { name: "name", required: "", placeholder: "Lobby" });
  const model = element("input", { name: "model", required: "", value: found.model });
  const address = element("input", { name: "address", size: 4, value: found.address });
  const modelLabel = found.candidates ? `Model on its label (${found.candidates})` : "Model";
  return createForm("Save", { Name: name, [modelLabel]: model, Address: address }, async () => {
    const typed = { name: name.value, model: model.value, address: address.value };
    const answer = await post("manage/add", "", JSON.stringify({ ...found, ...typed, password }));
    await changed();
    return answer.text();
  });
}

/**
 * Runs a scan to its end, or until the page is left.
 * @param {{port: string, password: string}} request
 * @param {HTMLElement} progress
 * @returns {Promise<Findings | undefined>}
 */
async function runScan(request, progress) {
  await post("manage/scan", "", JSON.stringify(request));
  while (progress.isConnected) {
    await new Promise((resolve) => setTimeout(resolve, SCAN_POLL_INTERVAL));
    const report = await getJson("manage/progress");
    setText(progress, report.progress);
    if (!report.running) return report;
  }
  return undefined;
}

/** @param {Findings} findings */
function explainNothingNew({ known, suggestion }) {
  if (known.length) return `No new display answered. These are added already: ${known.join(", ")}.`;
  if (suggestion.model)
    return "This port has displays already. To add another, enter the address from its menu below.";
  return "No usable display was found. Scan again, or add it below by the model on its label.";
}

/** @param {() => Promise<void>} changed */
function createAddPanel(changed) {
  const port = element("input", { name: "port", required: "", size: 32 });
  const password = element("input", {
    name: "password",
    type: "password",
    autocomplete: "new-password",
  });
  const ports = element("div", { class: "fields" });
  const progress = element("pre", { class: "output" });
  const findings = element("div");
  const note = createNote();

  async function listPorts() {
    /** @type {{path: string, description: string}[]} */
    const adapters = await (await post("manage/ports")).json();
    const choices = adapters.map(({ path, description }) =>
      button(`${path} ${description}`, () => {
        port.value = path;
      }),
    );
    ports.replaceChildren(...choices);
    return choices.length ? "" : "No serial port was found. Plug the adapter in.";
  }

  async function scan() {
    findings.replaceChildren();
    const request = { port: port.value.trim(), password: password.value };
    const report = await runScan(request, progress);
    if (!report) return "";
    if (report.needs_password) {
      password.focus();
      const cause = request.password ? "refused that password" : "asks for a password";
      throw new Error(`The display ${cause}. Enter the one in its network menu, and scan again.`);
    }
    const displays = report.found.length ? report.found : [report.suggestion];
    findings.replaceChildren(
      ...displays.map((found) => createSaveForm(found, request.password, changed)),
    );
    if (report.found.length) return "Found. Give it a name.";
    throw new Error(explainNothingNew(report));
  }

  const inputs = {
    "Serial port, or the display's host name or IP address": port,
    "PJLink password, if it has one": password,
  };
  return panel(
    "Add a display",
    element("p", { class: "subtitle" }, "Switch it on first. A scan takes up to 45 seconds."),
    button("List serial ports", () => attempt(note, listPorts)),
    ports,
    note.element,
    createForm("Scan", inputs, scan),
    progress,
    findings,
  );
}

function createConfiguredPanel() {
  const rows = element("div");
  const note = createNote();

  /** @param {Configured} display */
  async function remove(display) {
    const warning = element("p", {}, "Home Assistant will remove its entities too.");
    if (!(await confirmAction(`Remove ${display.name}?`, warning, "Remove"))) return "";
    const answer = await post("manage/remove", display.id);
    await load();
    return answer.text();
  }

  /** @param {Configured} display */
  function createRow(display) {
    const action = display.removable
      ? button("Remove", () => attempt(note, () => remove(display)), "caution")
      : element("span", { class: "subtitle" }, "In a file of yours");
    const port = element("span", { class: "subtitle" }, ` ${display.port}`);
    return element("div", { class: "control" }, element("span", {}, display.name, port), action);
  }

  async function load() {
    /** @type {Configured[]} */
    const displays = await getJson("manage/displays");
    rows.replaceChildren(...(displays.length ? displays.map(createRow) : ["None yet."]));
  }

  load().catch((error) => note.show("error", messageOf(error)));
  return { element: panel("Displays", rows, note.element), load };
}

function createYamlPanel() {
  const yaml = element("pre", { class: "output", tabindex: 0 });
  const note = createNote();
  async function show() {
    setText(yaml, (await runJob("manage/yaml")).output);
    getSelection()?.selectAllChildren(yaml);
    return "The YAML below is selected, ready to copy.";
  }
  const action = button("Show the YAML", () => attempt(note, show));
  return panel("Media players and cards for Home Assistant", action, note.element, yaml);
}

/** @returns {import("./store.js").View} */
export function createManageView() {
  const configured = createConfiguredPanel();
  const wake =
    "Some displays on the LAN can be switched on only by Wake-on-LAN. That is a broadcast, which " +
    "cannot leave an app or a container. Use Home Assistant's Wake on LAN integration for such a " +
    'display. Or add "wake: {mac: MAC, address: IP ADDRESS}" to its file in displays.d, which ' +
    "sends the packet straight to it. That works only if the display stays reachable at its IP " +
    "address in standby.";
  const panels = element(
    "div",
    { class: "manage" },
    element("h1", {}, "Add or remove"),
    createAddPanel(configured.load),
    configured.element,
    createYamlPanel(),
    panel("Wake-on-LAN", element("p", { class: "subtitle" }, wake)),
  );
  return { title: "Add or remove", element: panels, update() {} };
}
