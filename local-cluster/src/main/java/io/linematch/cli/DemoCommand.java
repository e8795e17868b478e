package io.linematch.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.advice.Advice;
import io.linematch.analysis.advice.AdviceSummary;
import io.linematch.analysis.advice.Candidates;
import io.linematch.analysis.plan.Periods;
import io.linematch.analysis.plan.Roster;
import io.linematch.analysis.replay.Engine;
import io.linematch.analysis.simulation.Interval;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.analysis.simulation.SimulationSummary;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.ShellWords;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "demo",
        description =
                "Simulates a day on a divided motorway, streams its events through local Kafka and Flink, and shows the minutes gained. 'demo paper' shows the paper's algorithm instead, with its state.",
        footer = {
            "%nExamples:",
            "  linematch demo paper",
            "  linematch demo",
            "  linematch demo --standby off --engine direct",
            "  linematch demo --policy bounded --engine direct"
        })
final class DemoCommand implements Callable<Integer> {
    enum Which {
        MOTORWAY,
        PAPER
    }

    private static final int CREWS = 20;
    private static final int CALLS_AN_HOUR = 12;

    /** Of the first 21 seeds, this one's day has the median gain. */
    private static final long SEED = 4;

    private static final double TARGET_MINUTES = 20;
    private static final String CALLS = "calls.csv";
    private static final String CREW_TABLE = "crews.csv";
    private static final String TURNS = "turns.csv";

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @CommandLine.Parameters(arity = "0..1", paramLabel = "WHICH", description = "motorway (default) or paper.")
    Which which = Which.MOTORWAY;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the scenario and the results go. Default: linematch-demo.")
    Path out = Path.of("linematch-demo");

    @Mixin
    MatchOptions matching = new MatchOptions();

    @Override
    public Integer call() throws Exception {
        Terminal terminal = Terminal.of(spec);
        if (which == Which.PAPER) {
            Flags.refuse(spec, flag -> !flag.equals("--out"), "demo paper has its own lines and policies");
            new PaperDemo(out, terminal).run();
            return 0;
        }
        Settings given = matching.lines.givenSettings();
        MatchOptions.refuseIdleStandby(given);
        boolean isFleet = requireNonNullElse(given.policy(), Policy.SOONEST) == Policy.SOONEST;
        matching.lines.setUnset(
                RoadLog.dividedRoad().withPolicy(Policy.SOONEST).withStandby(isFleet ? Standby.DEMAND : null));
        Settings settings = matching.lines.checkedSettings();
        Engine engine = matching.prepare(MatchOptions.EngineName.FLINK, out, terminal);
        matching.noteUnusedSettings(Travel.OF_THE_WORLD, terminal);
        Travel travel = Travel.in(settings);
        LineLog day = day();
        writeTables(day, requireNonNull(settings.turns()), terminal);
        Scenario scenario = new Scenario(
                List.of(day),
                travel,
                settings,
                TARGET_MINUTES,
                Units.OF_EVENTS.withDistance(requireNonNullElse(matching.unit, "km")),
                List.of("The calls are generated, with two rush hours and half an hour's work on average."),
                List.of());
        terminal.say("A day on a motorway of 200 km, with two rush hours.");
        scenario.assumptions().subList(0, 3).forEach(terminal::say);
        ResponseFigures ours = new SimulatedRun(matching, scenario, out, terminal).run(engine);
        ResponseFigures today = ResponseFigures.of(
                Advice.simulate(List.of(day), travel, settings, Candidates.TODAY, line -> false), TARGET_MINUTES);
        terminal.say("Gained:   callers waited " + AdviceSummary.beside(ours, today, "with the soonest free crew")
                + ", which reaches " + SimulationSummary.share(today) + " in time");
        terminal.say("Next: linematch compare --requests " + pathOf(CALLS) + " --servers " + pathOf(CREW_TABLE)
                + " --speed 60 --road divided --turns " + pathOf(TURNS) + " --turn-time 2");
        return 0;
    }

    private String pathOf(String table) {
        return ShellWords.quote(out.resolve(table).toString());
    }

    private static LineLog day() {
        LineLog log =
                RoadLog.withDirections(RoadLog.RUSH.generate(CALLS_AN_HOUR, 48 * CALLS_AN_HOUR, CREWS, SEED), SEED);
        long firstDay = Interval.dayOf(log.calls().get(0));
        return log.withCalls(log.calls().stream()
                .filter(call -> Interval.dayOf(call) == firstDay)
                .toList());
    }

    private void writeTables(LineLog day, List<Double> turns, Terminal terminal) throws IOException {
        write(
                CALLS,
                List.of("line", "id", "position", "direction", "time", "end"),
                day.calls().stream()
                        .map(call -> List.of(
                                day.line(),
                                call.id(),
                                Messages.spell(call.position()),
                                requireNonNull(call.direction()).label(),
                                Instant.ofEpochMilli(call.time()).toString(),
                                Instant.ofEpochMilli(call.time() + call.work()).toString()))
                        .toList(),
                terminal);
        write(
                TURNS,
                List.of("position"),
                turns.stream().map(turn -> List.of(Messages.spell(turn))).toList(),
                terminal);
        CrewTable crews = new CrewTable();
        crews.add(day.line(), new Roster(new Periods(List.of(), ZoneOffset.UTC, true), List.of(day.shifts())));
        crews.write(out.resolve(CREW_TABLE), terminal);
    }

    private void write(String name, List<String> header, List<List<String>> rows, Terminal terminal)
            throws IOException {
        OutputFiles.writeTable(
                out.resolve(name),
                Stream.concat(Stream.of(header), rows.stream()).toList(),
                terminal);
    }
}
