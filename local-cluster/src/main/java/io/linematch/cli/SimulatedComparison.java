package io.linematch.cli;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.advice.Advice;
import io.linematch.analysis.advice.AdviceSummary;
import io.linematch.analysis.advice.Candidates;
import io.linematch.analysis.replay.Variant;
import io.linematch.analysis.report.Report;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.result.SummaryFile;
import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.FleetFigures;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.LineOptions;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.UserError;
import io.linematch.matcher.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** {@code compare --speed}. */
record SimulatedComparison(MatchOptions matching, TravelOptions options, Path out, Terminal terminal) {
    /** Returns the exit status. */
    int run(Input input, boolean policiesOnly) throws IOException {
        Travel travel = options.checked();
        if (matching.engineName == MatchOptions.EngineName.FLINK) {
            throw new UserError("compare --speed simulates in this process; leave out --engine flink");
        }
        OutputFiles.prepareFolder(out, terminal);
        Settings own = matching.lines.checkedSettings();
        RunFigures figures = new RunFigures();
        List<LineLog> lines =
                options.read(input, matching.scan(input, terminal).resolution(), figures::rejected, terminal);
        Settings defaults = matching.lines.checkedSettings();
        List<Variant> variants = Candidates.of(lines, travel, policiesOnly);
        Advice advice;
        try (ProgressBar progress = new ProgressBar(terminal, "Simulating", variants.size())) {
            advice = Advice.of(lines, travel, options.within, defaults, variants, progress::advance);
        }
        Variant best = advice.recommended().variant();
        String flags = LineOptions.flagsOf(best.apply(own));
        Summary.printRejections(figures, terminal);
        SummaryFile.write(
                out,
                SummaryFile.of(Map.of("recommended", flags))
                        .putPOJO(
                                "rows",
                                advice.rows().stream()
                                        .map(row -> SummaryFile.of(row.all())
                                                .put("label", row.variant().label())
                                                .put(
                                                        "flags",
                                                        LineOptions.flagsOf(
                                                                row.variant().apply(own)))
                                                .put("queueGrows", row.queueGrows())
                                                .putPOJO("earlierHalf", row.earlier())
                                                .putPOJO("laterHalf", row.later()))
                                        .toList()));
        Report report = matching.newReport(matching.units(input));
        Predicate<String> drawn = report.drawnOf(lines);
        List<LineResult> results = lines.stream()
                .map(line -> Simulation.run(
                        line,
                        travel,
                        DispatchRule.of(best.apply(defaults)),
                        requireNonNull(defaults.resolution()),
                        new LineResult(line.line(), drawn.test(line.line()))))
                .toList();
        report.addAdvice(advice, flags);
        report.addSimulation(results, advice.recommended().all(), FleetFigures.of(results));
        matching.finish(report, out, terminal);
        AdviceSummary.print(advice, flags, terminal);
        return figures.rejected() > 0 ? Main.SOME_REJECTED : 0;
    }
}
