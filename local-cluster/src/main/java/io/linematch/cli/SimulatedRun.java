package io.linematch.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.analysis.replay.DirectEngine;
import io.linematch.analysis.replay.Engine;
import io.linematch.analysis.report.FleetReport;
import io.linematch.analysis.result.LineViews;
import io.linematch.analysis.result.Outcomes;
import io.linematch.analysis.result.ResultFiles;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.result.SummaryFile;
import io.linematch.analysis.simulation.Breakdown;
import io.linematch.analysis.simulation.Calibration;
import io.linematch.analysis.simulation.FleetFigures;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.RecordedRun;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.SimulationSummary;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.LineOptions;
import io.linematch.events.route.Routes;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputScan;
import io.linematch.logs.input.JsonLines;
import io.linematch.logs.input.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/** What {@code simulate} and {@code demo} share: one simulation, with its files, summary and report. */
record SimulatedRun(MatchOptions matching, Scenario scenario, Path out, Terminal terminal) {
    /** A fit whose deciles are further than this share of the mean from the real ones is not to be trusted. */
    private static final double POOR_FIT = 0.2;

    /** Another engine than the direct one is then given the same events, and must give the same answers. */
    ResponseFigures run(Engine engine) throws Exception {
        FleetReport report = matching.newReport(scenario);
        RunFigures figures = new RunFigures();
        List<LineResult> results = simulate(report, figures);
        if (!(engine instanceof DirectEngine)) {
            stream(engine);
        }
        ResponseFigures calls = ResponseFigures.of(results, scenario.within());
        FleetFigures fleet = FleetFigures.of(results);
        List<Breakdown> groups = scenario.groupsOf(results);
        terminal.say("Simulated " + Spelling.count(calls.calls(), "call") + " for "
                + Spelling.count(
                        scenario.lines().stream().mapToLong(LineLog::crews).sum(), "crew") + " on "
                + Spelling.count(results.size(), "line") + "."
                + (calls.meanInterval() == null ? "" : " In brackets: the range on other such days, 19 times in 20."));
        SimulationSummary.print(calls, fleet, groups, scenario.units(), terminal);
        ObjectNode summary = SummaryFile.of(calls)
                .<ObjectNode>setAll(SummaryFile.of(fleet))
                .putPOJO("groups", groups)
                .put("rejected", scenario.rejections().size());
        ResponseFigures real = ResponseFigures.observed(results, scenario.within());
        if (real != null) {
            SimulationSummary.printObserved(real, calls, terminal);
            summary.putPOJO("observed", real).putPOJO("bestFit", fit(real));
        }
        Summary.printFindings(figures, terminal);
        Summary.printLinesWithNoServer(figures, terminal);
        scenario.printRejections(terminal);
        SummaryFile.write(out, summary);
        terminal.say("Results:  " + out.toAbsolutePath().normalize());
        report.add("simulated", scenario.assumptions(), results, scenario.lines());
        matching.finish(report::write, out, terminal);
        return calls;
    }

    private List<LineResult> simulate(FleetReport report, RunFigures figures) throws IOException {
        List<LineLog> lines = scenario.lines();
        try (ResultFiles files = new ResultFiles(out, scenario.units(), Routes.NONE);
                ProgressBar progress = new ProgressBar(
                        terminal,
                        "Simulating",
                        lines.stream().mapToLong(line -> line.calls().size()).sum())) {
            LineViews views = new LineViews(List.of(figures, files), true);
            Outcomes outcomes = Outcomes.all(List.of(views, figures, files));
            scenario.rejections().forEach(outcomes::rejected);
            List<LineResult> results = new RecordedRun(scenario.settings(), outcomes, progress::tick)
                    .run(lines, scenario.travel(), report.withPaths(lines), scenario.units(), out);
            views.finish();
            return results;
        }
    }

    /** With speeds by the hour there is no one speed to fit. */
    private @Nullable Calibration fit(ResponseFigures real) {
        Calibration fit = scenario.travel().speeds() != null
                ? null
                : Calibration.of(scenario.lines(), scenario.travel(), scenario.settings());
        if (fit != null) {
            terminal.say("Best fit: --speed " + Spelling.amount(fit.speed()) + " --turnout "
                    + Spelling.amount(fit.turnout()) + ". Its spread of responses is "
                    + Spelling.minutes(fit.gapMinutes())
                    + " min from the real one, decile by decile; a single call is out by "
                    + Spelling.minutes(fit.errorMinutes()) + " min on average"
                    + (fit.pinnedDown() ? "" : ". The log cannot pin the speed down: half or twice that fits as well")
                    + (fit.gapMinutes() > POOR_FIT * real.mean()
                            ? ". That is a poor fit: check the crews, the road and the work"
                            : ""));
        }
        return fit;
    }

    private void stream(Engine engine) throws Exception {
        Input arrivals = new JsonLines(TextFile.open(out.resolve(RecordedRun.ARRIVALS), null, null), Routes.NONE);
        long events = InputScan.of(arrivals, null).records();
        Path streamed = Files.createTempDirectory(out, "streamed");
        try {
            try (ResultFiles files = new ResultFiles(streamed, scenario.units(), Routes.NONE);
                    ProgressBar progress = new ProgressBar(terminal, "Streaming", events)) {
                // Each line's open has its settings.
                engine.run(arrivals, new LineOptions(), progress, files);
            }
            for (String file : List.of(ResultFiles.EVENTS, ResultFiles.ORDERS)) {
                if (Files.mismatch(streamed.resolve(file), out.resolve(file)) >= 0) {
                    throw new IllegalStateException("the job's " + file + " is not that of the simulation's matcher");
                }
            }
        } finally {
            FileUtils.deleteDirectory(streamed.toFile());
        }
        terminal.say("Streamed " + Spelling.count(events, "event")
                + " through Kafka and Flink, and the job gave the simulation's very answers.");
    }
}
