// Fills a fleet's page. Everything under the picker is of the selected line alone.
const percent = share => `${(Math.floor(1000 * share + 1e-9) / 10).toFixed(1)}%`;
const range = (interval, spell) => interval ? ` (${spell(interval.low)} to ${spell(interval.high)})` : "";
const meanText = calls => minutes(calls.meanMinutes) + range(calls.meanInterval, value => value.toFixed(1));
const shareText = calls => percent(calls.shareWithin) + range(calls.shareInterval, percent);
const leftOut = calls => calls.neverReached > 0 ? ` That leaves out ${counted(calls.neverReached, "call")} never reached.` : "";
const target = data.calls.withinMinutes;
const selected = () => data.lines[byId("line").selectedIndex];

function fillTable(table, [heading, ...columns], rows) {
  table.replaceChildren();
  const header = add(add(table, "thead"), "tr");
  for (const name of [heading, ...columns]) add(header, "th", {scope: "col"}, name);
  const body = add(table, "tbody");
  return rows.map(([name, ...cells]) => addRow(body, name, cells));
}

const RESPONSE_COLUMNS = ["Mean", "90th percentile", "95th", "Worst", ...target === null ? [] : [`Within ${amount(target)} min`], "Never reached"];
const responseCells = calls => [meanText(calls), minutes(calls.p90Minutes), minutes(calls.p95Minutes), minutes(calls.worstMinutes), ...target === null ? [] : [shareText(calls)], count(calls.neverReached)];

function fillGroups(table, heading, groups) {
  fillTable(table, [heading, "Calls", ...RESPONSE_COLUMNS], groups.map(({name, calls}) => [name, count(calls.calls), ...responseCells(calls)]));
}

function showAdvice({flags, gain, rows}) {
  byId("flags").textContent = flags;
  byId("gain").textContent = gain;
  fillTable(byId("advice-table"), ["On all lines", ...RESPONSE_COLUMNS, "Moves per call", "Driven per call", "Of it standby"], rows.map(({label, calls, fleet}) =>
    [label, ...responseCells(calls), calls.movesPerCall.toFixed(2), distance(fleet.distanceDriven / calls.calls), distance(fleet.standbyDistance / calls.calls)]))
    .forEach((row, i) => row.classList.toggle("chosen", rows[i].recommended));
}

function showOverview() {
  const parts = [`${counted(data.calls.calls, "call")} on ${counted(data.lineCount, "line")}, ${data.source}`];
  if (data.lines.length < data.lineCount) parts.push(`${count(data.lines.length)} drawn here`);
  byId("overview").textContent = parts.join(" · ");
  for (const note of data.notes) add(byId("notes"), "p", {class: "waiting"}, `Note: ${note}.`);
  for (const text of data.assumptions) add(byId("assumptions"), "li", {}, text);
  for (const key of document.querySelectorAll(".legend .target")) key.hidden = target === null;
  byId("advice").hidden = !data.advice;
  if (data.advice) showAdvice(data.advice);
  byId("plan").hidden = !data.plan;
  if (data.plan) {
    for (const text of data.plan.findings) add(byId("plan-findings"), "li", {}, text);
    fillTable(byId("plan-table"), data.plan.rows[0], data.plan.rows.slice(1));
  }
  byId("all-lines").hidden = data.lineCount < 2;
  fillGroups(byId("line-table"), "Line", [...data.lines, {name: "All lines together", calls: data.calls}]);
}

// Returns a tile's figure and its note, for the stretch or the hours with the most late calls.
function describeLate({calls, lateness}, window, spell, none, all, there) {
  const late = `took over ${amount(lateness.limit, 3)} min${calls.neverReached > 0 ? " or were never reached" : ""}`;
  if (lateness.late === 0) return [none, `No call ${late}.`];
  if (!window) return [all, `${count(lateness.late)} of ${counted(calls.calls, "call")} ${late}.`];
  // The worst of about a hundred windows often stands three standard deviations out by chance alone.
  const share = lateness.late / calls.calls;
  const spread = Math.sqrt(window.calls * share * (1 - share) * (1 - window.calls / calls.calls));
  const doubt = window.late - share * window.calls < 3 * spread ? " That may be chance." : "";
  return [spell(window), `${count(window.late)} of ${counted(window.calls, "call")} ${there} ${late}, and ${count(lateness.late - window.late)} of the other ${count(calls.calls - window.calls)}.${doubt}`];
}

