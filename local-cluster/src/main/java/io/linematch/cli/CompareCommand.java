package io.linematch.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.analysis.replay.Engine;
import io.linematch.analysis.replay.Variant;
import io.linematch.analysis.report.Report;
import io.linematch.analysis.result.Experience;
import io.linematch.analysis.result.LineViews;
import io.linematch.analysis.result.Outcomes;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.result.SummaryFile;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.InputOptions;
import io.linematch.logs.input.Input;
import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "compare",
        description =
                "Matches one input under every policy and several settings, and shows distance, waiting and moves side by side. With --speed it simulates, and recommends settings.",
        footer = {
            "%nExamples:",
            "  linematch compare --input events.jsonl",
            "  linematch compare --servers depots.csv --requests calls.csv --epsilon 0.05",
            "  linematch compare --servers crews.csv --requests calls.csv --duration-unit minutes --speed 60"
        })
final class CompareCommand implements Callable<Integer> {
    /** A fleet's policy is compared in minutes, with a speed. */
    private static final Set<Policy> BY_DISTANCE = EnumSet.complementOf(EnumSet.of(Policy.SOONEST));

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Mixin
    TravelOptions travel = new TravelOptions();

    @Mixin
    InputOptions source = new InputOptions();

    @Option(names = "--out", paramLabel = "DIR", description = "Where the report goes. Default: linematch-out.")
    Path out = Path.of("linematch-out");

    @Mixin
    MatchOptions matching = new MatchOptions();

    @Option(names = "--policies-only", description = "Do not also vary the settings.")
    boolean policiesOnly;

    @Override
    public Integer call() throws Exception {
        Terminal terminal = Terminal.of(spec);
        source.refuseToOverwrite(List.of(out.resolve(SummaryFile.NAME)));
        source.readPlacesOf(matching.lines);
        if (travel.isGiven(matching.lines)) {
            source.forSimulation(travel.observed);
            return new SimulatedComparison(matching, travel, out, terminal).run(source.open(), policiesOnly);
        }
        Input input = source.open();
        Engine engine = matching.prepare(MatchOptions.EngineName.DIRECT, out, terminal);
        Comparison comparison = new Comparison(input, engine, terminal);
        terminal.say(row(
                "", "mean", "95th", "total", "had to", "mean", "average", "worst", "final", "moves/", "most", "", ""));
        terminal.say(row(
                "policy",
                "distance",
                "percentile",
                "distance",
                "wait",
                "wait",
                "ratio",
                "ratio",
                "ratio",
                "request",
                "moves",
                "time",
                ""));
        warmUp();
        Map<Policy, RunFigures> byPolicy = new EnumMap<>(Policy.class);
        for (Policy policy : BY_DISTANCE) {
            byPolicy.put(policy, comparison.run(Variant.of(policy), true));
        }
        if (!policiesOnly) {
            terminal.say("Other settings for bounded:");
            for (Variant variant : Variant.ofBounded(
                    requireNonNull(byPolicy.get(Policy.BOUNDED)).experience().meanDistance())) {
                comparison.run(variant, false);
            }
        }
        RunFigures worst = Collections.max(byPolicy.values(), Comparator.comparingLong(RunFigures::rejected));
        Summary.printLinesWithNoServer(worst, terminal);
        Summary.printRejections(worst, terminal);
        SummaryFile.write(out, Map.of("rows", comparison.rows));
        matching.finish(comparison.report::write, out, terminal);
        return worst.rejected() > 0 ? Main.SOME_REJECTED : 0;
    }

    /** One input, matched again and again. */
    private final class Comparison {
        final Input input;
        final Engine engine;
        final Terminal terminal;
        final long records;
        final Settings defaults;
        final Report report;
        final List<ObjectNode> rows = new ArrayList<>();

        Comparison(Input input, Engine engine, Terminal terminal) throws IOException {
            this.input = input;
            this.engine = engine;
            this.terminal = terminal;
            records = matching.scan(input, terminal).records();
            defaults = matching.lines.checkedSettings();
            report = matching.newReport(matching.units(input));
        }

        RunFigures run(Variant variant, boolean drawn) throws Exception {
            Settings varied = variant.apply(defaults);
            Set<Double> fitted = new TreeSet<>();
            if (drawn && !Objects.equals(varied.epsilon(), defaults.epsilon())) {
                fitted.add(requireNonNull(varied.epsilon()));
            }
            RunFigures figures = new RunFigures();
            LineViews views =
                    new LineViews(drawn ? List.of(figures, report.recorder(variant.label())) : List.of(figures));
            Duration time;
            try (ProgressBar progress = new ProgressBar(terminal, variant.label(), records)) {
                time = engine.run(
                        variant.apply(input, defaults, fitted::add),
                        matching.lines.with(varied),
                        progress,
                        Outcomes.all(List.of(views, figures)));
            }
            views.finish();
            report.add(variant.label(), figures);
            rows.add(SummaryFile.of(figures).put("label", variant.label()));
            Experience.Figures seen = figures.experience();
            terminal.say(row(
                    variant.label(),
                    distance(seen.meanDistance()),
                    distance(seen.distance95()),
                    distance(seen.totalDistance()),
                    seen.waited(),
                    seen.waited() == seen.stillWaiting() ? "-" : Spelling.waitOf(seen.meanWait(), seen, input.units()),
                    Spelling.ratio(figures.averageRatio()),
                    Spelling.ratio(figures.worstRatio()),
                    figures.cost() == 0 ? "-" : Spelling.ratio(figures.finalRatio()),
                    String.format(Locale.ROOT, "%.3f", figures.movesPerRequest()),
                    figures.mostMoves(),
                    time.toMillis() + " ms",
                    remarks(figures, fitted)));
            return figures;
        }

        private String distance(double distance) {
            return Spelling.meanDistance(distance, matching.units(input).withDistance(""));
        }
    }

    /** Loads and compiles each policy, so that the first to be timed does not pay for all. */
    private static void warmUp() {
        for (Policy policy : BY_DISTANCE) {
            Random random = new Random(1);
            LineMatcher line = new LineMatcher(Settings.defaults().withPolicy(policy));
            IntStream.range(0, 1000).forEach(i -> line.apply(Event.server("s" + i, random.nextDouble(), 1)));
            IntStream.range(0, 900).forEach(i -> line.apply(Event.request("r" + i, random.nextDouble())));
            IntStream.range(0, 900).forEach(i -> line.apply(Event.release("r" + i)));
        }
    }

    private static String remarks(RunFigures figures, Set<Double> fitted) {
        List<String> remarks = new ArrayList<>();
        fitted.forEach(epsilon -> remarks.add("epsilon " + epsilon + ", the nearest that it takes"));
        figures.handOvers().keySet().forEach(policy -> remarks.add("handed over to " + policy));
        if (figures.notices("not_alternating") > 0) {
            remarks.add("not alternating");
        }
        if (Double.isInfinite(figures.worstRatio())) {
            remarks.add("cost " + Spelling.about(figures.mostCostAtNoOptimum()) + " at an optimum of 0");
        }
        if (figures.rejected() > 0) {
            remarks.add(figures.rejected() + " rejected");
        }
        return String.join("; ", remarks);
    }

    private static String row(Object... cells) {
        return String.format(Locale.ROOT, "%-19s %9s %10s %10s %6s %10s %7s %7s %7s %7s %5s %8s  %s", cells)
                .stripTrailing();
    }
}
