package io.linematch.cli;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.plan.Periods;
import io.linematch.analysis.plan.Plan;
import io.linematch.analysis.replay.DirectEngine;
import io.linematch.analysis.result.LineViews;
import io.linematch.analysis.result.LocalLines;
import io.linematch.analysis.result.Outcomes;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.simulation.Speeds;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.LineOptions;
import io.linematch.events.Translation;
import io.linematch.events.UserError;
import io.linematch.logs.InputOptions;
import io.linematch.logs.input.Axis;
import io.linematch.logs.input.CsvFile;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputRecord;
import io.linematch.logs.input.InputScan;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "plan",
        modelTransformer = PlanCommand.Help.class,
        description =
                "From requests alone: where to put depots, and how large to make them. With --speed: the fewest crews that reach the calls in time, or the best places for a given number.",
        footer = {
            "%nExamples:",
            "  linematch plan --requests calls.csv --depots 6 --out depots.csv",
            "  linematch run --requests calls.csv --servers depots.csv --policy bounded --engine direct",
            "  linematch plan --requests calls.csv --duration-unit minutes --speed 60 --within 20 --share 0.9 --out crews.csv",
            "  linematch plan --requests calls.csv --work 30 --policy soonest --speed 60 --within 20 --shifts 06:00,14:00,22:00"
        })
final class PlanCommand implements Callable<Integer> {
    /** The time grows with the number of depots, and nobody plans more by hand. */
    private static final int MOST_DEPOTS = 10_000;

    private static final int BAR_WIDTH = 40;
    private static final int MOST_BARS = 12;

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Option(names = "--depots", paramLabel = "K", description = "How many on each line.")
    int depots;

    @Option(
            names = "--crews",
            paramLabel = "N",
            description = "With --speed: place this many crews on each line, in each shift.")
    @Nullable
    Integer crews;

    @Option(
            names = "--shifts",
            paramLabel = "TIME",
            split = ",",
            description = "With --speed: plan a roster, for shifts that start at these times of day.")
    List<String> shifts = new ArrayList<>();

    @Option(
            names = "--unit",
            paramLabel = "NAME",
            description = "What to call the positions' unit in a fleet's report, such as km.")
    @Nullable
    String unit;

    @Option(
            names = "--share",
            paramLabel = "SHARE",
            description =
                    "Of the requests, how many should find room at the nearest depot, or be reached in time. Default: 0.95.")
    double share = 0.95;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The table of servers to write. Default: depots.csv, or with --speed crews.csv.")
    @Nullable
    Path table;

    @Mixin
    TravelOptions travel = new TravelOptions();

    @Mixin
    LineOptions lines = new LineOptions();

    @Mixin
    InputOptions source = new InputOptions();

    @Override
    public Integer call() throws IOException {
        Flags.refuse(spec, PlanCommand::isAboutServers, "plan makes the servers itself, from the requests alone");
        boolean forFleet = travel.isGiven(lines) || crews != null || !shifts.isEmpty();
        if (forFleet == spec.commandLine().getParseResult().hasMatchedOption("--depots")) {
            throw new UserError("give either --depots, or --speed and --within, or --speed and --crews");
        }
        Path out = requireNonNullElse(table, Path.of(forFleet ? "crews.csv" : "depots.csv"));
        if (!forFleet && (depots < 1 || depots > MOST_DEPOTS)) {
            throw new UserError("--depots is " + depots + "; use a whole number from 1 to " + MOST_DEPOTS);
        }
        if (!(share > 0 && share <= 1)) {
            throw new UserError("--share is " + share + "; use a number above 0 and up to 1, such as 0.95");
        }
        Terminal terminal = Terminal.of(spec);
        source.readPlacesOf(lines);
        source.refuseToOverwrite(List.of(out));
        if (forFleet) {
            return planFleet(out, terminal);
        }
        Input requests = source.openRequests();
        InputScan scan = MatchOptions.scanWithNotes(requests, lines, terminal);
        if (!lines.checkedSettings().withResolution(null).equals(Settings.defaults())) {
            terminal.note("note: the settings for matching apply only with --speed");
        }
        int mostCompared = depots + Math.min(depots, 10);
        Plan plan = new Plan(requests, scan.resolution(), depots, mostCompared, share);
        if (!plan.depots().isEmpty()) {
            write(plan.depots(), requests.units(), out, terminal);
            printCurve(plan, mostCompared, requests.units(), terminal);
        }
        RunFigures figures = replay(plan, requests, scan, terminal);
        if (plan.depots().isEmpty()) {
            Summary.printRejections(figures, terminal);
            throw new UserError("there is no usable request to plan for");
        }
        terminal.say(String.format(
                Locale.ROOT,
                "With %s and %s in all, %.1f%% of the requests find room at the nearest depot.",
                Spelling.count(plan.depots().size(), "depot"),
                Spelling.count(
                        plan.depots().stream().mapToLong(Plan.Depot::capacity).sum(), "place"),
                100 * plan.shareWithRoom()));
        terminal.say("The log replayed on them, each request taking the nearest that has room:");
        Summary.print(figures, null, requests.units(), terminal);
        terminal.say("Depots:   " + out.toAbsolutePath().normalize() + ", for run or compare with --servers");
        return figures.rejected() > 0 ? Main.SOME_REJECTED : 0;
    }

