// Fills the page, and wires its controls.
const FRAME_MILLIS = 700;
const slider = byId("step");
const comparing = data.runs.some(run => run.policy);
let line, frames, cursors, player;

function showOverview() {
  for (const note of data.notes) add(byId("notes"), "p", {class: "waiting"}, `Note: ${note}.`);
  const run = data.runs[0];
  const drawn = data.lines.filter(candidate => candidate.policy === run.policy).length;
  const parts = [`${counted(run.requests, "request")} on ${counted(run.lines, "line")}`];
  if (run.lines > 1 && !comparing) parts.push(`in all a mean distance of ${distance(run.experience.meanDistance)}, ${ratioText(run.averageRatio)} the optimum, at ${run.movesPerRequest.toFixed(2)} moves per request`);
  if (run.handOver && !comparing) parts.push(`handed over to ${run.handOver}`);
  if (run.rejected > 0) parts.push(`${counted(run.rejected, "input")} rejected`);
  if (drawn < run.lines) parts.push(`${count(drawn)} drawn here`);
  byId("overview").textContent = parts.join(" · ");
  byId("comparison").hidden = !comparing;
  if (comparing) fillRuns(byId("policy-rows"), data.runs);
}

function showHeadlines() {
  const end = asPoint(line.last);
  const seen = line.experience;
  const shortage = findShortage(line);
  const texts = {
    "distance": seen.served > 0 ? `${distance(seen.meanDistance)} on average` : "Nobody served",
    "distance-note": seen.served > 0 ? `To each request's last server: 95% within ${distance(seen.distance95)}, and ${distance(seen.totalDistance)} in all.` : "",
    "waits": seen.waited > 0 ? counted(seen.waited, "request") : "Nobody",
    "waits-note": describeWaits(seen),
    "ratio": ratioText(line.averageRatio),
    "ratio-note": `Averaged over the run; ${Number.isFinite(Number(line.worstRatio)) ? `at worst ${ratioText(line.worstRatio)}` : "at times the optimum was 0"}.${end.cost > 0 ? ` At the end, cost ${distance(end.cost)} against ${distance(end.optimum)}.` : ""}`,
    "use-note": line.useIsWhole ? "" : "Only the busiest of the line's first servers are listed.",
    "moves": `${(end.moves / Math.max(1, line.requests)).toFixed(2)} per request`,
    "moves-note": `${counted(end.moves, "move")} for ${counted(line.requests, "request")}; at most ${count(line.mostMoves)} of one.`,
    "shortage": shortage ? `${place(shortage.start, line.binWidth * 4)} to ${place(shortage.end, line.binWidth * 4)}${data.axis === "NUMBER" ? data.unit : ""}` : "Nowhere",
    "shortage-note": shortage ? describeShortage(shortage) : "No request waited or had any distance to go.",
    "sampling": line.requestStride > 1 || line.serverStride > 1
      ? `The picture is a sample: 1 in ${count(line.requestStride)} requests and 1 in ${count(line.serverStride)} servers. The figures count them all.` : "",
  };
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
}

function describeWaits(seen) {
  if (seen.waited === 0) return "Every request had a server at once.";
  const lengths = `${waitText(seen.meanWait, seen)} on average, and ${waitText(seen.longestWait, seen)} at most.`;
  if (seen.stillWaiting === 0) return `For ${lengths}`;
  return seen.stillWaiting === seen.waited ? "No wait has ended." : `${count(seen.stillWaiting)} still waiting. The others waited ${lengths}`;
}

function describeShortage(shortage) {
  if (shortage.waits > 0) return `${counted(shortage.waits, "wait")} for a server, among ${counted(shortage.requests, "request")} there.`;
  const share = shortage.distance / line.bins.reduce((sum, bin) => sum + asBin(bin).distance, 0);
  return `${Math.round(100 * shortage.requests / line.requests)}% of the requests, but ${Math.round(100 * share)}% of the distance: ${distance(shortage.distance / shortage.requests)} each.`;
}

function showFrame(index = Number(slider.value)) {
  slider.value = index;
  slider.setAttribute("aria-valuetext", `step ${frames[index].step}`);
  tellStory(byId("story"), frames[index], drawLine(byId("picture"), line, frames, index), line.requestStride);
  cursors.forEach(moveTo => moveTo(frames[index]));
}

function drawCharts() {
  if (comparing) drawPolicies(byId("policies"), data.runs);
  if (!line) return;
  cursors = [
    drawOverTime(byId("cost"), line, drawDistanceAxis, [["cost", "request bold"], ["optimum", "server"]]),
    drawOverTime(byId("move-count"), line, drawCountAxis, [["moves", "moved bold"], ["waiting", "waiting dashed"]]),
  ];
  drawDemand(byId("demand"), line);
  showFrame();
}

const hasMove = frame => frame.changes.some(change => change.type === "reassigned");

function pickLine() {
  pause();
  const [name, step] = [line?.name, frames?.[slider.value].step];
  line = data.lines[byId("line").selectedIndex];
  byId("detail").hidden = !line;
  byId("picker").hidden = !line;
  if (line) {
    frames = framesOf(line);
    slider.max = frames.length - 1;
    // Another policy's run of the same line is wanted at the same step.
    const same = name === line.name ? frames.findIndex(frame => frame.step >= step) : -1;
    slider.value = same >= 0 ? same : frames.length - 1;
    byId("next-move").disabled = !frames.some(hasMove);
    showHeadlines();
    fillServerUse(byId("use-rows"), line);
  }
  drawCharts();
}

function pause() {
  clearInterval(player);
  player = undefined;
  byId("play").textContent = "Play";
  byId("story").setAttribute("aria-live", "polite");
}

function play() {
  const atEnd = () => slider.value === slider.max;
  if (atEnd()) showFrame(0);
  byId("play").textContent = "Pause";
  byId("story").setAttribute("aria-live", "off");
  player = setInterval(() => atEnd() ? pause() : showFrame(Number(slider.value) + 1), FRAME_MILLIS);
}

function showNextMove() {
  pause();
  const next = frames.findIndex((frame, index) => index > Number(slider.value) && hasMove(frame));
  showFrame(next >= 0 ? next : frames.findIndex(hasMove));
}

for (const each of data.lines) add(byId("line"), "option", {}, each.policy ? `${each.name} · ${each.policy}` : each.name);
byId("line").addEventListener("change", pickLine);
byId("play").addEventListener("click", () => player ? pause() : play());
byId("next-move").addEventListener("click", showNextMove);
slider.addEventListener("input", () => { pause(); showFrame(); });
keepDrawn(drawCharts, pickLine);
showOverview();
pickLine();
