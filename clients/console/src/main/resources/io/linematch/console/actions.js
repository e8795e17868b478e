// The forms and buttons that send events, and the job's answers to them.
import {call} from "./api.js";
import {byId, html, linkTo, place, show} from "./dom.js";
import {shown} from "./line.js";
import {distance, time, words} from "./spelling.js";

const KINDS = {
  bounded: {policy: "bounded"},
  recourse: {policy: "recourse"},
  diary: {policy: "bounded", positions: "times", clock: "received"},
  fleet: {policy: "soonest", clock: "received", speed: 60},
};

let isBusy = false;

// An event whose outcome is not known keeps its dedupeId, so that sending it again cannot apply it twice.
const unsettled = new Map();
let last;

export function listenForActions() {
  document.addEventListener("click", ({target, detail}) => {
    const event = target.closest("[data-send]")?.dataset.send;
    // By its second click, a double click may be on another button.
    if (event && detail < 2) send({line: place().line, ...JSON.parse(event)});
    if (target.closest("[data-dismiss]")) dismiss();
  });
  for (const form of document.querySelectorAll("form[data-event]")) {
    form.addEventListener("submit", async submitted => {
      submitted.preventDefault();
      const event = eventOf(form);
      if (!await send(event)) return;
      form.reset();
      if (event.type === "open") location.hash = linkTo({line: event.line});
    });
  }
  const opening = byId("opening").querySelector("form");
  opening.addEventListener("change", () => showFields(opening, [opening.elements.kind.value]));
  opening.addEventListener("reset", () => showFields(opening, []));
  showFields(opening, []);
}

function showFields(parent, kinds) {
  for (const label of parent.querySelectorAll("[data-kind]")) label.hidden = !kinds.includes(label.dataset.kind);
}

export function fitForms(line) {
  showFields(byId("line"), line.kind === "fleet" ? ["fleet", line.settings.road] : ["places"]);
  for (const input of byId("line").querySelectorAll("[name=position]")) {
    const type = line.kind === "diary" ? "datetime-local" : "number";
    if (input.type !== type) Object.assign(input, {type, step: line.kind === "diary" ? 60 : "any"});
    show(input.previousElementSibling, line.kind === "diary" ? "Time" : "Position");
  }
}

// A click on the picture proposes that place for a new request.
export function propose(value) {
  const {elements} = document.querySelector("form[data-event=request]");
  const local = seconds => new Date(1000 * seconds - 60000 * new Date(1000 * seconds).getTimezoneOffset()).toISOString().slice(0, 16);
  const unit = Math.floor(Math.log10((shown.stretch[1] - shown.stretch[0]) / 100));
  elements.position.value = shown.line.kind === "diary" ? local(Math.round(value / 300) * 300) : value.toFixed(Math.min(15, Math.max(0, -unit)));
}

function eventOf(form) {
  const event = {type: form.dataset.event, line: place().line, id: form.dataset.event === "assign" ? place().request : undefined};
  for (const input of form.elements) {
    if (!input.name || input.value === "" || input.closest("[hidden]")) continue;
    event[input.name] = input.type === "number" ? Number(input.value) : input.type === "datetime-local" ? new Date(input.value).toISOString() : input.value;
  }
  const {kind, ...rest} = event;
  return {...KINDS[kind], ...rest};
}

// Returns whether the job has the event.
async function send(event) {
  if (isBusy) return false;
  const key = JSON.stringify(event);
  const dedupeId = unsettled.get(key) ?? [...crypto.getRandomValues(new Uint32Array(4))].map(part => part.toString(36)).join("");
  const needsTime = event.type === "request" && shown.line.kind === "diary" && shown.line.settings.clock !== "received";
  unsettled.set(key, dedupeId);
  setBusy(true);
  last = undefined;
  tell("", "Sending…", "The job has not answered yet.");
  const {body: receipt} = await call("api/events", {method: "POST", body: {...event, dedupeId, time: needsTime ? Date.now() : undefined}, seconds: 15})
    .catch(() => ({body: {status: "pending"}}));
  setBusy(false);
  if (["pending", "unavailable"].includes(receipt.status)) {
    tell("bad", "No answer yet.", "It may or may not have been done. Send it again to find out: it will not be done twice.");
    return false;
  }
  if (receipt.error || receipt.status === "rejected") {
    if (!receipt.error) unsettled.delete(key);
    tell("bad", receipt.error ? "Not sent." : `Rejected (${words(receipt.code)}).`, receipt.error ?? receipt.message);
    return false;
  }
  unsettled.delete(key);
  last = {event, receipt};
  showAnswer();
  return true;
}

function setBusy(busy) {
  isBusy = busy;
  document.body.classList.toggle("busy", busy);
}

// The receipt says where the request stands. Who else has moved shows once the line has that step.
export function showAnswer() {
  if (!last) return;
  const {event, receipt} = last;
  const line = shown.line?.line === event.line ? shown.line : undefined;
  const others = (line?.moves ?? []).filter(move => receipt.status === "applied" && move.step === receipt.step && move.request !== receipt.request);
  last.others = others.length ? others : last.others ?? [];
  const standing = {
    assigned: () => `${receipt.request} has ${receipt.server}${receipt.eta ? `, due ${time(receipt.eta)}` : line ? `, ${distance(line, receipt.distance)} away` : ""}.`,
    waiting: () => `${receipt.request} waits: ${words(receipt.reason)}.`,
    absent: () => `${receipt.request} has left the line.`,
  }[receipt.standing]?.() ?? (event.type === "open" ? `${event.line} is open.` : `${event.id} is ${event.capacity === 0 ? "paused" : "on the line"}.`);
  tell("good", {applied: "Done.", retry: "Already done.", ignored: "Ignored."}[receipt.status], standing, last.others.slice(0, 5).map(move => html("p", {}, move.why)),
    last.others.length > 5 && html("p", {}, "More are under Latest changes."));
}

function tell(tone, heading, text, ...more) {
  byId("answer").dataset.tone = tone;
  show(byId("answer"), html("div", {}, html("p", {}, html("b", {}, heading), ` ${text}`), more), html("button", {type: "button", "data-dismiss": "", "aria-label": "Dismiss"}, "×"));
}

export function dismiss() {
  last = undefined;
  show(byId("answer"));
}
