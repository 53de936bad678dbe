// Picks the view from the address, and keeps it and the banner up to date.
import { askHealth, getJson } from "./api.js";
import { showConnection } from "./banner.js";
import { abandonCommands, hasPendingCommands, takeResult } from "./commands.js";
import { createDisplayView } from "./display.js";
import { element, find, setText } from "./dom.js";
import { createDisplayEditor, createGroupEditor, createHoursEditor } from "./editors.js";
import { createEntriesView } from "./entries.js";
import { createEventsView } from "./events.js";
import { gateways, setGateways } from "./gateways.js";
import { createLinesView } from "./lines.js";
import { createManageView } from "./manage.js";
import { createOverview } from "./overview.js";
import { isLive, listener } from "./store.js";
import { connect, disconnect, follow, isLoading } from "./stream.js";
import { createTableView } from "./table.js";
import { createTraceView } from "./trace.js";

/** @typedef {import("./store.js").View} View */

/**
 * @typedef {object} Route whose address is "#/NAME" or "#/NAME/ID"
 * @property {string} name
 * @property {string} [menu] its text in the navigation
 * @property {boolean} [follows] it needs every state of its display
 * @property {(id: string) => View} create
 */

/** @type {Route[]} */
const routes = [
  { name: "", menu: "Displays", create: () => createOverview(canManage) },
  { name: "table", menu: "Table", create: createTableView },
  { name: "events", menu: "Events", create: createEventsView },
  { name: "lines", menu: "Lines", create: createLinesView },
  { name: "display", follows: true, create: (id) => createDisplayView(id, canManage) },
  { name: "trace", follows: true, create: createTraceView },
];

/** @type {Route[]} */
const manageRoutes = [
  { name: "edit", menu: "Edit", create: createEntriesView },
  { name: "manage", menu: "Add a display", create: createManageView },
  { name: "edit-display", create: createDisplayEditor },
  { name: "edit-group", create: createGroupEditor },
  { name: "edit-hours", create: createHoursEditor },
];

const START_RETRY_DELAY = 1000;

// A browser allows six connections to a server, so a background tab closes its event stream.
const HIDDEN_GRACE = 5000;

// The reason why a display is offline can change, and comes only on request.
const REASON_REFRESH_INTERVAL = 15_000;

/** @type {View} */
let view;
/** @type {Set<string> | null} */
let changed = null;
let isRenderDue = false;
// With one gateway this is its base topic, so that each building's page says which it is.
let siteName = "display2mqtt";
let isAsleep = false;
let canManage = false;

function render() {
  isRenderDue = false;
  showConnection();
  if (isLoading()) return;
  view.update(changed);
  changed = new Set();
  document.title = `${view.title} · ${siteName}`;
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
  const [, name = "", ...rest] = location.hash.split("/");
  const route = routes.find((each) => each.name === name) ?? routes[0];
  view?.close?.();
  abandonCommands("The view was left.");
  const id = decode(rest.join("/"));
  view = route.create(id);
  find("main").replaceChildren(view.element);
  for (const link of find("nav").querySelectorAll("a"))
    link.ariaCurrent = link.hash === `#/${route.name}` ? "page" : null;
  follow(route.follows ? id : "");
}

listener.changed = (id) => {
  if (id === null) changed = null;
  else changed?.add(id);
  if (!isRenderDue) setTimeout(render);
  isRenderDue = true;
};
listener.result = takeResult;
listener.traced = (id, frame) => view.receive?.(id, frame);

function watchWindow() {
  addEventListener("hashchange", () => {
    navigate();
    find("main").focus();
    scrollTo(0, 0);
  });
  document.addEventListener("visibilitychange", () => {
    if (isAsleep && !document.hidden) connect();
    isAsleep &&= document.hidden;
  });
  setInterval(() => {
    if (!document.hidden || isAsleep || hasPendingCommands()) return;
    isAsleep = true;
    disconnect();
  }, HIDDEN_GRACE);
  setInterval(() => {
    for (const gateway of gateways.filter(isLive))
      if (Object.keys(gateway.objectAt("bridge/health").offline ?? {}).length) askHealth(gateway);
  }, REASON_REFRESH_INTERVAL);
}

/** @param {{manage: boolean, gateways: string[], configured: string}} features */
function start(features) {
  setGateways(features.gateways, features.configured);
  if (gateways.length === 1) siteName = gateways[0].name;
  setText(find("#site"), siteName);
  canManage = features.manage;
  if (canManage) routes.push(...manageRoutes);
  for (const { name, menu } of routes)
    if (menu) find("nav").append(element("a", { href: `#/${name}` }, menu));
  navigate();
  connect();
  watchWindow();
}

function load() {
  getJson("features").then(start, () => {
    setText(find("#banner"), "No connection to display2mqtt-web. The page keeps trying.");
    setTimeout(load, START_RETRY_DELAY);
  });
}

load();
