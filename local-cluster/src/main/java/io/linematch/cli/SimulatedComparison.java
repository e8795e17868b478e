package io.linematch.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.analysis.advice.Advice;
import io.linematch.analysis.advice.AdviceSummary;
import io.linematch.analysis.advice.Candidates;
import io.linematch.analysis.report.FleetReport;
import io.linematch.analysis.result.SummaryFile;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.SimulationSummary;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.ShellWords;
import io.linematch.events.UserError;
import io.linematch.logs.input.Input;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.Setting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** {@code compare --speed}. */
record SimulatedComparison(MatchOptions matching, TravelOptions options, Path out, Terminal terminal) {
    /** Returns the exit status. */
    int run(Input input, boolean policiesOnly) throws IOException {
        if (matching.engineName == MatchOptions.EngineName.FLINK) {
            throw new UserError("compare --speed simulates in this process; leave out --engine flink");
        }
        Settings typed = matching.lines.givenSettings();
        Scenario scenario = options.load(input, matching.lines, matching.unit, terminal);
        TravelOptions.requireCrews(scenario);
        OutputFiles.prepareFolder(out, terminal);
        // Standby is among what is compared.
        Settings given = scenario.settings().withStandby(null).withStandbyPrice(null);
        List<Candidates.Candidate> candidates = Candidates.of(scenario.lines(), scenario.travel(), policiesOnly);
        Advice advice;
        try (ProgressBar progress = new ProgressBar(terminal, "Simulating", candidates.size())) {
            advice = Advice.of(
                    scenario.lines(), scenario.travel(), scenario.within(), given, candidates, progress::advance);
        }
        Function<Settings, String> flagsOf = own -> matching.lines.flagsAsTyped(
                forPasting(scenario.travel(), Setting.override(given, own), typed), ShellWords::quote);
        Candidates.Candidate best = advice.recommended().candidate();
        Settings chosen = requireNonNull(best.settings());
        String flags = flagsOf.apply(chosen);
        int status = scenario.printRejections(terminal);

        FleetReport report = matching.newReport(scenario);
        List<LineResult> results =
                Advice.simulate(scenario.lines(), scenario.travel(), given, best, report.withPaths(scenario.lines()));
        ResponseFigures real = ResponseFigures.observed(results, scenario.within());
        SummaryFile.write(
                out,
                SummaryFile.of(Map.of("recommended", flags))
                        .putPOJO("observed", real)
                        .putPOJO(
                                "rows",
                                advice.rows().stream()
                                        .map(row -> summaryOf(row, flagsOf))
                                        .toList()));
        report.addAdvice(advice, flags);
        report.add(
                "simulated under the recommended settings",
                scenario.under(Setting.override(given, chosen)).assumptions(),
                results,
                scenario.lines());
        matching.finish(report::write, out, terminal);
        if (real != null) {
            SimulationSummary.printObserved(real, advice.recommended().all(), terminal);
        }
        AdviceSummary.print(advice, flags, scenario.units(), terminal);
        return status;
    }

    /** Returns what the job should be given, which is not the simulation's own resolution or its trust in every time. */
    private static Settings forPasting(Travel travel, Settings settings, Settings typed) {
        return travel.forMatcher(settings)
                .withMaxSkew(typed.maxSkew())
                .withSilentAfter(settings.policy() == Policy.SOONEST ? typed.silentAfter() : null)
                .withResolution(typed.resolution());
    }

    /** The names of the two halves are older than the blocks: they are the calls that were chosen on, and the others. */
    private static ObjectNode summaryOf(Advice.Row row, Function<Settings, String> flagsOf) {
        Settings own = row.candidate().settings();
        return SummaryFile.of(row.all())
                .<ObjectNode>setAll(SummaryFile.of(row.fleet()))
                .put("label", row.candidate().name())
                .put("flags", own == null ? null : flagsOf.apply(own))
                .put("queueGrows", !row.fleet().growingQueues().isEmpty())
                .putPOJO("earlierHalf", row.chosenOn())
                .putPOJO("laterHalf", row.others());
    }
}
