package io.linematch.cli;

import io.linematch.cli.engine.Engine;
import io.linematch.cli.input.Highway;
import io.linematch.cli.input.Input;
import io.linematch.cli.input.InputOptions;
import io.linematch.cli.input.InputScan;
import io.linematch.cli.input.UnderPolicy;
import io.linematch.cli.report.Report;
import io.linematch.cli.result.LineViews;
import io.linematch.cli.result.Outcomes;
import io.linematch.cli.result.RunFigures;
import io.linematch.cli.result.Summary;
import io.linematch.cli.terminal.ProgressBar;
import io.linematch.cli.terminal.Terminal;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "compare",
        description = "Matches one input under every policy, and shows cost, moves and time side by side.",
        footer = {
            "%nExamples:",
            "  linematch compare --input events.jsonl",
            "  linematch compare --servers depots.csv --requests calls.csv --epsilon 0.05"
        })
final class CompareCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Mixin
    InputOptions source = new InputOptions();

    @Option(names = "--out", paramLabel = "DIR", description = "Where the report goes. Default: linematch-out.")
    Path out = Path.of("linematch-out");

    @Mixin
    MatchOptions matching = new MatchOptions();

    @Override
    public Integer call() throws Exception {
        Terminal terminal = Terminal.of(spec);
        Input input = source.open();
        Engine engine = matching.prepare(MatchOptions.EngineName.DIRECT, out, terminal);
        InputScan scan = matching.scan(input, terminal);
        Report report = matching.newReport(input);
        terminal.say(row("policy", "final ratio", "worst ratio", "moves/request", "most moves", "time", ""));
        warmUp();
        RunFigures worst = new RunFigures();
        for (Policy policy : Policy.values()) {
            try {
                matching.lines.policy = policy.label();
                matching.lines.checkedSettings();
            } catch (RejectedEventException e) {
                terminal.say(row(policy.label(), "-", "-", "-", "-", "-", e.getMessage()));
                continue;
            }
            RunFigures figures = new RunFigures();
            LineViews views = new LineViews(List.of(figures, report.recorder(policy)));
            Duration time;
            try (ProgressBar progress = new ProgressBar(terminal, policy.label(), scan.records())) {
                time = engine.run(
                        new UnderPolicy(input, policy),
                        matching.lines,
                        progress,
                        Outcomes.all(List.of(views, figures)));
            }
            views.finish();
            report.add(policy, figures);
            terminal.say(row(
                    policy.label(),
                    Summary.ratio(figures.finalRatio()),
                    Summary.ratio(figures.worstRatio()),
                    String.format(Locale.ROOT, "%.3f", figures.movesPerRequest()),
                    figures.mostMoves(),
                    time.toMillis() + " ms",
                    remarks(figures)));
            worst = figures.rejected() > worst.rejected() ? figures : worst;
        }
        Summary.printRejections(worst, terminal);
        matching.finish(report, out, terminal);
        return worst.rejected() > 0 ? Main.SOME_REJECTED : 0;
    }

    /** Loads and compiles each policy, so that the first to be timed does not pay for all. */
    private static void warmUp() {
        for (int round = 0; round < 10; round++) {
            for (Policy policy : Policy.values()) {
                Highway.events().forEach(new LineMatcher(Settings.defaults().withPolicy(policy))::apply);
            }
        }
    }

    private static String remarks(RunFigures figures) {
        List<String> remarks = new ArrayList<>();
        figures.handOvers().keySet().forEach(policy -> remarks.add("handed over to " + policy));
        if (figures.notAlternating() > 0) {
            remarks.add("not alternating");
        }
        if (figures.rejected() > 0) {
            remarks.add(figures.rejected() + " rejected");
        }
        return String.join("; ", remarks);
    }

    private static String row(Object... cells) {
        return String.format(Locale.ROOT, "%-9s %11s %11s %13s %10s %9s  %s", cells)
                .stripTrailing();
    }
}
