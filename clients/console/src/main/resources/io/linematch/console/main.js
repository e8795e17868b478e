// Keeps the page up to date, and says so when it is not.
import {dismiss, fitForms, listenForActions, propose, showAnswer} from "./actions.js";
import {call, follow} from "./api.js";
import {adjustPlace, byId, linkTo, place, show} from "./dom.js";
import {loadLine, shown, zoom} from "./line.js";
import {loadLines} from "./lines.js";
import {time} from "./spelling.js";

const EVERY_MILLIS = 2000;
const STALE_MILLIS = 7000;

let liveAt;
let isLoading = false;
let isDue = false;
let mayHaveFocus = false;

function showView(name) {
  for (const main of document.querySelectorAll("main")) main.hidden = main.id !== name;
}

function setTrouble(what) {
  liveAt = what ? liveAt : Date.now();
  document.body.classList.toggle("stale", Boolean(what));
  byId("lost").hidden = !what;
  show(byId("lost"), what && `⚠ ${what} ${liveAt ? `This picture is from ${time(liveAt, true)}.` : "This picture may be old."} It will catch up by itself.`);
  show(byId("live"), what ? "○ Not live" : "● Live");
}

async function load() {
  const where = place();
  const {status, body} = await call("api/status");
  if (status === 401) {
    setTrouble();
    show(byId("live"));
    byId("sign-out").hidden = true;
    follow();
    return showView("sign-in");
  }
  if (status !== 200) throw new Error(body.error);
  const render = await (where.line === undefined ? loadLines(where) : loadLine(where));
  if (linkTo(where) !== linkTo(place())) return;
  document.body.classList.toggle("read-only", !body.mayWrite);
  byId("sign-out").hidden = !body.signedIn;
  document.title = where.line === undefined ? "linematch" : `${where.line} · linematch`;
  showView(where.line === undefined ? "lines" : "line");
  render();
  if (shown.line) fitForms(shown.line);
  showAnswer();
  follow(byId("present").hidden ? undefined : where.line, refresh);
  setTrouble(!body.kafka ? "The console has lost Kafka." : !body.job ? "The job is not answering." : body.unreadable > 0 && "The console cannot read all of the job's output.");
  if (mayHaveFocus) (where.request === undefined ? document.querySelector("main:not([hidden]) h1") : byId("chosen")).focus();
  mayHaveFocus = false;
}

// One load at a time, and one more if anything has happened meanwhile.
async function refresh() {
  isDue = isLoading;
  if (isLoading) return;
  isLoading = true;
  await load().catch(failure => {
    setTrouble("The page has lost the console.");
    console.warn(failure);
  });
  isLoading = false;
  if (isDue) refresh();
}

// A page that has been asleep must not pass for live while it loads.
function keepUp() {
  if (Date.now() - liveAt > STALE_MILLIS && byId("lost").hidden) setTrouble("The page has heard nothing from the console lately.");
  if (document.hidden) follow();
  else refresh();
}

let before = place();
addEventListener("hashchange", () => {
  const now = place();
  mayHaveFocus ||= now.line !== before.line || now.request !== before.request;
  if (now.line !== before.line) {
    dismiss();
    showView();
    shown.line = undefined;
    byId("line").querySelectorAll("form").forEach(form => form.reset());
  }
  before = now;
  refresh();
});
addEventListener("resize", refresh);
document.addEventListener("visibilitychange", keepUp);
byId("search").addEventListener("input", ({target}) => adjustPlace({search: target.value}));
document.querySelectorAll("[data-zoom]").forEach(button => button.addEventListener("click", () => zoom(button.dataset.zoom)));

const positionOf = pointer => shown.positionAt(pointer.clientX - byId("picture").getBoundingClientRect().left);
byId("picture").addEventListener("dblclick", pointer => zoom("in", positionOf(pointer)));
byId("picture").addEventListener("click", pointer => {
  const request = pointer.target.closest("[data-request]")?.dataset.request;
  if (request === undefined) propose(positionOf(pointer));
  else location.hash = linkTo({...place(), request});
});

byId("sign-in").querySelector("form").addEventListener("submit", async submitted => {
  submitted.preventDefault();
  const form = submitted.target;
  const {body} = await call("api/session", {method: "POST", body: {token: form.elements.token.value}}).catch(() => ({body: {error: "the console does not answer"}}));
  show(form.querySelector("p"), body.error && `Not signed in: ${body.error}.`);
  if (!body.error) form.reset();
  refresh();
});
byId("sign-out").addEventListener("click", () => call("api/session", {method: "DELETE"}).finally(() => location.reload()));

listenForActions();
setInterval(keepUp, EVERY_MILLIS);
refresh();
