// A display's frames as they pass, and the report for a profile's maintainer.
import { post, runJob } from "./api.js";
import { displayLink } from "./condition.js";
import {
  button,
  createNote,
  download,
  element,
  messageOf,
  setText,
  table,
  tableRow,
} from "./dom.js";
import { findDevice, isLive } from "./store.js";

const ROWS_MAX = 500;

// The gateway traces for five minutes after each request.
const RENEW_INTERVAL = 60_000;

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
  const rows = element("tbody");
  const link = element("a", { href: displayLink(id) }, id);
  const note = createNote();
  const empty = element("p", { class: "empty" }, "Waiting for the next frame…");
  let isPaused = false;
  let isTracing = false;

  const renew = () => post("trace", id).catch((error) => note.show("error", messageOf(error)));
  const timer = setInterval(() => isTracing && renew(), RENEW_INTERVAL);
  const pause = button("Pause", () => {
    isPaused = !isPaused;
    setText(pause, isPaused ? "Resume" : "Pause");
  });

  async function downloadReport() {
    note.show("waiting", "Reading every setting…");
    try {
      download(`display2mqtt-report-${id}.txt`, (await runJob("report", id)).output);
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
        element("div", {}, element("div", { class: "actions" }, pause, report), note.element),
      ),
      element("div", { class: "panel frames" }, frames, empty),
    ),
    update() {
      const device = findDevice(id);
      const canTrace = isLive() && Boolean(device);
      if (canTrace && !isTracing) renew();
      isTracing = canTrace;
      report.disabled = !canTrace;
      setText(link, device?.meta.name ?? id);
    },
    receive(topic, frame) {
      if (topic !== "bridge/trace" || frame.display !== id || isPaused) return;
      empty.remove();
      rows.prepend(frameRow(frame));
      rows.children[ROWS_MAX]?.remove();
    },
    close: () => clearInterval(timer),
  };
}
