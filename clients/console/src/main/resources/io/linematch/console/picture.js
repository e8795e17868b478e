// Draws one line. All that it needs comes in as arguments.
import {show, svg} from "./dom.js";
import {amount, clock, count, day} from "./spelling.js";

const MARGIN = 26;
const HEIGHT = 250;
const AXIS = HEIGHT - 24;
const CLOCK_STEPS = [60, 300, 900, 1800, 3600, 10800, 21600, 86400, 604800, 2592000];
const SHAPES = {
  square: "M-6-6h12v12h-12z", circle: "M-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0", diamond: "M0-7l7 7-7 7-7-7z",
  cross: "M-6-6h12v12h-12zl12 12m0-12l-12 12", pause: "M-6-6h4v12h-4zm8 0h4v12h-4z", up: "M-8-8l17 8-17 8z", down: "M8-8l-17 8 17 8z",
};

// Returns the stretch that shows the whole line.
export function extent(line) {
  const {turns = [], ringLength} = line.settings;
  const ends = [line.spread?.first, line.spread?.last, turns[0], turns.at(-1), ...(ringLength ? [0, ringLength] : [])].filter(Number.isFinite);
  const [low, high] = ends.length ? [Math.min(...ends), Math.max(...ends)] : line.kind === "diary" ? [line.now / 1000, line.now / 1000] : [0, 100];
  const pad = high > low ? 0 : line.kind === "diary" ? 3600 : 1;
  return [low - pad, high + pad];
}

// `moved` has the server that each request has just left. Returns the position at a number of pixels from the left.
export function draw(element, line, [low, high], chosen, moved) {
  const width = element.getBoundingClientRect().width;
  const x = value => Math.round(10 * Math.max(-1e4, Math.min(1e4, MARGIN + (width - 2 * MARGIN) * (value - low) / (high - low)))) / 10;
  const frame = {line, x, low, high, width, chosen, moved};
  element.setAttribute("height", HEIGHT);
  show(element, line.kind === "diary" && closedTime(frame), axis(frame), line.next ? density(frame) : line.kind === "fleet" ? road(frame) : rows(frame));
  return pixels => low + (high - low) * (pixels - MARGIN) / (width - 2 * MARGIN);
}

function axis({line, x, low, high, width}) {
  const isTime = line.kind === "diary";
  const rough = (high - low) / Math.max(2, width / 100);
  const step = (isTime && CLOCK_STEPS.find(size => size >= rough))
    || [1, 2, 5, 10].map(k => k * 10 ** Math.floor(Math.log10(rough))).find(size => size >= rough);
  const offset = isTime ? -60 * new Date(1000 * low).getTimezoneOffset() : 0;
  const first = Math.ceil((low + offset) / step);
  const values = Array.from({length: Math.min(40, Math.floor((high + offset) / step) - first + 1)}, (unused, i) => (first + i) * step - offset);
  return values.map((value, i) => {
    const isNewDay = isTime && (i === 0 || day(1000 * value) !== day(1000 * values[i - 1]));
    const label = !isTime ? amount(value, 12) : step >= 86400 ? day(1000 * value) : clock(1000 * value);
    return [svg("line", {class: "rule", x1: x(value), x2: x(value), y1: 0, y2: AXIS - 10}),
      svg("text", {x: x(value), y: AXIS + 4, "text-anchor": "middle"}, label),
      isNewDay && step < 86400 && svg("text", {x: Math.max(34, Math.min(width - 34, x(value))), y: AXIS + 19, "text-anchor": "middle"}, day(1000 * value))];
  });
}

function closedTime({line, x}) {
  const now = (line.settings.clock === "received" ? line.now : line.clock ?? 0) / 1000;
  const end = x(now + 60 * (line.settings.cutoff ?? 0));
  return end > 0 && [svg("rect", {class: "road", width: end, height: AXIS - 10}), svg("line", {class: "now", x1: x(now), x2: x(now), y1: 0, y2: AXIS - 10}),
    svg("text", {x: x(now) + 4, y: 12}, line.settings.clock === "received" ? "now" : "the line's clock")];
}

// Too many to draw one by one: the places above a line, and the requests below it.
function density({line: {spread}, x}) {
  const most = Math.max(1, ...spread.places, ...spread.assigned.map((assigned, i) => assigned + spread.waiting[i]));
  const [middle, tall] = [115, 90];
  const wide = (x(spread.to) - x(spread.from)) / spread.places.length;
  const bar = (i, y, size, kind) => size > 0 && svg("rect", {class: kind, x: x(spread.from) + i * wide, y, width: Math.max(2, wide - 1), height: Math.max(1, tall * size / most)});
  return [spread.places.map((places, i) => [bar(i, middle - 2 - tall * places / most, places, "solid closed"), bar(i, middle + 2, spread.assigned[i], "solid request"),
    bar(i, middle + 2 + tall * spread.assigned[i] / most, spread.waiting[i], "hollow waiting")]).flat(),
  svg("text", {class: "name", x: 4, y: 14}, `Places above, requests below; the tallest bar is ${count(most)}. Zoom in for each one.`)];
}

