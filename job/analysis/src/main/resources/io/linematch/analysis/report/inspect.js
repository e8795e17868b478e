// Steps through a line, with M*, M′ and the output one above the other.
const PANEL = 128;
const REASONS = {
  settled: "the arrival opened a new level, so this recourse step gives it its server in M*",
  frozen: "its edge of M′ has fallen below OPT / i², so it is frozen on that edge",
  thawed: "its edge of M′ has passed OPT / i, so it is no longer frozen",
  detour: "its detour round the frozen requests now ends there",
  augmented: "it lay on the arrival's augmenting path",
};
const asRequest = ([id, position, server, offline, online, frozen, active]) => ({id, position, server, offline, online, frozen, active});
const slider = byId("step");
const framesShown = () => data.lines[byId("line").selectedIndex].frames;
const serversIn = (frames, index) => new Map(Object.entries(frames.slice(0, index + 1).findLast(frame => frame.servers).servers));

function drawMatchings(svg, frames, index) {
  const frame = frames[index];
  const servers = serversIn(frames, index);
  const requests = frame.requests.map(asRequest);
  const before = new Map((frame.moves.length ? frames[index - 1]?.requests ?? [] : frame.requests).map(asRequest).map(request => [request.id, request]));
  const panels = [["offline", "M*, offline", frame.offlineCost], ["online", "M′, online", frame.onlineCost], ["server", "The output", frame.cost]].filter(([, , cost]) => cost !== null);
  const width = clear(svg, PANEL * panels.length + 80);
  const places = [...servers.values(), ...frames.at(-1).requests.map(([, position]) => position), ...requests.map(request => request.position)];
  const [low, high] = [Math.min(...places), Math.max(...places)];
  const x = scale(low, high, 20, width - 20);
  const size = Math.max(1.5, Math.min(5, width / servers.size / 4));
  panels.forEach(([field, title, cost], panel) => {
    const [top, serverY, requestY] = [0, 40, 98].map(offset => panel * PANEL + offset);
    add(svg, "text", {class: "name", x: 0, y: top + 13, "font-weight": 650}, `${title}: cost ${distance(cost, 6)}`);
    const edge = (request, style) => servers.has(request[field])
      && add(svg, "line", {class: `stroke ${style}`, x1: x(request.position), y1: requestY, x2: x(servers.get(request[field])), y2: serverY});
    const label = labeller(svg);
    for (const request of requests) {
      const old = before.get(request.id);
      const hasChanged = old && old[field] !== request[field];
      const colour = !old ? "arrived" : hasChanged ? "moved" : request.frozen ? "waiting" : "request";
      if (hasChanged) edge(old, "moved dashed");
      edge(request, `${colour} ${!old || hasChanged ? "bold" : "faint"}`);
      drawRequest(svg, request, x(request.position), requestY, size, colour);
    }
    // The names that the step is about get their room first.
    const isNews = request => before.get(request.id)?.[field] !== request[field];
    for (const request of [...requests.filter(isNews), ...requests.filter(each => !isNews(each))]) label(request.id, x(request.position), requestY + 18);
    for (const [id, position] of servers) {
      add(svg, "rect", {class: "solid server", x: x(position) - size, y: serverY - size, width: 2 * size, height: 2 * size});
      label(id, x(position), serverY - 9);
    }
  });
  drawIntervals(svg, frame.intervals, value => Math.max(0, Math.min(width, x(value))), PANEL * panels.length);
  for (const {value, label} of marks(low, high, width / 110, data.axis)) add(svg, "text", {x: x(value), y: PANEL * panels.length + 74, "text-anchor": "middle"}, label);
}

function drawRequest(svg, {frozen, active}, x, y, size, colour) {
  const r = size + 2;
  if (frozen) add(svg, "path", {class: "solid waiting", d: `M${x} ${y - r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`});
  else add(svg, "circle", {class: `${active ? "stroke bold" : "solid"} ${colour}`, cx: x, cy: y, r: size});
}