    private int planFleet(Path out, Terminal terminal) throws IOException {
        if (crews == null && travel.within == null) {
            throw new UserError(
                    "plan --speed needs --within: the minutes in which a crew should reach a call. Or give --crews, to place a fixed fleet");
        }
        if (crews != null && (crews < 1 || crews > MOST_DEPOTS)) {
            throw new UserError("--crews is " + crews + "; use a whole number from 1 to " + MOST_DEPOTS);
        }
        List<LocalTime> starts = shifts.stream()
                .map(start -> Speeds.timeOfDay("--shifts", start))
                .sorted()
                .distinct()
                .toList();
        source.forSimulation(travel.observed);
        Scenario scenario =
                FleetPlanning.heedingNeeds(travel.load(source.openCalls(), lines, unit, terminal), terminal);
        Units units = scenario.units();
        if (!starts.isEmpty() && units.clock() == Axis.NUMBER) {
            throw new UserError("--shifts needs calls with times of day, and these have plain numbers");
        }
        return new FleetPlanning(
                        scenario,
                        crews,
                        new Periods(starts, units.clockZone(), units.clock() == Axis.TIMESTAMP),
                        share,
                        terminal)
                .run(out);
    }

    private static void write(List<Plan.Depot> depots, Units units, Path out, Terminal terminal) throws IOException {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("line", "id", "position", "capacity")));
        depots.forEach(depot -> rows.add(List.of(
                CsvFile.text(depot.line()),
                depot.id(),
                units.spellPosition(depot.position()),
                Integer.toString(depot.capacity()))));
        OutputFiles.writeTable(out, rows, terminal);
    }

    private void printCurve(Plan plan, int most, Units units, Terminal terminal) {
        terminal.say("Depots on each line, and the mean distance to the nearest:");
        int stride = (most + MOST_BARS - 1) / MOST_BARS;
        for (int count = 1; count <= most; count++) {
            if (count == 1 || count == depots || count % stride == 0) {
                int bar = (int) Math.ceil(
                        BAR_WIDTH * plan.meanDistance(count) / Math.max(Double.MIN_NORMAL, plan.meanDistance(1)));
                terminal.say(String.format(
                        Locale.ROOT,
                        "%6d %12s  %s%s",
                        count,
                        Spelling.meanDistance(plan.meanDistance(count), units),
                        "#".repeat(bar),
                        count == depots ? " <- planned" : ""));
            }
        }
    }

    private static RunFigures replay(Plan plan, Input requests, InputScan scan, Terminal terminal) throws IOException {
        RunFigures figures = new RunFigures();
        LineViews views = new LineViews(List.of(figures));
        Input withDepots = reader -> {
            plan.depots()
                    .forEach(depot -> reader.accept(InputRecord.of(
                            "the plan",
                            0,
                            depot.id(),
                            Translation.toRecord(
                                    depot.line(), Event.server(depot.id(), depot.position(), depot.capacity())))));
            requests.read(reader);
        };
        try (ProgressBar progress = new ProgressBar(terminal, "Replaying", scan.records())) {
            DirectEngine.run(
                    withDepots,
                    new LocalLines(
                            Settings.defaults().withPolicy(Policy.GREEDY).withResolution(scan.resolution()),
                            Limits.defaults().withWaiting(Integer.MAX_VALUE)),
                    progress,
                    Outcomes.all(List.of(views, figures)));
        }
        views.finish();
        return figures;
    }

    private static boolean isAboutServers(String flag) {
        return flag.startsWith("--server") || flag.equals("--capacity");
    }

    /** Leaves out the flags for a table of servers. */
    static final class Help implements CommandLine.IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            return Flags.hide(command, PlanCommand::isAboutServers);
        }
    }
}
