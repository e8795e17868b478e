package io.linematch.cli;

import io.linematch.analysis.result.ResultFiles;
import io.linematch.analysis.simulation.RecordedRun;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.InputOptions;
import io.linematch.matcher.Policy;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "simulate",
        description = "Has crews drive to the calls of a log, and shows how long the callers wait.",
        footer = {
            "%nExamples:",
            "  linematch simulate --requests calls.csv --duration-unit minutes --servers crews.csv \\",
            "      --policy soonest --speed 60 --within 20",
            "  linematch simulate --requests calls.csv --work 30 --servers crews.csv --observed arrived \\",
            "      --speed 80 --turnout 2 --road divided --turns turns.csv --turn-time 2 --standby demand",
            "  linematch simulate --input arrivals.jsonl --speed 60"
        })
final class SimulateCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Mixin
    TravelOptions travel = new TravelOptions();

    @Mixin
    InputOptions source = new InputOptions();

    @Option(names = "--out", paramLabel = "DIR", description = "Where the results go. Default: linematch-out.")
    Path out = Path.of("linematch-out");

    @Mixin
    MatchOptions matching = new MatchOptions();

    @Override
    public Integer call() throws Exception {
        Terminal terminal = Terminal.of(spec);

        source.refuseToOverwrite(Stream.concat(
                        ResultFiles.in(out).stream(),
                        Stream.of(RecordedRun.ARRIVALS, RecordedRun.RESPONSES).map(out::resolve))
                .toList());
        source.forSimulation(travel.observed);
        source.readPlacesOf(matching.lines);
        Scenario scenario = travel.load(source.open(), matching.lines, matching.unit, terminal);
        TravelOptions.requireCrews(scenario);
        matching.noteUnusedSettings(Travel.OF_THE_WORLD, terminal);
        if (scenario.hasNeeds() && scenario.settings().policy() != Policy.SOONEST) {
            terminal.note("note: calls have needs, but this policy sends any crew; pass --policy soonest to heed them");
        }

        new SimulatedRun(matching, scenario, out, terminal)
                .run(matching.prepare(MatchOptions.EngineName.DIRECT, out, terminal));
        return scenario.rejections().isEmpty() ? 0 : Main.SOME_REJECTED;
    }
}