// Gives a name to as many marks as have room for one, row by row.
function labeller(width) {
  const taken = new Map();
  return (name, at, y, dy) => {
    const text = name.length > 18 ? `${name.slice(0, 17)}…` : name;
    const half = 3.5 * text.length + 3;
    const middle = Math.max(half, Math.min(width - half, at));
    const row = taken.get(y + dy) ?? [];
    if (row.some(([from, to]) => from < middle + half && middle - half < to)) return undefined;
    taken.set(y + dy, [...row, [middle - half, middle + half]]);
    return svg("text", {class: "name", x: middle - at, y: dy, "text-anchor": "middle"}, text);
  };
}

function mark(key, attributes, at, y, shape, isSolid, ...more) {
  return svg("g", {"data-key": key, transform: `translate(${at} ${y})`, ...attributes},
    svg("circle", {class: "reach", r: 12}), svg("path", {class: isSolid ? "solid" : "hollow", d: SHAPES[shape]}), more);
}

const toneOf = (request, {chosen, moved}) =>
  `${!request.server ? "waiting" : moved.has(request.request) ? "moved" : request.pinned ? "pinned" : "request"}${request.request === chosen ? " chosen" : ""}`;

function requestMark(request, frame, y, label) {
  return mark(`request ${request.request}`, {class: toneOf(request, frame), "data-request": request.request}, frame.x(request.position), y,
    request.pinned ? "diamond" : "circle", request.server, label, svg("title", {}, request.request));
}

// A request's edge and, for a while after a move, the one that it had.
function edges(request, frame, y, serverY) {
  const former = frame.line.servers.find(server => server.server === frame.moved.get(request.request));
  const edge = (key, kind, at, id) => svg("path", {"data-key": key + request.request, class: `edge ${kind}`, d: `M${frame.x(request.position)} ${y}L${frame.x(at)} ${serverY(id)}`});
  return [former && edge("former ", "moved former", former.position, former.server),
    request.server && edge("edge ", toneOf(request, frame), request.serverPosition, request.server)];
}

// Marks that would cover each other go into further lanes.
function lanes(points, x, gap, most) {
  const ends = [];
  return points.map(point => {
    const free = ends.findIndex(end => end < x(point.position) - gap);
    const lane = free >= 0 ? free : Math.min(ends.length, most - 1);
    ends[lane] = x(point.position);
    return lane;
  });
}

function rows(frame) {
  const {line, x} = frame;
  const serverY = 52;
  const label = labeller(frame.width);
  const ys = lanes(line.requests, x, frame.width / line.requests.length > 30 ? 60 : 12, 3).map(lane => 124 + 32 * lane);
  const chosen = line.requests.findIndex(request => request.request === frame.chosen);
  const chosenLabel = chosen >= 0 && label(frame.chosen, x(line.requests[chosen].position), ys[chosen], 20);
  return [line.requests.map((request, i) => edges(request, frame, ys[i], () => serverY)).flat(),
    line.servers.map(server => mark(`server ${server.server}`, {class: server.closed ? "closed" : "server"}, x(server.position), serverY,
      server.closed ? "cross" : server.capacity === 0 ? "pause" : "square", !server.closed && server.load >= server.capacity,
      label(server.server, x(server.position), serverY, -13) ?? label(server.server, x(server.position), serverY, -27), svg("title", {}, server.server))),
    line.requests.map((request, i) => requestMark(request, frame, ys[i], i === chosen ? chosenLabel : label(request.request, x(request.position), ys[i], 20)))];
}

function road(frame) {
  const {line, x, width} = frame;
  const isDivided = line.settings.road === "divided";
  const sideOf = point => isDivided ? {up: -1, down: 1}[point.direction] ?? 0 : 0;
  const crewY = crew => 108 + 20 * sideOf(crew);
  const outwards = point => sideOf(point) || 1;
  const callY = call => 108 + 72 * outwards(call);
  const crews = new Map(line.servers.map(crew => [crew.server, crew]));
  const label = labeller(width);
  const isInTrouble = crew => ["silent", "stalled"].includes(crew.activity);
  return [(isDivided ? [-1, 1] : [0]).map(side => svg("rect", {class: "road", y: 96 + 20 * side, width, height: 24, rx: 4})),
    (isDivided ? line.settings.turns ?? [] : []).filter(turn => turn >= frame.low && turn <= frame.high)
      .map(turn => svg("line", {class: "turn", x1: x(turn), x2: x(turn), y1: 96, y2: 120})),
    isDivided && [svg("text", {x: 4, y: 70}, "up →"), svg("text", {x: width - 4, y: 154, "text-anchor": "end"}, "← down")],
    line.requests.map(call => edges(call, frame, callY(call), id => crewY(crews.get(id) ?? {}))).flat(),
    line.servers.map(crew => {
      const name = isInTrouble(crew) ? `⚠ ${crew.server}` : crew.server;
      const dy = sideOf(crew) > 0 ? 26 : -18;
      return mark(`server ${crew.server}`, {class: isInTrouble(crew) ? "trouble" : "server"}, x(crew.position), crewY(crew),
        crew.activity === "paused" ? "pause" : sideOf(crew) ? crew.direction : "square", crew.call,
        label(name, x(crew.position), crewY(crew), dy) ?? label(name, x(crew.position), crewY(crew), dy + 13 * Math.sign(dy)), svg("title", {}, crew.server));
    }),
    line.requests.map(call => requestMark(call, frame, callY(call), label(call.request, x(call.position), callY(call), outwards(call) > 0 ? 21 : -13)))];
}
