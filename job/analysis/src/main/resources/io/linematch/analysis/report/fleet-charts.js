// A fleet's charts. Where calls or crews have a direction, each carriageway gets a panel of its own.
const CALLS_IN_VIEW = 50;
const SIDE_NAMES = {up: "Up: towards greater positions", down: "Down: towards lesser positions", null: "Either side"};
const minutes = value => value === null ? "–" : `${value < 100 ? value.toFixed(1) : count(Math.round(value))} min`;

// Calls draw once for each side, with the top and the bottom of its panel.
function inPanels(svg, sides, panelHeight, draw) {
  const title = sides.some(side => side) ? 20 : 0;
  const width = clear(svg, sides.length * (panelHeight + title));
  sides.forEach((side, i) => {
    const top = i * (panelHeight + title);
    if (title) add(svg, "text", {class: "name", x: MARGIN.left, y: top + 15}, SIDE_NAMES[side]);
    draw(side, width, top + title + MARGIN.top, top + title + panelHeight - MARGIN.bottom);
  });
}

// Points the slider at the longest queue.
function pickJourneys(journeys, worst) {
  const slider = byId("journey-time");
  slider.max = Math.max(0, journeys.calls.length - CALLS_IN_VIEW);
  slider.value = journeys.calls.findIndex(([, , time]) => time >= journeys.busiest) - CALLS_IN_VIEW / 2;
  slider.hidden = slider.max === "0";
  byId("journeys-note").textContent = worst ? `The diagram covers the ${counted(journeys.calls.length, "call")} round ${worst[0]}.` : journeys.whole ? "" : `The diagram covers the ${count(journeys.calls.length)} calls round the longest queue. The other charts count them all.`;
}

// Returns the calls in view. The named ones are marked, and a chosen one is in view until its crew comes.
function drawJourneys(svg, journeys, named, chosen) {
  const start = Number(byId("journey-time").value);
  const inView = journeys.calls.slice(start, start + CALLS_IN_VIEW);
  const first = Math.min(...inView.map(([, , time]) => time));
  const isLast = journeys.whole && start + CALLS_IN_VIEW >= journeys.calls.length;
  const last = Math.max(first + 60, ...inView.map(([id, , time, waited, , gaveUp]) => time + (isLast || id === chosen ? 60 * (waited ?? gaveUp ?? 0) : 0)));
  const legs = journeys.legs.filter(([, , from, until]) => until > first && from < last);
  const places = [...journeys.calls.map(([, position]) => position), ...legs.flatMap(leg => leg.slice(4, 6))];
  const [low, high] = [places.reduce((a, b) => Math.min(a, b)), places.reduce((a, b) => Math.max(a, b))];
  const divided = journeys.legs.some(leg => leg[6]);
  const styles = {driving: "request", working: "arrived thick", standby: "moved", idle: "quiet faint"};
  inPanels(svg, divided ? ["up", "down"] : [null], divided ? 270 : 420, (side, width, top, bottom) => {
    const isShown = direction => !side || !direction || direction === side;
    const values = ticks(low, high, 5).values;
    const spell = value => amount(value, 9) + data.unit;
    const left = Math.max(MARGIN.left, 10 + 7.5 * Math.max(...values.map(value => spell(value).length)));
    const x = scale(first, last, left, width - MARGIN.right);
    const y = scale(low, high, bottom - 6, top);
    const names = [];
    drawValueAxis(svg, width, y, values, spell, left);
    for (const {value, label} of marks(first, last, width / 110, data.clock)) add(svg, "text", {x: x(value), y: bottom + 18, "text-anchor": "middle"}, label);
    for (const [crew, activity, from, until, begin, end] of legs.filter(leg => isShown(leg[6]))) {
      const at = scale(from, until, begin, end);
      const [a, b] = [Math.max(first, from), Math.min(last, until)];
      add(add(svg, "line", {class: `stroke ${styles[activity]}`, x1: x(a), y1: y(at(a)), x2: x(b), y2: y(at(b))}), "title", {}, `${crew}, ${activity}`);
      if (!names.some(name => name.crew === crew)) names.push({crew, text: crew, x: x(a) + 2, y: y(at(a)) - 3});
    }
    for (const [id, position, time, waited, , gaveUp] of journeys.calls.filter(call => isShown(call[4]))) {
      const reached = time + 60 * (waited ?? gaveUp ?? Infinity);
      if (reached < first || time > last) continue;
      add(svg, "line", {class: "stroke waiting dashed", x1: x(Math.max(first, time)), x2: x(Math.min(last, reached)), y1: y(position), y2: y(position)});
      if (time >= first) add(add(svg, "circle", {class: "solid waiting", cx: x(time), cy: y(position), r: 3}), "title", {}, `${id}: ${outcome(waited, gaveUp)}`);
      if (gaveUp !== null && reached <= last) add(svg, "text", {class: "missed", x: x(reached), y: y(position) + 5, "text-anchor": "middle"}, "×");
      if (time >= first && named.includes(id)) {
        add(svg, "circle", {class: "stroke bold waiting", cx: x(time), cy: y(position), r: 7});
        names[id === chosen ? "unshift" : "push"]({text: `${id}: ${outcome(waited, gaveUp)}`, x: x(time) + 9, y: y(position) - 7, isCall: true});
      }
    }
    drawNames(svg, names.sort((a, b) => Boolean(b.isCall) - Boolean(a.isCall)), width);
  });
  return inView;
}

