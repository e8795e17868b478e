// Figures and times as people read them. Times are in the reader's own zone.
export const count = value => value.toLocaleString("en-US");
export const amount = (value, digits = 4) =>
  value.toLocaleString("en-US", Math.abs(value) >= 10 ** digits ? {maximumFractionDigits: 0} : {maximumSignificantDigits: digits});

export function duration(seconds) {
  const [size, unit] = seconds < 90 ? [1, "s"] : seconds < 7200 ? [60, "min"] : seconds < 172800 ? [3600, "h"] : [86400, "days"];
  return `${size <= 60 ? Math.round(Math.max(0, seconds) / size) : amount(seconds / size, 2)} ${unit}`;
}

export const day = millis => new Date(millis).toLocaleDateString("en-GB", {weekday: "short", day: "numeric", month: "short"});
export const clock = (millis, withSeconds) => new Date(millis).toLocaleTimeString("en-GB", {timeStyle: withSeconds ? "medium" : "short"});

export function time(millis, withSeconds) {
  const isToday = new Date(millis).toDateString() === new Date().toDateString();
  return `${isToday ? "" : `${day(millis)} `}${clock(millis, withSeconds)}`;
}

export const position = (line, value) => line.kind === "diary" ? time(1000 * value) : amount(value, line.kind === "fleet" ? 5 : 9);
export const distance = (line, value) => line.kind === "diary" ? duration(value) : amount(value);
export const words = label => label.replaceAll("_", " ");

const NOUNS = {diary: ["slot", "booking"], fleet: ["crew", "call"], plain: ["server", "request"]};
export const nouns = line => NOUNS[line.kind];
export const capital = text => text[0].toUpperCase() + text.slice(1);
