// The sections of a display's page. Each setting names its own in `meta`.

/** Their titles, in the order to show them. */
const TITLES = {
  main: "Main",
  status: "Status",
  remote: "Remote control",
  picture: "Picture",
  sound: "Sound",
  power: "Power",
  menu: "Locks and menu",
  connectors: "Connectors",
  panel_care: "Panel care",
  pip: "Picture in picture",
  video_wall: "Video wall",
  clock: "Clock and timers",
  schedules: "Schedules",
  other: "Other settings",
  network: "Network",
  about: "About",
  resets: "Resets",
};

/** These come first in their section. The rest keep the profile's order. */
const LEADING = ["power", "input", "volume", "mute", "backlight", "brightness", "fault", "model"];

/**
 * The sections that have settings. A gateway of another version may name none, or a new one.
 * @param {Record<string, import("./store.js").Setting>} settings
 */
export function sortIntoSections(settings) {
  const names = [...new Set([...LEADING, ...Object.keys(settings)])].filter(
    (name) => settings[name],
  );
  const sectionOf = (/** @type {string} */ name) => {
    const { section = "" } = settings[name];
    return Object.hasOwn(TITLES, section) ? section : "other";
  };
  return Object.entries(TITLES)
    .map(([id, title]) => ({ id, title, names: names.filter((name) => sectionOf(name) === id) }))
    .filter((section) => section.names.length);
}
