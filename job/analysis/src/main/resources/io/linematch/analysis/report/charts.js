// The charts: totals over time, demand along the line, and policies side by side.
const asPoint = ([, step, cost, optimum, moves, waiting, clock]) => ({step, cost, optimum, moves, waiting, clock});
const asBin = ([start, requests, distance, waits]) => ({start, requests, distance, waits});

// Draws against time if the events have one, and else against steps. Returns a function that moves the cursor to a frame.
function drawOverTime(svg, line, drawAxis, series) {
  const height = 200;
  const width = clear(svg, height);
  const points = [...line.points, line.last].map(asPoint);
  const top = Math.max(...points.flatMap(point => series.map(([field]) => point[field]))) || 1;
  const timed = points.every((point, i) => point.clock !== null && point.clock >= points[Math.max(0, i - 1)].clock) && points.at(-1).clock > points[0].clock;
  const when = point => timed ? point.clock : point.step;
  const [first, last] = [when(points[0]), when(points.at(-1))];
  const x = scale(first, last, MARGIN.left, width - MARGIN.right);
  const y = scale(0, top, height - MARGIN.bottom, MARGIN.top);
  drawAxis(svg, width, y, 0, top, 4);
  add(svg, "text", {x: 0, y: height - 6}, timed ? "time" : "step");
  for (const {value, label} of marks(first, last, width / 100, timed ? data.clock : "NUMBER")) {
    if (timed || Number.isInteger(value)) add(svg, "text", {x: x(value), y: height - 6, "text-anchor": "middle"}, label);
  }
  for (const [field, style] of series) {
    add(svg, "polyline", {class: `stroke ${style}`, points: points.map(point => `${x(when(point))},${y(point[field])}`).join(" ")});
  }
  const cursor = add(svg, "line", {class: "cursor", y1: MARGIN.top, y2: height - MARGIN.bottom});
  return frame => ["x1", "x2"].forEach(end => cursor.setAttribute(end, x(Math.max(first, when(frame)))));
}

// The few bins where requests waited most often or, if none waited, travelled furthest in all.
function findShortage(line) {
  const bins = line.bins.map(asBin);
  const field = bins.some(bin => bin.waits > 0) ? "waits" : "distance";
  let worst = null;
  for (const {start} of bins) {
    const inside = bins.filter(bin => bin.start >= start && bin.start < start + 3.5 * line.binWidth);
    const sum = name => inside.reduce((total, bin) => total + bin[name], 0);
    const stretch = {start, end: inside.at(-1).start + line.binWidth, requests: sum("requests"), distance: sum("distance"), waits: sum("waits")};
    if (stretch[field] > (worst?.[field] ?? 0)) worst = stretch;
  }
  return worst;
}

function drawDemand(svg, line) {
  const height = 120;
  const width = clear(svg, height);
  const bins = line.bins.map(asBin).filter(bin => bin.requests > 0);
  const top = Math.max(0, ...bins.map(bin => bin.distance / bin.requests)) || 1;
  const y = scale(0, top, height - MARGIN.bottom, MARGIN.top + 8);
  drawDistanceAxis(svg, width, y, 0, top, 3);
  const x = drawPositionAxis(svg, line, width, y(0), height - 6);
  const shortage = findShortage(line);
  for (const bin of bins) {
    const mean = bin.distance / bin.requests;
    const isShort = shortage && bin.start >= shortage.start && bin.start < shortage.end;
    const barWidth = Math.max(1, x(bin.start + line.binWidth) - x(bin.start) - 1);
    const bar = add(svg, "rect", {class: isShort ? "solid waiting" : "solid request faint", x: x(bin.start), y: y(mean), width: barWidth, height: y(0) - y(mean)});
    add(bar, "title", {}, `${counted(bin.requests, "request")}, ${distance(mean)} on average, ${counted(bin.waits, "wait")}`);
    if (bin.waits > 0) add(svg, "circle", {class: "stroke waiting", cx: x(bin.start) + barWidth / 2, cy: y(mean) - 6, r: 3});
  }
}

function drawPolicies(svg, runs) {
  const height = 340;
  const width = clear(svg, height);
  const means = runs.map(run => run.experience.meanDistance);
  const [least, most] = [Math.min(...means), Math.max(...means)];
  const margin = (most - least) / 10 || most / 10 || 1;
  const [low, high] = [Math.max(0, least - margin), most + margin];
  const y = scale(low, high, height - 44, MARGIN.top);
  const mostMoves = Math.max(0.1, ...runs.map(run => run.movesPerRequest));
  const x = scale(0, mostMoves, MARGIN.left + 10, width - 130);
  drawDistanceAxis(svg, width, y, low, high, 5);
  for (const value of ticks(0, mostMoves, width / 90).values) {
    add(svg, "text", {x: x(value), y: height - 24, "text-anchor": "middle"}, amount(value));
  }
  add(svg, "text", {x: width / 2, y: height - 5, "text-anchor": "middle"}, "moves per request");
  const dots = runs.map(run => ({run, cx: x(run.movesPerRequest), cy: y(run.experience.meanDistance)}));
  for (const {run, cx, cy} of dots) add(svg, "circle", {class: run.policy.startsWith("-") ? "solid moved" : "solid request", cx, cy, r: 5});
  // Each label takes the nearest row in which it covers no dot and no other label.
  const taken = dots.map(({cx, cy}) => ({from: cx - 6, to: cx + 6, y: cy + 4}));
  for (const {run, cx, cy} of dots) {
    const length = 7 * run.policy.length;
    const from = Math.max(MARGIN.left, Math.min(cx + 10, width - length));
    const rows = Array.from({length: 50}, (unused, i) => cy + 4 + 13 * (i % 2 ? (i + 1) / 2 : -i / 2)).filter(row => row > 10 && row < height - 38);
    const row = rows.find(each => taken.every(other => other.to < from || other.from > from + length || Math.abs(other.y - each) >= 12.5)) ?? cy + 4;
    taken.push({from, to: from + length, y: row});
    add(svg, "line", {class: "cursor", x1: cx, y1: cy, x2: Math.max(from, Math.min(cx, from + length)) - 1, y2: row - 4});
    add(svg, "text", {class: "name", x: from, y: row}, run.policy);
  }
}
