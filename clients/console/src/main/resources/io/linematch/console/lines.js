// The list of all lines.
import {call} from "./api.js";
import {byId, html, linkTo, show} from "./dom.js";
import {count, distance, nouns, words} from "./spelling.js";

const MOST = 200;
const KINDS = {diary: "A diary", fleet: "A fleet", plain: "A line"};

export const figure = (name, value) => html("div", {}, html("b", {}, value), name);
export const tag = type => html("span", {class: "tag"}, `⚠ ${words(type)}`);

export async function loadLines({search = ""}) {
  const {body, headers} = await call(`api/lines?${new URLSearchParams({search, limit: MOST})}`);
  const total = Number(headers.get("X-Total-Count"));
  return () => {
    if (document.activeElement !== byId("search")) byId("search").value = search;
    show(byId("line-list"), body.map(row),
      !total && html("p", {class: "card quiet"}, search ? "No open line has that in its name." : "No line is open yet."),
      total > MOST && html("p", {class: "card quiet"}, `These are the first ${MOST} of ${count(total)}. Search for the others.`));
  };
}

function row(line) {
  const [server, request] = nouns(line);
  return html("a", {class: "card", "data-key": line.line, href: linkTo({line: line.line})},
    html("div", {}, html("h2", {}, line.line), html("p", {class: "quiet"}, line.alertTypes.map(tag), `${KINDS[line.kind]} under ${line.policy}`)),
    html("div", {class: "figures"}, figure(`${server}s`, count(line.servers)), figure(`${request}s`, count(line.requests)), figure("waiting", count(line.waiting)),
      figure("cost", distance(line, line.cost)), figure("optimum", distance(line, line.optimum))));
}
