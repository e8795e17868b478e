// Small helpers for text and SVG. Users' text only ever goes in as text nodes.
const data = JSON.parse(document.getElementById("data").textContent);
const byId = id => document.getElementById(id);
const PAPER_WIDTH = 1050;
let isPrinting = false;
const MARGIN = {left: 64, right: 22, top: 10, bottom: 26};

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function clear(svg, height) {
  svg.replaceChildren();
  svg.setAttribute("height", height);
  const width = isPrinting ? PAPER_WIDTH / (svg.closest(".pair") ? 2 : 1) : svg.getBoundingClientRect().width;
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return width;
}

// Draws again for another width, which on paper is not the window's. Coming Back, the controls may have been set afresh.
function keepDrawn(redraw, restart) {
  addEventListener("resize", redraw);
  for (const type of ["beforeprint", "afterprint"]) {
    addEventListener(type, () => {
      isPrinting = type === "beforeprint";
      redraw();
    });
  }
  addEventListener("pageshow", shown => shown.persisted && restart());
}

const count = value => value.toLocaleString("en-US");
const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

function amount(value, digits = 4) {
  const notation = Math.abs(value) >= 1e15 ? "scientific" : Math.abs(value) >= 1e5 && digits < 6 ? "compact" : "standard";
  return value.toLocaleString("en-US", {maximumSignificantDigits: digits, notation});
}

function duration(seconds) {
  const [size, unit] = seconds < 120 ? [1, "s"] : seconds < 7200 ? [60, "min"] : seconds < 172800 ? [3600, "h"] : [86400, "days"];
  return `${amount(seconds / size, 3)} ${unit}`;
}

// Where positions are times, a distance is a length of time.
const distance = (value, digits = 3) => data.axis === "NUMBER" ? amount(value, digits) + data.unit : duration(value);

function waitText(length, seen) {
  if (seen.waitsInSteps) return `${amount(length, 3)} ${length === 1 ? "step" : "steps"}`;
  return data.clock === "NUMBER" ? amount(length, 3) : duration(length);
}

function ratioText(ratio) {
  const value = Number(ratio);
  return !Number.isFinite(value) ? "–" : value < 1000 ? `${value.toFixed(3)}×` : `${amount(value, 3)}×`;
}

const LOCAL_TIME = new Intl.DateTimeFormat("sv-SE", {timeZone: data.zone, dateStyle: "short", timeStyle: "medium"});
const localTime = seconds => LOCAL_TIME.format(new Date(Math.max(-8e12, Math.min(8e12, Math.round(seconds))) * 1000));

// Spells a position or a time with enough digits to tell it from one a unit away.
function place(value, unit, axis = data.axis, withDate = true) {
  if (axis === "NUMBER") {
    const digits = Math.floor(Math.log10(Math.abs(value) || 1)) - Math.floor(Math.log10(unit)) + 2;
    return amount(value, Math.min(15, Math.max(2, digits)));
  }
  if (axis === "TIME_OF_DAY") {
    const seconds = Math.round(value);
    const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
    return parts.slice(0, unit < 60 ? 3 : 2).map(part => String(part).padStart(2, "0")).join(":");
  }
  const [date, time] = localTime(value).split(" ");
  const clock = time.slice(0, unit < 60 ? 8 : 5);
  return unit >= 86400 ? date : withDate ? `${date.slice(5)} ${clock}` : clock;
}

const CLOCK_UNITS = [1, 10, 60, 300, 900, 1800, 3600, 10800, 21600, 43200, 86400, 604800, 2592000];

// Returns marks along an axis of positions or times, each with its label.
function marks(low, high, wanted, axis) {
  const clockUnits = axis === "NUMBER" ? [] : CLOCK_UNITS;
  const offset = axis === "TIMESTAMP" ? Date.parse(`${localTime(low).replace(" ", "T")}Z`) / 1000 - Math.round(low) || 0 : 0;
  const {unit, values} = ticks(low + offset, high + offset, wanted, clockUnits);
  const severalDays = Math.floor((low + offset) / 86400) !== Math.floor((high + offset) / 86400);
  return values.map((value, i) => ({value: value - offset, label: place(value - offset, unit, axis, severalDays || i === 0)}));
}

function scale(low, high, from, to) {
  return value => from + (to - from) * (high > low ? (value - low) / (high - low) : 0.5);
}

function ticks(low, high, wanted, units = []) {
  if (!(high > low)) return {unit: Math.abs(low) / 1000 || 1, values: [low]};
  const rough = (high - low) / Math.max(1, wanted);
  const power = 10 ** Math.floor(Math.log10(rough));
  const unit = units.find(size => size >= rough) ?? [1, 2, 5, 10].map(k => k * power).find(size => size >= rough);
  const first = Math.ceil(low / unit);
  const length = Math.min(50, Math.floor(high / unit + 1e-9) - first + 1);
  return {unit, values: Array.from({length}, (unused, i) => (first + i) * unit + 0)};
}

function drawValueAxis(svg, width, y, values, spell = value => amount(value, 4), left = MARGIN.left) {
  for (const value of values) {
    add(svg, "line", {class: "rule", x1: left, x2: width - MARGIN.right, y1: y(value), y2: y(value)});
    add(svg, "text", {x: left - 6, y: y(value) + 4, "text-anchor": "end"}, spell(value));
  }
}

function drawCountAxis(svg, width, y, low, high, wanted) {
  drawValueAxis(svg, width, y, ticks(low, high, wanted).values);
}

function drawDistanceAxis(svg, width, y, low, high, wanted) {
  const isNumber = data.axis === "NUMBER";
  drawValueAxis(svg, width, y, ticks(low, high, wanted, isNumber ? [] : CLOCK_UNITS).values, isNumber ? value => amount(value) : duration);
}

// Draws the line's positions along the bottom, and returns their scale.
function drawPositionAxis(svg, line, width, baseline, labelLine) {
  const low = Math.min(line.low, line.bins[0]?.[0] ?? line.low);
  const high = Math.max(line.high, (line.bins.at(-1)?.[0] ?? -Infinity) + line.binWidth);
  const x = scale(low, high, MARGIN.left, width - MARGIN.right);
  add(svg, "line", {class: "cursor", x1: MARGIN.left, x2: width - MARGIN.right, y1: baseline, y2: baseline});
  for (const {value, label} of marks(low, high, width / 110, data.axis)) {
    add(svg, "text", {x: x(value), y: labelLine, "text-anchor": "middle"}, label);
  }
  return x;
}
