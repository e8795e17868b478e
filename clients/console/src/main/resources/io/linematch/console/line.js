// One line: its figures, its picture, its lists, and the request that is chosen.
import {call, pathOf} from "./api.js";
import {adjustPlace, byId, html, linkTo, place, show} from "./dom.js";
import {figure, tag} from "./lines.js";
import {draw, extent} from "./picture.js";
import {capital, count, distance, duration, nouns, position, time, words} from "./spelling.js";

const MOST_DRAWN = 300;
const FRESH_MILLIS = 12000;

// What is on the screen: the line, the stretch that is drawn, and the position at each pixel.
export const shown = {};

// When the page first saw each change. Those that were there when it opened are not news.
let seen = new Map();

export async function loadLine({line: name, request: id, from, to}) {
  const query = new URLSearchParams({limit: MOST_DRAWN, wait: false, ...(from !== undefined && {from, to})});
  const [line, request] = await Promise.all([call(`${pathOf(name)}?${query}`),
    id !== undefined && call(`${pathOf(name)}/requests/${encodeURIComponent(id)}?wait=false`)]);
  return () => {
    if (line.status === 400) return adjustPlace({from: undefined, to: undefined});
    show(byId("line-name"), name);
    byId("missing").hidden = line.status === 200;
    byId("present").hidden = line.status !== 200;
    if (line.status === 200) showLine(line.body, id, request.body, from === undefined ? extent(line.body) : [Number(from), Number(to)]);
    else show(byId("figures"));
  };
}

function showLine(line, id, request, stretch) {
  const [serverNoun, requestNoun] = nouns(line);
  const keyOf = move => `${move.region} ${move.seq} ${move.time}`;
  seen = new Map(line.moves.map(move => [keyOf(move), seen.get(keyOf(move)) ?? (shown.line?.line === line.line ? Date.now() : 0)]));
  const fresh = line.moves.filter(move => move.from && move.type !== "released" && Date.now() - seen.get(keyOf(move)) < FRESH_MILLIS);
  Object.assign(shown, {line, stretch, positionAt: draw(byId("picture"), line, stretch, id, new Map(fresh.map(move => [move.request, move.from]).reverse()))});

  show(byId("figures"), figure("policy", line.policy), figure(`${serverNoun}s`, count(line.serverCount)), figure(`${requestNoun}s`, count(line.requestCount)),
    figure("waiting", count(line.waiting)), figure("cost", distance(line, line.cost)), figure("optimum", distance(line, line.optimum)));
  const isFleet = line.kind === "fleet";
  show(byId("legend"), [["server", isFleet ? "▷ free crew" : `□ ${serverNoun} with room`], ["server", isFleet ? "▶ busy" : "■ full"], line.kind === "diary" && ["closed", "☒ closed"],
    ["request", `● ${requestNoun}`], ["pinned", isFleet ? "◆ reached" : "◆ pinned"], ["waiting", "○ waiting"], ["moved", "━ just moved, ┅ from"]]
    .filter(Boolean).map(([kind, text]) => html("span", {class: kind}, text)));
  list("alerts", "Alerts", line.alertCount, "Nothing needs attention.",
    line.alerts.map(alert => html("li", {}, tag(alert.type), html("span", {}, alert.request ? link(alert.request, alert.message) : alert.message))));
  list("queue", "Waiting", line.waiting, "Nobody is waiting.", line.queue.map(waiting => html("li", {"data-key": waiting.request},
    html("span", {}, link(waiting.request), ` has waited ${duration((line.now - waiting.since) / 1000)}: ${waiting.why}.`))));
  list("moves", "Latest changes", 0, "Nothing has happened lately.", line.moves.map(move =>
    html("li", {"data-key": keyOf(move), class: move.type === "reassigned" ? "moved" : undefined}, html("time", {}, time(move.time, true)), html("span", {}, sentence(move)))));
  table("requests", `${capital(requestNoun)}s`, line.requests, line.requestCount, ["Name", line.kind === "diary" ? "Wanted" : "At", "Standing"],
    each => [each.request, link(each.request), position(line, each.position), standing(line, each)]);
  table("servers", `${capital(serverNoun)}s`, line.servers, line.serverCount, ["Name", line.kind === "diary" ? "Starts" : "At", "State", ""],
    each => [each.server, each.server, position(line, each.position), state(line, each), !each.closed && pauseButton(each)]);
  show(byId("server-names"), line.servers.map(server => html("option", {value: server.server})));
  showRequest(line, id, request);
}

