// A display's frames as they pass, and the report for a profile's maintainer.
import { post, runJob } from "./api.js";
import { displayLink } from "./condition.js";
import {
  button,
  counted,
  createNote,
  download,
  element,
  messageOf,
  setText,
  table,
  tableRow,
} from "./dom.js";
import { locate } from "./gateways.js";
import { findDevice, isLive } from "./store.js";

const ROWS_MAX = 500;

// The gateway traces for five minutes after each request.
const RENEW_INTERVAL = 60_000;

const NO_FRAME_HINT_AFTER = 20_000;
const NO_FRAME_HINT =
  "No frame has come yet. Check under Lines that the port is open, and that the broker's " +
  "access list lets the gateway write bridge/trace.";

/** @param {{time: string, direction: string, hex: string, meaning: string, elapsed_ms: number | null}} frame */
function frameRow(frame) {
  const time = new Date(frame.time);
  const milliseconds = String(time.getMilliseconds()).padStart(3, "0");
  const row = tableRow(
    `${time.toLocaleTimeString("en-GB")}.${milliseconds}`,
    frame.direction === "sent" ? "Sent" : "Received",
    String(frame.meaning),
    element("code", {}, String(frame.hex)),
    typeof frame.elapsed_ms === "number" && `${frame.elapsed_ms.toFixed(1)} ms`,
  );
  row.className = frame.direction === "sent" ? "sent" : "";
  return row;
}

/**
 * @param {string} id
 * @returns {import("./store.js").View}
 */
export function createTraceView(id) {
  const [gateway, ownId] = locate(id);
  const rows = element("tbody");
  const link = element("a", { href: displayLink(id) }, id);
  const note = createNote();
  const empty = element("p", { class: "empty" });
  let waitingText = "Waiting for the next frame…";
  let isPaused = false;
  let isTracing = false;

  const renew = () => post("trace", id).catch((error) => note.show("error", messageOf(error)));
  const timer = setInterval(() => isTracing && renew(), RENEW_INTERVAL);
  const hintTimer = setTimeout(() => {
    waitingText = NO_FRAME_HINT;
    if (isTracing) setText(empty, waitingText);
  }, NO_FRAME_HINT_AFTER);
  const pause = button("Pause", () => {
    isPaused = !isPaused;
    setText(pause, isPaused ? "Resume" : "Pause");
  });

  async function downloadReport() {
    note.show("waiting", "Reading every setting. This can take a minute…");
    try {
      download(`display2mqtt-report-${ownId}.txt`, (await runJob("report", id)).output);
      note.show("ok", "The report is downloaded.");
    } catch (error) {
      note.show("error", messageOf(error));
    }
  }

  const report = button("Download report", downloadReport, "primary");
  const help =
    "The newest frame comes first. The report lets a maintainer check this model's profile, " +
    "and leaves out passwords, serial numbers and network addresses.";
  const frames = table(["Time", "Direction", "Meaning", "Bytes", "After"], rows);
  return {
    title: `Trace of ${id}`,
    element: element(
      "div",
      {},
      element(
        "div",
        { class: "head" },
        element(
          "div",
          {},
          element("h1", {}, "Trace of ", link),
          element("p", { class: "subtitle" }, help),
        ),
        element(
          "div",
          {},
          element("div", { class: "actions" }, pause, gateway.isConfigured && report),
          note.element,
        ),
      ),
      element("div", { class: "panel frames" }, frames, empty),
    ),
    update() {
      const device = findDevice(id);
      const canTrace = isLive(gateway) && device !== undefined && !device.meta.displays;
      if (canTrace && !isTracing) renew();
      isTracing = canTrace;
      report.disabled = !canTrace;
      if (canTrace) setText(empty, waitingText);
      else setText(empty, isLive(gateway) ? "The gateway has no display with this id." : "");
      setText(link, device?.meta.name ?? id);
    },
    receive(tracedId, frame) {
      if (tracedId !== id || isPaused) return;
      empty.remove();
      if (frame.lost)
        rows.prepend(tableRow("", "", `${counted(frame.lost, "frame")} lost`, "", ""));
      rows.prepend(frameRow(frame));
      while (rows.children.length > ROWS_MAX) rows.lastChild?.remove();
    },
    close() {
      clearInterval(timer);
      clearTimeout(hintTimer);
    },
  };
}
