package io.linematch.cli;

import io.linematch.analysis.replay.Engine;
import io.linematch.analysis.report.Report;
import io.linematch.analysis.result.LineViews;
import io.linematch.analysis.result.Outcomes;
import io.linematch.analysis.result.ResultFiles;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.result.SummaryFile;
import io.linematch.analysis.result.UncutOptimum;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.InputOptions;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputScan;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "run",
        description = "Matches a file of events, or a table of servers and a table of requests.",
        footer = {
            "%nExamples:",
            "  linematch run --input events.jsonl --out result",
            "  linematch run --servers depots.csv --server-position km --capacity 4 \\",
            "      --requests calls.csv --request-position km --engine direct --out result"
        })
final class RunCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Mixin
    InputOptions source = new InputOptions();

    @Option(names = "--out", paramLabel = "DIR", description = "Where the results go. Default: linematch-out.")
    Path out = Path.of("linematch-out");

    @Mixin
    MatchOptions matching = new MatchOptions();

    @Override
    public Integer call() throws Exception {
        Terminal terminal = Terminal.of(spec);
        source.refuseToOverwrite(ResultFiles.in(out));
        source.readPlacesOf(matching.lines);
        Input input = source.open();
        return match(input, matching.prepare(MatchOptions.EngineName.FLINK, out, terminal), terminal);
    }

    /** Matches an input, writes the results and prints the summary. Returns the exit status. */
    private int match(Input input, Engine engine, Terminal terminal) throws Exception {
        long started = System.nanoTime();
        Duration matchingTime;
        if (input.isTable()) {
            MatchOptions.refuseIdleStandby(matching.lines.givenSettings());
            believeTimes();
        }
        InputScan scan = matching.scan(input, terminal);
        matching.noteUnusedSettings(List.of(), terminal);
        Report report = matching.newReport(matching.units(input));
        RunFigures figures = new RunFigures();
        UncutOptimum uncut = new UncutOptimum(matching.lines.checkedSettings());
        try (ResultFiles files = new ResultFiles(
                        out, matching.units(input).withDistance(input.units().distance()), input.routes());
                ProgressBar progress = new ProgressBar(terminal, "Matching", scan.records())) {
            LineViews views = new LineViews(List.of(figures, files, report.recorder(null)));
            matchingTime =
                    engine.run(input, matching.lines, progress, Outcomes.all(List.of(views, figures, files, uncut)));
            views.finish();
        }
        Summary.print(figures, uncut, matching.units(input), terminal);
        terminal.say(String.format(
                Locale.ROOT,
                "Time:     %.1f s, of which matching took %.1f s",
                (double) (System.nanoTime() - started) / 1e9,
                (double) matchingTime.toMillis() / 1e3));
        terminal.say("Results:  " + out.toAbsolutePath().normalize());
        report.add(null, figures);
        SummaryFile.write(out, SummaryFile.of(figures));
        matching.finish(report::write, out, terminal);
        return figures.rejected() > 0 ? Main.SOME_REJECTED : 0;
    }

    /** A table's times are right, however long the gaps between them. */
    private void believeTimes() {
        Settings given = matching.lines.givenSettings();
        if (given.policy() == Policy.SOONEST || given.maxSkew() != null) {
            matching.lines.set(Settings.defaults().withMaxSkew(0));
        }
    }
}
