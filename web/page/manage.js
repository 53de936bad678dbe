// Adds and removes displays, and offers Home Assistant's YAML. Only with --manage.
import { getJson, post, runJob, stateOfChange } from "./api.js";
import { button, createNote, element, messageOf, panel, setText } from "./dom.js";
import { createEntryLists } from "./entries.js";

const SCAN_POLL_INTERVAL = 400;

/**
 * @typedef {{model: string, candidates: string, port: string, address: string, baud: string, inputs: string, needs_password: boolean}} Found
 * @typedef {{found: Found[], known: string[], suggestion: Found, needs_password: boolean}} Findings
 */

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
  const secret = element("input", {
    name: "password",
    type: "password",
    autocomplete: "new-password",
    value: password,
  });
  const modelLabel = found.candidates ? `Model on its label (${found.candidates})` : "Model";
  const inUse = element("input", { name: "inputs", size: 32, value: found.inputs });
  const fields = {
    Name: name,
    [modelLabel]: model,
    Address: address,
    ...(found.inputs ? { "Inputs in use, as it lists them": inUse } : {}),
    ...(found.needs_password ? { Password: secret } : {}),
  };
  return createForm("Save", fields, async () => {
    const typed = [name, model, address, inUse, secret].map((input) => [input.name, input.value]);
    const display = { ...found, ...Object.fromEntries(typed) };
    const answer = await post("manage/add", "", JSON.stringify(display));
    await changed();
    if (stateOfChange(answer) === "error") throw new Error(await answer.text());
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

/**
 * A search connects to every address of a range, so the person sees the range before it starts.
 * @param {() => Promise<void>} changed
 */
function createNetworkPanel(changed) {
  const range = element("input", { name: "range", required: "", placeholder: "192.168.1.0/24" });
  const progress = element("pre", { class: "output" });
  const findings = element("div");
  const note = createNote();

  async function search() {
    findings.replaceChildren();
    const report = await runScan({ port: range.value.trim(), password: "" }, progress);
    if (!report) return "";
    if (!report.found.length) throw new Error("No new display was found.");
    for (const found of report.found) {
      const form = createSaveForm(found, "", changed);
      findings.append(element("div", { class: "found" }, element("h3", {}, found.port), form));
    }
    return "Name and save those that you want.";
  }

  const help =
    "The search tries each maker's port on every address of this range, and only reads. In an " +
    "app or a container, the range may not be your displays' own. Change it if so.";
  const form = createForm("Search this range", { "Addresses to search": range }, search);
  const question = element(
    "div",
    {},
    element("p", { class: "subtitle" }, help),
    form,
    progress,
    findings,
  );

  async function propose() {
    range.value = (await getJson("manage/network")).range ?? "";
    start.replaceWith(question);
    range.focus();
    return "";
  }

  const start = button("Find displays on my network", () => attempt(note, propose), "primary");
  return panel("Displays on the LAN", start, note.element);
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
    "Its network password, if it has one": password,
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

/**
 * One thing to paste.
 * @param {string} printed a YAML document, whose first line is a comment on where it belongs
 */
function createYamlBlock(printed) {
  const [comment, ...lines] = printed.split("\n");
  const [title, advice] = comment.replace("# ", "").split(": ");
  const text = lines.join("\n");
  const yaml = element("pre", { class: "output yaml", tabindex: 0 }, text);
  const note = createNote();
  async function copy() {
    getSelection()?.selectAllChildren(yaml);
    // A page that is served without TLS has no navigator.clipboard.
    if (!document.execCommand("copy")) throw new Error("It is selected. Press Ctrl+C to copy it.");
    return "Copied.";
  }
  const action = button("Copy", () => attempt(note, copy));
  action.setAttribute("aria-label", `Copy: ${title}`);
  const where = element("p", { class: "subtitle" }, advice[0].toUpperCase() + advice.slice(1));
  const parts = [element("h3", {}, title), where, yaml, action, note.element];
  return element("div", { class: "paste" }, ...parts);
}

function createYamlPanel() {
  const blocks = element("div", {});
  const note = createNote();
  async function show() {
    const { output } = await runJob("manage/yaml");
    blocks.replaceChildren(...output.split("\n---\n").map(createYamlBlock));
    return "";
  }
  const action = button("Show the YAML", () => attempt(note, show));
  const hint = "With the display2mqtt integration in Home Assistant, the players need no YAML.";
  const parts = [element("p", { class: "subtitle" }, hint), action, note.element, blocks];
  return panel("Media players and cards for Home Assistant", ...parts);
}

/** @returns {import("./store.js").View} */
export function createManageView() {
  const configured = createEntryLists(["displays"], { offersAdding: false });
  const wake =
    "Some displays on the LAN can be switched on only by Wake-on-LAN. That is a broadcast, which " +
    "cannot leave an app or a container. Use Home Assistant's Wake on LAN integration for such a " +
    "display. Or edit the display and give its MAC address and IP address, which sends the packet " +
    "straight to it. That works only if the display stays reachable at its IP address in standby.";
  const panels = element(
    "div",
    { class: "manage" },
    element("h1", {}, "Add or remove"),
    createAddPanel(configured.load),
    createNetworkPanel(configured.load),
    configured.element,
    createYamlPanel(),
    panel("Wake-on-LAN", element("p", { class: "subtitle" }, wake)),
  );
  return { title: "Add or remove", element: panels, update() {} };
}
