package io.linematch.cli;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.advice.AdviceSummary;
import io.linematch.analysis.plan.Plan;
import io.linematch.analysis.replay.Engine;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.LineOptions;
import io.linematch.events.ShellWords;
import io.linematch.logs.input.CsvFile;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Policy;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.Setting;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "demo",
        description =
                "Simulates a day on a highway, streams its events through local Kafka and Flink, and shows the minutes gained.",
        footer = {"%nExamples:", "  linematch demo", "  linematch demo --policy greedy --engine direct"})
final class DemoCommand implements Callable<Integer> {
    private static final int CREWS = 20;
    private static final int CALLS_AN_HOUR = 22;
    private static final double TARGET_MINUTES = 30;
    private static final Travel TRAVEL = Travel.at(60);
    private static final String CALLS = "calls.csv";
    private static final String CREW_TABLE = "crews.csv";

    /** Used unless the flags give any. */
    private static final Settings SETTINGS = Settings.defaults()
            .withPolicy(Policy.BOUNDED)
            .withQueueOrder(QueueOrder.DISTANCE)
            .withWaitWeight(0.1)
            .withDivertSaving(2);

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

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
        Settings given = matching.lines.checkedSettings();
        Engine engine = matching.prepare(MatchOptions.EngineName.FLINK, out, terminal);
        Settings plain = Settings.defaults().withResolution(Setting.RESOLUTION.standard());
        Settings settings = Setting.override(plain, given.equals(Settings.defaults()) ? SETTINGS : given);
        matching.lines.set(settings);
        LineLog day = day();
        writeTables(day);
        terminal.say("A day on a 200 km highway: " + day.calls().size() + " calls, with two rush hours, for " + CREWS
                + " crews that drive at 60 km/h.");
        terminal.say("Settings: " + LineOptions.flagsOf(settings.withResolution(given.resolution())));
        ResponseFigures ours = new SimulatedRun(
                        matching, Units.OF_EVENTS.withDistance(requireNonNullElse(matching.unit, "km")), out, terminal)
                .run(List.of(day), TRAVEL, TARGET_MINUTES, List.of(), engine);
        Function<Settings, ResponseFigures> under =
                other -> ResponseFigures.of(List.of(Simulation.run(day, TRAVEL, other)), null);
        terminal.say("Gained:   callers waited "
                + AdviceSummary.beside(ours, under.apply(plain.withPolicy(Policy.GREEDY)), "with the nearest free crew")
                + ", and " + AdviceSummary.beside(ours, under.apply(plain), "with the defaults"));
        terminal.say("Next: linematch compare --requests "
                + ShellWords.quote(out.resolve(CALLS).toString()) + " --servers "
                + ShellWords.quote(out.resolve(CREW_TABLE).toString()) + " --speed 60");
        return 0;
    }

    private static LineLog day() {
        LineLog log = RoadLog.RUSH.generate(CALLS_AN_HOUR, 48 * CALLS_AN_HOUR, CREWS, 1);
        long midnight = Instant.ofEpochMilli(log.calls().get(0).time())
                .truncatedTo(ChronoUnit.DAYS)
                .plus(Duration.ofDays(1))
                .toEpochMilli();
        return new LineLog(
                log.line(),
                log.calls().stream().filter(call -> call.time() < midnight).toList(),
                log.shifts());
    }

    private void writeTables(LineLog day) throws IOException {
        try (CsvFile calls = new CsvFile(out.resolve(CALLS))) {
            calls.write(List.of("line", "id", "position", "time", "end"));
            day.calls()
                    .forEach(call -> calls.write(List.of(
                            day.line(),
                            call.id(),
                            Messages.spell(call.position()),
                            Instant.ofEpochMilli(call.time()).toString(),
                            Instant.ofEpochMilli(call.time() + call.work()).toString())));
        }
        PlanCommand.write(
                day.shifts().stream()
                        .map(crew -> new Plan.Depot(day.line(), crew.crew(), crew.position(), 1))
                        .toList(),
                Units.OF_EVENTS,
                out.resolve(CREW_TABLE),
                Terminal.of(spec));
    }
}
