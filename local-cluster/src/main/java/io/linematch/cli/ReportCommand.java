package io.linematch.cli;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.report.FleetReport;
import io.linematch.analysis.report.Report;
import io.linematch.analysis.result.LineView;
import io.linematch.analysis.result.LineViews;
import io.linematch.analysis.result.Outcomes;
import io.linematch.analysis.result.Replica;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.simulation.Breakdown;
import io.linematch.analysis.simulation.FleetFigures;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.RecordedFleets;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.SimulationSummary;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.cli.engine.JobOutput;
import io.linematch.client.PresentState;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.LineOptions;
import io.linematch.events.UserError;
import io.linematch.events.route.Routes;
import io.linematch.logs.input.Units;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.LineState;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "report",
        description =
                "Draws a running job's lines from what its topics hold. For a fleet, that is its responses and its crews' paths.",
        footer = {
            "%nExamples:",
            "  linematch report",
            "  linematch report --line A1 --bootstrap-servers kafka:9092 --out today"
        })
final class ReportCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Option(names = "--line", paramLabel = "LINE", description = "Report on this line only. May be repeated.")
    Set<String> lines = new HashSet<>();

    @Option(names = "--out", paramLabel = "DIR", description = "Where report.html goes. Default: linematch-out.")
    Path out = Path.of("linematch-out");

    @Option(
            names = "--within",
            paramLabel = "MINUTES",
            description = "A fleet's target, for the share of calls that are reached in time.")
    @Nullable
    Double within;

    @Mixin
    ArrivalOptions input = new ArrivalOptions();

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Mixin
    LineOptions settings = new LineOptions();

    @Option(names = "--unit", paramLabel = "NAME", description = "What to call the positions' unit, such as km.")
    @Nullable
    String unit;

    @Override
    public Integer call() throws IOException {
        Terminal terminal = Terminal.of(spec);
        if (within != null && !(within >= 0)) {
            throw new UserError("--within is " + Messages.spell(within) + "; use minutes from 0 up");
        }
        Predicate<String> wanted = line -> lines.isEmpty() || lines.contains(line);
        WireConfig wire = cluster.wire(input.schemas, input.bare);
        Routes routes = input.route.read();
        // Read before the output, so that it is never ahead of that.
        Map<String, List<LineState>> present = readPresent(wire, wanted);
        JobOutput output = new JobOutput(cluster.kafka.clientProperties(), wire, wanted);

        Set<String> incomplete = new TreeSet<>(present.keySet());
        RecordedFleets recorded = new RecordedFleets();
        Replay whole = replay(output, routes, wanted, Set.of(), finderOf(incomplete, present), List.of(recorded));
        List<LineResult> fleets = recorded.finish();
        Set<String> fleetNames = fleets.stream().map(LineResult::line).collect(Collectors.toCollection(HashSet::new));
        Set<String> withoutCalls = recorded.withoutCalls();
        withoutCalls.forEach(
                line -> terminal.say("Line " + Messages.quote(line) + " is a fleet that has had no call yet."));
        fleetNames.addAll(withoutCalls);
        if (fleets.isEmpty() && !withoutCalls.isEmpty() && whole.figures.lines() <= fleetNames.size()) {
            return 0;
        }
        if (!fleets.isEmpty()) {
            reportFleets(fleets, output.truncatedTopics(), terminal);
            if (whole.figures.lines() <= fleetNames.size()) {
                return 0;
            }
            terminal.say("The lines that are not fleets:");
        }
        incomplete.removeAll(fleetNames);
        Set<String> fromState =
                incomplete.stream().filter(present::containsKey).collect(Collectors.toCollection(TreeSet::new));
        // Only a replay shows which lines have lost history. If any have, the figures are taken again without them.
        Replay replay = fromState.isEmpty() && fleetNames.isEmpty()
                ? whole
                : replay(
                        output,
                        routes,
                        wanted,
                        Stream.concat(fromState.stream(), fleetNames.stream()).collect(Collectors.toSet()),
                        new LineView.Reader() {},
                        List.of());
        Report report = replay.report;
        RunFigures figures = replay.figures;
        fromState.forEach(line -> replay.views.showPresent(line, requireNonNull(present.get(line))));
        incomplete.removeAll(fromState);
        List<String> notes = notes(output.truncatedTopics(), fromState, incomplete, replay.replica.withStaleTotals());
        notes.forEach(note -> terminal.note("note: " + note));
        if (figures.lines() == 0) {
            throw new UserError("the topics hold nothing" + (lines.isEmpty() ? "" : " for " + new TreeSet<>(lines))
                    + "; send some events first");
        }
        Units units = figures.areDiaries() ? units().withTimes() : units();
        Summary.print(figures, null, units, terminal);
        report.addNotes(notes);
        report.add(null, figures);
        Path folder = fleets.isEmpty() ? OutputFiles.prepareFolder(out, terminal) : out;
        OutputFiles.writeReport(
                folder.resolve(fleets.isEmpty() ? Report.FILE_NAME : "other-lines.html"), report::write, terminal);
        return 0;
    }

    private void reportFleets(List<LineResult> fleets, Set<String> truncated, Terminal terminal) throws IOException {
        ResponseFigures calls = ResponseFigures.of(fleets, within);
        List<String> notes = notes(truncated, Set.of(), Set.of(), Set.of());
        notes.forEach(note -> terminal.note("note: " + note));
        terminal.say("Recorded " + Spelling.count(calls.calls(), "call") + " on "
                + Spelling.count(fleets.size(), "line") + ". A call whose crew has yet to come counts as not reached.");
        SimulationSummary.print(
                calls,
                FleetFigures.of(fleets),
                Breakdown.of(fleets, List.of(), within, ZoneOffset.UTC),
                units(),
                terminal);
        FleetReport report = new FleetReport(units(), line -> true, within);
        report.addNotes(notes);
        report.add(
                "as recorded",
                List.of(
                        "A call is reached at its first pin. One whose crew has yet to come counts as not reached.",
                        "A crew's path is drawn straight from each of its reports to the next.",
                        "Times are in UTC."),
                fleets,
                List.of());
        OutputFiles.writeReport(
                OutputFiles.prepareFolder(out, terminal).resolve(Report.FILE_NAME), report::write, terminal);
    }

    private Units units() {
        return Units.OF_EVENTS.withDistance(unit);
    }

    private Map<String, List<LineState>> readPresent(WireConfig wire, Predicate<String> wanted) {
        try {
            return PresentState.read(cluster.kafka.clientProperties(), wire, wanted);
        } catch (UserError noStateTopic) {
            // The job need not have one, nor this client the right to read it. A broker that is down shows again at
            // once.
            return Map.of();
        }
    }

    private record Replay(Report report, RunFigures figures, LineViews views, Replica replica) {}

    private Replay replay(
            JobOutput output,
            Routes routes,
            Predicate<String> wanted,
            Set<String> without,
            LineView.Reader also,
            List<Outcomes> listeners) {
        Report report = new Report(units(), wanted);
        RunFigures figures = new RunFigures();
        LineViews views = new LineViews(List.of(figures, report.recorder(null), also));
        Replica replica = new Replica(settings);
        output.replayArrivals(
                line -> !without.contains(line),
                routes,
                replica,
                Outcomes.all(List.of(views, figures, Outcomes.all(listeners))));
        views.finish();
        return new Replay(report, figures, views, replica);
    }

    /** Returns a reader that keeps in the set the lines of which the topics no longer hold all that happened. */
    private static LineView.Reader finderOf(Set<String> incomplete, Map<String, List<LineState>> present) {
        return new LineView.Reader() {
            @Override
            public void ended(LineView view, boolean closed) {
                boolean behind = !closed
                        && present.getOrDefault(view.line, List.of()).stream()
                                .anyMatch(state ->
                                        state.getSeq() != null && state.getSeq() > view.seq(state.getRegion()));
                if (view.isIncomplete() || behind) {
                    incomplete.add(view.line);
                } else {
                    incomplete.remove(view.line);
                }
            }
        };
    }

    private static List<String> notes(
            Set<String> truncated, Set<String> fromState, Set<String> partial, Set<String> stale) {
        List<String> notes = new ArrayList<>();
        if (!truncated.isEmpty()) {
            notes.add("history is missing: the beginning of " + String.join(" and ", truncated) + " has been deleted");
        }
        if (!fromState.isEmpty()) {
            notes.add(some(fromState)
                    + ": history is missing, so the report shows the present, from the state topic, and no moves");
        }
        if (!partial.isEmpty()) {
            notes.add(
                    some(partial)
                            + ": history is missing and there is no state topic to go by, so requests and servers are left out");
        }
        if (!stale.isEmpty()) {
            notes.add(
                    some(stale)
                            + ": the totals are those of the last step that had output; for later ones, pass the job's --policy and other settings");
        }
        return notes;
    }

    private static String some(Set<String> names) {
        return (names.size() == 1 ? "line " : "lines ")
                + names.stream().limit(5).map(Messages::quote).collect(Collectors.joining(", "))
                + (names.size() > 5 ? " and " + (names.size() - 5) + " more" : "");
    }
}