const outcome = (waited, gaveUp) => waited !== null ? minutes(waited) : gaveUp !== null ? `gave up after ${minutes(gaveUp)}` : "never reached";

// Draws those that have room, the first first.
function drawNames(svg, names, width) {
  const drawn = [];
  for (const {text, y, isCall, x: wanted} of names) {
    const x = Math.max(0, Math.min(wanted, width - 7 * text.length));
    if (drawn.some(other => Math.abs(other.y - y) < 12 && other.x < x + 7 * text.length && x < other.x + 7 * other.text.length)) continue;
    drawn.push({text, x, y});
    add(svg, "text", {class: isCall ? "name outlined" : "outlined", x, y: Math.max(10, y)}, text);
  }
}

// Each bar is a mean response, and the mark above it the 95th percentile.
function drawResponseBars(svg, bars, low, high, labels, target) {
  const sides = [...new Set(bars.map(bar => bar.direction))];
  const most = 1.08 * Math.max(target ?? 0, ...bars.map(bar => bar.p95 ?? 0)) || 1;
  inPanels(svg, sides, sides.length > 1 ? 130 : 240, (side, width, top, bottom) => {
    const x = scale(low, high, MARGIN.left, width - MARGIN.right);
    const y = scale(0, most, bottom, top);
    drawValueAxis(svg, width, y, ticks(0, most, 4).values);
    for (const {value, label} of labels(width / 70)) add(svg, "text", {x: x(value), y: bottom + 18, "text-anchor": "middle"}, label);
    for (const {start, end, calls, neverReached, mean, p95} of bars.filter(bar => bar.direction === side)) {
      const story = `${counted(calls, "call")}: mean ${minutes(mean)}, 95th percentile ${minutes(p95)}, ${count(neverReached)} never reached`;
      if (neverReached > 0) add(add(svg, "text", {class: "missed", x: (x(start) + x(end)) / 2, y: top + 4, "text-anchor": "middle"}, "×"), "title", {}, story);
      if (mean === null) continue;
      add(add(svg, "rect", {class: "solid request faint", x: x(start), y: y(mean), width: Math.max(1, x(end) - x(start) - 1), height: y(0) - y(mean)}), "title", {}, story);
      add(svg, "line", {class: "stroke moved bold", x1: x(start), x2: x(end) - 1, y1: y(p95), y2: y(p95)});
    }
    if (target !== null) add(svg, "line", {class: "stroke target dashed", x1: x(low), x2: x(high), y1: y(target), y2: y(target)});
  });
}

function drawResponses({lateness: {byHour, byPosition}, calls}) {
  const hours = wanted => ticks(0, 24, wanted, [3, 6, 12]).values.map(value => ({value, label: `${value}:00`}));
  drawResponseBars(byId("by-hour"), byHour, 0, 24, hours, calls.withinMinutes);
  const [low, high] = [Math.min(...byPosition.map(bar => bar.start)), Math.max(...byPosition.map(bar => bar.end))];
  drawResponseBars(byId("by-position"), byPosition, low, high, wanted => marks(low, high, wanted, data.axis), calls.withinMinutes);
}