function drawIntervals(svg, intervals, x, top) {
  if (intervals.length > 0) add(svg, "text", {class: "name", x: 0, y: top + 13, "font-weight": 650}, "Aggregate intervals, with their levels");
  const label = labeller(svg);
  for (const {from, to, level} of intervals) {
    add(svg, "path", {class: "stroke request bold", d: `M${x(from)} ${top + 22}v8H${x(to)}v-8`});
    label(String(level), (x(from) + x(to)) / 2, top + 46);
  }
}

// Draws a text only where no earlier one is.
function labeller(svg) {
  const taken = [];
  return (name, x, y) => {
    const text = name.slice(0, 14);
    const half = 3.7 * text.length + 2;
    if (taken.some(other => other.y === y && Math.abs(other.x - x) < other.half + half)) return;
    taken.push({x, y, half});
    add(svg, "text", {x, y, "text-anchor": "middle"}, text);
  };
}

function tell(story, frame) {
  story.replaceChildren();
  add(add(story, "p"), "strong", {}, `Step ${count(frame.step)}, under ${frame.policy}: the output costs ${distance(frame.cost, 6)}, and the optimum ${distance(frame.optimum, 6)}.`);
  for (const {type, request, server, from, reason, policy} of frame.moves) {
    const why = reason ? ` (${reason}${REASONS[reason] ? `: ${REASONS[reason]}` : ""})` : "";
    const [style, text] = {
      assigned: ["arrived", `${request} gets ${server}${why}.`],
      reassigned: ["moved", `${request} moves from ${from} to ${server}${why}.`],
      waiting: ["waiting", `${request} waits${why}.`],
      released: ["quiet", `${request} leaves${why}.`],
      policy: ["waiting", `The policy ${policy} takes over, on ${reason}.`],
    }[type];
    add(story, "p", {class: style}, text);
  }
}

function fillRequests(table, frame) {
  table.replaceChildren();
  const rows = frame.requests.map(asRequest).map(each => [each.id, place(each.position, data.axis === "NUMBER" ? 1e-4 : 60), each.offline, each.online, each.server, each.frozen ? "frozen" : each.active ? "active" : ""]);
  [["Request", "Position", "M*", "M′", "Output", "State"], ...rows].forEach((cells, i) => {
    const row = add(table, "tr");
    cells.forEach((cell, column) => add(row, i === 0 || column === 0 ? "th" : "td", {}, cell ?? "–"));
  });
}

function showFrame(wanted = Number(slider.value)) {
  const frames = framesShown();
  const index = slider.value = Math.max(0, Math.min(frames.length - 1, wanted));
  slider.setAttribute("aria-valuetext", `step ${frames[index].step}`);
  tell(byId("story"), frames[index]);
  drawMatchings(byId("matchings"), frames, index);
  fillRequests(byId("requests"), frames[index]);
}

const hasMove = frame => frame.moves.some(move => move.type === "reassigned");

function pickLine() {
  const frames = framesShown();
  slider.max = frames.length - 1;
  byId("stepping").hidden = frames.length === 1;
  byId("next-move").disabled = !frames.some(hasMove);
  byId("overview").textContent = frames.length === 1 ? "One state of the line" : `${counted(frames.length, "step")}, from the first arrival on`;
  showFrame(0);
}

for (const note of data.notes) add(byId("notes"), "p", {class: "waiting"}, `Note: ${note}.`);
for (const line of data.lines) add(byId("line"), "option", {}, line.name);
byId("detail").hidden = data.lines.length === 0;
if (data.lines.length > 0) {
  byId("line").addEventListener("change", pickLine);
  byId("back").addEventListener("click", () => showFrame(Number(slider.value) - 1));
  byId("next").addEventListener("click", () => showFrame(Number(slider.value) + 1));
  byId("next-move").addEventListener("click", () => {
    const next = framesShown().findIndex((frame, index) => index > Number(slider.value) && hasMove(frame));
    showFrame(next >= 0 ? next : framesShown().findIndex(hasMove));
  });
  slider.addEventListener("input", () => showFrame());
  keepDrawn(() => showFrame(), () => showFrame());
  pickLine();
}
