// The picture of the line at one step, and the words that go with it.
const REASONS = {
  settled: "caught up with the near-optimal matching",
  frozen: "its own edge became negligible",
  thawed: "its own edge began to matter",
  detour: "made way for a frozen request",
  augmented: "made room for the new request",
  chained: "passed its server on towards the new request",
  repair: "brought the cost back within its bound",
  retired: "its server left",
  expired: "its releaseAt came",
  diverted: "an arrival gained more from its server",
  gave_up: "its giveUpAt came while it waited",
  no_servers: "there is no server",
  out_of_reach: "every free server is too far away",
  all_busy: "every server is busy",
  preempted: "a higher priority took its place",
  displaced: "its server had no room for it any more",
  pinned: "a dispatcher's override",
  served: "its slot was over",
};
const MOST_LABELLED_SERVERS_PER_PIXEL = 1 / 70;

// Groups a line's logged changes by step.
function framesOf(line) {
  const frames = [];
  for (const [key, step, id, position, type, server, serverPosition, reason, cost, optimum, priority, pinned, clock] of line.changes) {
    if (frames.at(-1)?.step !== step) frames.push({step, cost, optimum, clock, changes: []});
    frames.at(-1).changes.push({key, id, position, type, server, serverPosition, reason, priority, pinned});
  }
  if (frames.length === 0 || frames.at(-1).step < asPoint(line.last).step) frames.push({...asPoint(line.last), changes: []});
  return frames;
}

// Returns the requests present after a frame, and how those that it changed stood before.
function replay(frames, index) {
  const present = new Map();
  const before = new Map();
  frames.slice(0, index + 1).forEach((frame, i) => {
    for (const change of frame.changes) {
      if (i === index && !before.has(change.key)) before.set(change.key, present.get(change.key));
      if (change.type === "released") present.delete(change.key);
      else present.set(change.key, change);
    }
  });
  return {present, before};
}

function serversAt(line, step) {
  const servers = new Map();
  for (const [key, since, id, position, capacity, present] of line.servers) {
    if (since > step) break;
    if (present) servers.set(key, {id, position, capacity});
    else servers.delete(key);
  }
  return [...servers.values()];
}

function drawLine(svg, line, frames, index) {
  const height = 230;
  const baseline = height - 58;
  const width = clear(svg, height);
  const x = drawPositionAxis(svg, line, width, baseline, height - 6);
  const {present, before} = replay(frames, index);
  const radius = present.size > 150 ? 2.2 : 4;
  const arc = (request, style) => {
    if (request?.serverPosition == null) return;
    const [from, to] = [x(request.position), x(request.serverPosition)];
    const rise = Math.min(2 * baseline - 40, 20 + 17 * Math.sqrt(Math.abs(to - from)));
    add(svg, "path", {class: `stroke ${style}`, d: `M${from},${baseline}Q${(from + to) / 2},${baseline - rise} ${to},${baseline}`});
  };
  const draw = (request, colour, changed) => {
    arc(request, `${colour} ${changed ? "bold" : "faint"}`);
    const style = request.type === "waiting" ? "stroke bold waiting" : `solid ${colour}`;
    const dot = add(svg, "circle", {class: style, cx: x(request.position), cy: baseline, r: changed ? 6 : radius});
    if (request.pinned) add(svg, "rect", {class: "stroke request", x: x(request.position) - 7, y: baseline - 7, width: 14, height: 14});
    if (request.priority > 0) add(svg, "text", {class: "name", x: x(request.position), y: baseline - 10, "text-anchor": "middle"}, "!");
    add(dot, "title", {}, request.server === null ? `${request.id} waits` : `${request.id} on ${request.server}`);
  };
  drawServers(svg, serversAt(line, index === frames.length - 1 ? Infinity : frames[index].step), x, baseline, width);
  for (const request of present.values()) if (!before.has(request.key)) draw(request, "request", false);
  for (const change of frames[index].changes) {
    arc(before.get(change.key), `dashed ${change.type === "released" ? "server faint" : "moved"}`);
    if (change.type !== "released") draw(change, change.type === "reassigned" ? "moved" : "arrived", true);
  }
  return before;
}

function drawServers(svg, servers, x, baseline, width) {
  const size = servers.length > width / 12 ? 3 : 11;
  const labelled = servers.length <= width * MOST_LABELLED_SERVERS_PER_PIXEL;
  let labelledUpTo = -Infinity;
  for (const server of servers.sort((a, b) => a.position - b.position)) {
    const at = x(server.position);
    const box = add(svg, "rect", {class: "solid server", x: at - size / 2, y: baseline + 3, width: size, height: 11});
    add(box, "title", {}, `${server.id}, capacity ${count(server.capacity)}`);
    const label = server.id.slice(0, 12) + (server.capacity !== 1 ? ` ×${amount(server.capacity)}` : "");
    if (labelled && at - label.length * 3.5 > labelledUpTo) {
      add(svg, "text", {class: "name", x: Math.min(at, width - label.length * 3.5), y: baseline + 29, "text-anchor": "middle"}, label);
      labelledUpTo = at + label.length * 3.5;
    }
  }
}

function tellStory(story, frame, before, stride) {
  story.replaceChildren();
  const time = typeof frame.clock !== "number" ? "" : `, at ${place(frame.clock, data.clock !== "NUMBER" ? 60 : 1e-3, data.clock)}`;
  add(add(story, "p"), "strong", {}, `Step ${count(frame.step)}${time}: cost ${distance(frame.cost, 9)}, optimum ${distance(frame.optimum, 9)}`);
  if (stride > 1) add(story, "p", {class: "quiet"}, `Only 1 in ${count(stride)} requests is listed, so this step may have moved others too.`);
  for (const change of frame.changes) {
    const why = change.reason ? ` (${change.reason}: ${REASONS[change.reason] ?? "see the manual"})` : "";
    const [style, text] = {
      assigned: ["arrived", `is assigned to ${change.server}${why}`],
      reassigned: ["moved", `moves from ${before.get(change.key)?.server} to ${change.server}${why}`],
      waiting: ["waiting", `waits for a server${why}`],
      released: ["quiet", `is released${why}`],
      updated: ["quiet", change.server ? `changes, and stays on ${change.server}` : "changes, and still waits"],
      pinned: ["quiet", `is pinned to ${change.server}`],
      unpinned: ["quiet", "may move again"],
    }[change.type];
    add(story, "p", {class: style}, `${change.id}${change.priority !== 0 ? ` (priority ${change.priority})` : ""} ${text}`);
  }
}
