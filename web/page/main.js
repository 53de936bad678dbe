// Picks the view from the address, and keeps it and the banner up to date.
import { askHealth, getJson } from "./api.js";
import { abandonCommands, hasPendingCommands, takeResult } from "./commands.js";
import { createDisplayView } from "./display.js";
import { element, setText } from "./dom.js";
import { createLinesView } from "./lines.js";
import { createManageView } from "./manage.js";
import { createOverview } from "./overview.js";
import { connect, disconnect, isLive, isLoading, listener, objectAt, outage } from "./store.js";
import { createTraceView } from "./trace.js";

/** @typedef {import("./store.js").View} View */

/**
 * The address is "#/NAME" or "#/NAME/ID". Those with a `menu` text are in the navigation.
 * @type {{name: string, menu?: string, create: (id: string) => View}[]}
 */
const routes = [
  { name: "", menu: "Displays", create: () => createOverview(canManage) },
  { name: "lines", menu: "Lines", create: createLinesView },
  { name: "display", create: createDisplayView },
  { name: "trace", create: createTraceView },
];

// A browser allows six connections to a server, so a background tab closes its event stream.
const HIDDEN_GRACE = 5000;

// The reason why a display is offline can change, and comes only on request.
const REASON_REFRESH_INTERVAL = 15_000;

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @type {View} */
let view;
/** @type {Set<string> | null} */
let changed = null;
let isRenderDue = false;
let shownId = "";
let isAsleep = false;
let canManage = false;

function showConnection() {
  const problem = outage();
  const banner = find("#banner");
  if (banner.textContent !== (problem?.join(" ") ?? ""))
    banner.replaceChildren(
      ...(problem ? [element("strong", {}, problem[0]), ` ${problem[1]}`] : []),
    );
  if (problem && (!isLive() || objectAt("#status").shut_out)) abandonCommands(problem[0]);
  find("#link").dataset.live = String(isLive());
  setText(find("#link"), isLive() ? "Live" : isLoading() ? "Connecting" : "Not live");
  find("main").ariaBusy = String(isLoading());
}

function render() {
  isRenderDue = false;
  showConnection();
  if (isLoading()) return;
  view.update(changed);
  changed = new Set();
  document.title = `${view.title} · display2mqtt`;
}

/** @param {string} text */
function decode(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function navigate() {
  const [, name = "", id = ""] = location.hash.split("/");
  const route = routes.find((each) => each.name === name) ?? routes[0];
  view?.close?.();
  abandonCommands("The view was left.");
  shownId = route.menu ? "" : decode(id);
  view = route.create(shownId);
  find("main").replaceChildren(view.element);
  for (const link of find("nav").querySelectorAll("a"))
    link.ariaCurrent = link.hash === `#/${route.name}` ? "page" : null;
  connect(shownId);
}

listener.changed = (id) => {
  if (id === null) changed = null;
  else changed?.add(id);
  if (!isRenderDue) setTimeout(render);
  isRenderDue = true;
};
listener.received = (topic, message) => {
  if (topic.endsWith("/result")) takeResult(topic.split("/")[0], message);
  view.receive?.(topic, message);
};

addEventListener("hashchange", () => {
  navigate();
  find("main").focus();
  scrollTo(0, 0);
});
document.addEventListener("visibilitychange", () => {
  if (isAsleep && !document.hidden) connect(shownId);
  isAsleep &&= document.hidden;
});
setInterval(() => {
  if (!document.hidden || isAsleep || hasPendingCommands()) return;
  isAsleep = true;
  disconnect();
}, HIDDEN_GRACE);
setInterval(() => {
  if (Object.keys(objectAt("bridge/health").offline ?? {}).length) askHealth();
}, REASON_REFRESH_INTERVAL);

/** @param {{manage?: boolean}} features */
function start(features) {
  canManage = Boolean(features.manage);
  if (canManage) routes.push({ name: "manage", menu: "Add a display", create: createManageView });
  for (const { name, menu } of routes)
    if (menu) find("nav").append(element("a", { href: `#/${name}` }, menu));
  navigate();
}

// The banner tells of a server that cannot be reached.
getJson("features").then(start, () => start({}));