const link = (request, text = request) => html("a", {href: linkTo({...place(), request})}, text);
const sentence = move => move.request ? [link(move.request), move.why.slice(move.request.length)] : move.why;
const button = (text, event, label) => html("button", {type: "button", class: "writes", "data-send": JSON.stringify(event), "aria-label": label}, text);

function list(id, title, total, none, items) {
  show(byId(id), html("h2", {}, title, total > 0 && ` (${total > items.length ? `the first ${items.length} of ` : ""}${count(total)})`),
    items.length ? html("ul", {class: "scroll", tabindex: 0, "aria-label": title}, items) : html("p", {class: "quiet"}, none));
}

function table(id, title, items, total, headings, cells) {
  show(byId(id), html("h2", {}, title, items.length < total && ` (${count(items.length)} of ${count(total)}; zoom or pan for the others)`),
    !items.length ? html("p", {class: "quiet"}, "None.") : html("div", {class: "scroll"}, html("table", {}, html("tr", {}, headings.map(text => html("th", {scope: "col"}, text))),
      items.map(cells).map(([key, ...row]) => html("tr", {"data-key": key}, row.map(cell => html("td", {}, cell)))))));
}

function standing(line, request) {
  if (!request.server) return `waits: ${request.why}`;
  if (line.kind !== "fleet") return `has ${request.server}, ${distance(line, request.distance)} away${request.pinned ? ", pinned" : ""}`;
  return request.pinned ? `reached by ${request.server}` : `${request.server} is coming${request.eta ? `, due ${time(request.eta)}` : ""}${request.held ? ", held" : ""}`;
}

function state(line, server) {
  if (line.kind !== "fleet") return server.closed ? "closed" : server.capacity === 0 ? "paused" : `${server.load} of ${server.capacity} taken`;
  const doing = {go: `going to ${server.call}`, at_work: `at work on ${server.call}`, stand_by: "going to stand by"}[server.activity];
  return `${doing ?? words(server.activity)}${server.skills.length ? ` (${server.skills.join(", ")})` : ""}`;
}

// A pause sets the capacity to 0, so the page remembers what to go back to, and says what it will send.
function pauseButton({server, capacity}) {
  const key = JSON.stringify([shown.line.line, server]);
  if (capacity > 1) sessionStorage.setItem(key, capacity);
  else if (capacity === 1) sessionStorage.removeItem(key);
  const back = Number(sessionStorage.getItem(key) ?? 1);
  const text = capacity > 0 ? "Pause" : shown.line.kind === "fleet" ? "Resume" : `Resume with ${back}`;
  return button(text, {type: "update_server", id: server, capacity: capacity > 0 ? 0 : back}, `${text}: ${server}`);
}

function showRequest(line, id, request) {
  byId("chosen").hidden = id === undefined;
  if (id === undefined) return;
  const isHere = request.standing !== undefined && request.standing !== "absent";
  const isFleet = line.kind === "fleet";
  byId("assigning").hidden = !isHere;
  show(byId("request"), html("div", {class: "bar"}, html("h2", {}, id), html("a", {href: linkTo({...place(), request: undefined})}, "Close")),
    html("p", {}, isHere ? `${line.kind === "diary" ? "Wanted" : "At"} ${position(line, request.position)}; ${standing(line, request)}.` : "It is not on this line now."),
    isHere && html("div", {class: "buttons writes"},
      request.server && !request.pinned && button(isFleet ? "Pin: the crew has arrived" : "Pin", {type: "pin", id}),
      (request.pinned || request.held) && button("Unpin", {type: "unpin", id}),
      button(isFleet && request.pinned ? "Release: the work is done" : `Cancel the ${nouns(line)[1]}`, {type: "release", id})),
    html("ol", {class: "scroll"}, (request.history ?? []).map(move => html("li", {}, html("time", {}, time(move.time, true)), html("span", {}, move.why)))),
    isHere && !request.history.some(move => !move.from) && html("p", {class: "quiet"}, "Its earlier changes are no longer kept."));
}

export function zoom(how, centre) {
  const [low, high] = shown.stretch;
  const [size, shift] = {in: [0.5, 0], out: [2, 0], left: [1, -0.4], right: [1, 0.4], all: [Infinity, 0]}[how];
  const [first, last] = extent(shown.line);
  const span = Math.max(size * (high - low), 10 * shown.line.settings.resolution, Math.abs(high) / 1e12);
  const middle = (centre ?? (low + high) / 2) + shift * span;
  const from = Math.max(first, Math.min(last - span, middle - span / 2));
  shown.stretch = span >= last - first ? [first, last] : [from, from + span];
  adjustPlace(span >= last - first ? {from: undefined, to: undefined} : {from, to: from + span});
}