function showTiles(line) {
  const {calls, observed, fleet, lateness} = line;
  const reached = calls.meanMinutes !== null;
  const at = value => place(value, lateness.byPosition[0].end - lateness.byPosition[0].start);
  const stretch = ({start, end, direction}) => `${at(start) === at(end) ? `At ${at(start)}` : `${at(start)} to ${at(end)}`}${data.unit}${direction ? `, ${direction}` : ""}`;
  const hour = value => `${String(value).padStart(2, "0")}:00`;
  const time = share => `${amount(100 * share, 3)}%`;
  const tiles = {
    "response": [reached ? `${minutes(calls.meanMinutes)} on average` : "Nobody reached",
      (reached ? `Median ${minutes(calls.medianMinutes)}, 90% within ${minutes(calls.p90Minutes)}, at worst ${minutes(calls.worstMinutes)}.${leftOut(calls)}` : "") + (observed ? ` The log's real mean is ${minutes(observed.meanMinutes)}.` : "")],
    "in-time": [target === null ? `${count(calls.calls - calls.neverReached)} of ${count(calls.calls)}` : `${percent(calls.shareWithin)} in ${amount(target)} min`,
      `${counted(calls.neverReached, "call")} never reached${calls.gaveUp > 0 ? `, of which ${count(calls.gaveUp)} gave up` : ""}. A call changed its crew ${calls.movesPerCall.toFixed(2)} times on average, and ${count(calls.mostMoves)} at most.`],
    "where": describeLate(line, lateness.where, stretch, "Nowhere", "All along", "there"),
    "when": describeLate(line, lateness.when, ({start, end}) => `${hour(start)} to ${hour(end)}`, "Never", "At all hours", "then"),
    "driven": [distance(fleet.distanceDriven),
      `${fleet.standbyDistance > 0 ? `Of that, ${distance(fleet.standbyDistance)} with no call. ` : ""}Crews drove for ${time(fleet.shareDriving)} of their time, worked for ${time(fleet.shareWorking)}, and were idle for ${time(fleet.shareIdle)}.`],
  };
  for (const [id, [figure, note]] of Object.entries(tiles)) {
    byId(id).textContent = figure;
    byId(`${id}-note`).textContent = note;
  }
  byId("growing").textContent = Object.keys(fleet.growingQueues).length > 0 ? "The queue was still growing at the end. A longer log would give longer responses." : "";
}

const CALL_COLUMNS = ["Call", "Came", "Place", "Crew", "Response"];
const callCells = ([id, position, time, waited, direction, gaveUp, crew]) => [id, data.clock === "TIMESTAMP" ? localTime(time).slice(0, 16) : place(time, data.clock === "NUMBER" ? 1 : 60, data.clock),
  `${amount(position, 6)}${data.unit}${direction ? `, ${direction}` : ""}`, crew ?? "–", outcome(waited, gaveUp)];

// The worst call that the diagram is drawn round, if one is chosen.
let chosen;

function choose(worst) {
  chosen = worst;
  byId("whole-diagram").hidden = !worst;
  pickJourneys(worst?.around ?? selected().journeys, worst?.call);
  drawDiagram();
}

function drawDiagram() {
  const {journeys, worst} = selected();
  const inView = drawJourneys(byId("journeys"), chosen?.around ?? journeys, worst.map(({call}) => call[0]), chosen?.call[0]);
  fillTable(byId("in-view"), CALL_COLUMNS, inView.map(callCells));
}

function showWorst({worst, journeys}) {
  fillTable(byId("worst"), [...CALL_COLUMNS, ...journeys ? ["Diagram"] : []], worst.map(({call}) => callCells(call))).forEach((row, i) => {
    if (!journeys) return;
    add(add(row, "td"), "button", {type: "button", "aria-label": `Show ${worst[i].call[0]}`}, "Show").addEventListener("click", () => {
      choose(worst[i]);
      byId("diagram").scrollIntoView();
    });
  });
}

function drawCharts() {
  if (selected()?.journeys) drawDiagram();
  if (selected()) drawResponses(selected());
}

function pickLine() {
  const line = selected();
  byId("detail").hidden = byId("picker").hidden = !line;
  if (!line) return;
  showTiles(line);
  fillGroups(byId("groups"), "Group", [{name: "All", calls: line.calls}, ...line.observed ? [{name: observedName(line), calls: line.observed}] : [], ...line.groups]);
  byId("diagram").hidden = !line.journeys;
  showWorst(line);
  if (line.journeys) choose();
  drawResponses(line);
}

function observedName({calls, observed}) {
  const missing = calls.calls - observed.calls;
  return missing === 0 ? "All, as the log records them" : `As the log records them, without ${counted(missing, "call")} that gave up or ${missing === 1 ? "has" : "have"} no recorded response`;
}

for (const line of data.lines) add(byId("line"), "option", {}, line.name);
byId("line").addEventListener("change", pickLine);
byId("journey-time").addEventListener("input", drawDiagram);
byId("whole-diagram").addEventListener("click", () => choose());
keepDrawn(drawCharts, pickLine);
showOverview();
pickLine();
