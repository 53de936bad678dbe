// Sorts settings into sections by the words in their names, so that those of a user's own profile
// find their place too.

/** The first that matches wins. */
const RULES = Object.entries({
  Resets: /_reset$/,
  Main: /^(power|input|volume|mute|backlight)$/,
  "Video wall": /video_wall|tiling/,
  "Picture in picture": /^pip_/,
  Schedules: /^schedule_|^timer_\d/,
  "Clock and timers": /clock|timer|_time$|daylight/,
  Network: /_lan$|^ip_|subnet|gateway|dns|mac_address|network/,
  Sound: /sound|audio|volume|treble|bass|balance$|equalizer|speaker/,
  "Locks and menu": /lock|remote|keypad|touch|language|osd|menu|logo/,
  "Panel care": /pixel|burn|fan_|shutdown|saver|lamp|filter/,
  Power: /power|standby|reboot|energy|eco/,
  Connectors: /signal|displayport|edid|hdmi|input|failover/,
  Picture:
    /picture|bright|light|contrast|colou?r|saturation|sharp|aspect|hue|tint|black|gamma|gain|offset|ambient|luminance|resolution|noise|overdrive|blue|eye|adjust|freeze|blank|screen|video|zoom|scan/,
});

const ORDER = [
  "Main",
  "Status",
  "Remote control",
  "Picture",
  "Sound",
  "Power",
  "Locks and menu",
  "Connectors",
  "Panel care",
  "Picture in picture",
  "Video wall",
  "Clock and timers",
  "Schedules",
  "Other settings",
  "Network",
  "About",
  "Resets",
];

/**
 * @param {string} name
 * @param {import("./store.js").Setting} setting
 */
function sectionOf(name, setting) {
  const section = RULES.find(([, pattern]) => pattern.test(name))?.[0];
  if (setting.kind === "key") return "Remote control";
  if (setting.kind !== "sensor" && setting.kind !== "binary") return section ?? "Other settings";
  if (section === "Network") return section;
  const isStatus = setting.kind === "binary" || setting.range || setting.options;
  return isStatus ? "Status" : "About";
}

/**
 * The sections that have settings, in the order to show them.
 * @param {Record<string, import("./store.js").Setting>} settings
 */
export function sortIntoSections(settings) {
  const names = Object.keys(settings).filter((name) => settings[name]);
  const sections = names.map((name) => sectionOf(name, settings[name]));
  return ORDER.map((title) => ({
    title,
    names: names.filter((_, index) => sections[index] === title),
  })).filter((section) => section.names.length);
}
