package io.linematch.analysis.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.linematch.analysis.advice.Advice;
import io.linematch.analysis.advice.AdviceSummary;
import io.linematch.analysis.simulation.Breakdown;
import io.linematch.analysis.simulation.FleetFigures;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.Shift;
import io.linematch.events.Printable;
import io.linematch.logs.input.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The report of a simulated or a real fleet: how long callers waited, where and when they were late, and the crews' paths. */
public final class FleetReport {
    private static final int MOST_LINES = 100;
    private static final int MOST_LINES_WITH_PATHS = 12;

    /** The lines' diagrams share this many calls, which keeps the file near a megabyte. */
    private static final int CALL_BUDGET = 1500;

    /** All that is shown while one line is selected. */
    record Drawn(
            String name,
            ResponseFigures calls,
            @Nullable ResponseFigures observed,
            FleetFigures fleet,
            List<Group> groups,
            Lateness lateness,
            @Nullable Journeys journeys,
            List<Journeys.Worst> worst) {}

    record Group(String name, ResponseFigures calls) {}

    private final Page page;
    private final ZoneId zone;
    private final Predicate<String> wanted;
    private final @Nullable Double within;

    /** @param within the target in minutes, if there is one */
    public FleetReport(Units units, Predicate<String> wanted, @Nullable Double within) {
        page = new Page(units);
        zone = units.clockZone();
        this.wanted = wanted;
        this.within = within;
    }

    /** Returns whether a line's simulation should keep its crews' paths. */
    public Predicate<String> withPaths(List<LineLog> lines) {
        return lines.stream()
                .map(LineLog::line)
                .filter(wanted)
                .limit(MOST_LINES_WITH_PATHS)
                .collect(Collectors.toSet())::contains;
    }

    public void addNotes(List<String> notes) {
        page.addNotes(notes);
    }

    /** Adds the simulations of a comparison. */
    public void addAdvice(Advice advice, String flags) {
        ArrayNode rows = page.data
                .putObject("advice")
                .put("flags", Printable.of(flags))
                .put("gain", String.join(" ", AdviceSummary.explain(advice)))
                .putArray("rows");
        advice.rows()
                .forEach(row -> rows.addObject()
                        .put("label", row.candidate().name())
                        .put("recommended", row.equals(advice.recommended()))
                        .putPOJO("calls", row.all())
                        .putPOJO("fleet", row.fleet()));
    }

    /** Adds a planned fleet: a table with its header, and what it should achieve. */
    public void addPlan(List<List<String>> table, List<String> findings) {
        page.data
                .putObject("plan")
                .putPOJO("rows", table.stream().map(FleetReport::printable).toList())
                .putPOJO("findings", printable(findings));
    }

    /**
     * Adds the results.
     *
     * @param source how they came about, as in "simulated"
     * @param logs what was simulated, for its shifts; none for a real fleet
     */
    public void add(String source, List<String> assumptions, List<LineResult> results, List<LineLog> logs) {
        List<LineResult> shown = results.stream()
                .filter(line -> wanted.test(line.line()))
                .limit(MOST_LINES)
                .toList();
        List<LineResult> withPaths = shown.stream()
                .filter(line -> !line.legs().isEmpty())
                .limit(MOST_LINES_WITH_PATHS)
                .toList();
        Map<String, List<Shift>> shifts = logs.stream().collect(Collectors.toMap(LineLog::line, LineLog::shifts));
        page.data
                .put("source", source)
                .put("lineCount", results.size())
                .putPOJO("assumptions", printable(assumptions))
                .putPOJO("calls", ResponseFigures.of(results, within))
                .putPOJO(
                        "lines",
                        shown.stream()
                                .map(line -> drawn(
                                        line,
                                        shifts.getOrDefault(line.line(), List.of()),
                                        withPaths.contains(line) ? CALL_BUDGET / withPaths.size() : 0))
                                .toList());
    }

    private Drawn drawn(LineResult line, List<Shift> shifts, int callsDrawn) {
        List<LineResult> alone = List.of(line);
        return new Drawn(
                Printable.of(line.line()),
                ResponseFigures.of(alone, within),
                ResponseFigures.observed(alone, within),
                FleetFigures.of(alone),
                Breakdown.of(alone, shifts, within, zone).stream()
                        .map(group -> new Group(group.by() + " " + Trace.label(group.group()), group.calls()))
                        .toList(),
                Lateness.of(line.responses(), within, zone),
                callsDrawn == 0 ? null : Journeys.of(line, callsDrawn),
                Journeys.worstOf(line, callsDrawn));
    }

    private static List<String> printable(List<String> texts) {
        return texts.stream().map(Printable::of).toList();
    }

    public void write(Path file) throws IOException {
        page.write(file, "fleet.html", List.of("draw.js", "tables.js", "fleet-charts.js", "fleet.js"));
    }
}
