package io.linematch.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.replay.DirectEngine;
import io.linematch.analysis.replay.Engine;
import io.linematch.analysis.report.FleetReport;
import io.linematch.analysis.report.Report;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.cli.engine.FlinkEngine;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.events.LineOptions;
import io.linematch.events.UserError;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputScan;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Policy;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands that match in this process share: how to match, and what to report. */
final class MatchOptions {
    enum EngineName {
        FLINK,
        DIRECT
    }

    @Mixin
    LineOptions lines = new LineOptions();

    @Option(
            names = "--engine",
            paramLabel = "NAME",
            description =
                    "flink: the real job on local Kafka and Flink. direct: the same logic with no start-up wait. Default: flink, but direct for compare and simulate.")
    @Nullable
    EngineName engineName;

    @Option(names = "--parallelism", paramLabel = "N", description = "For the flink engine. Default: 2.")
    int parallelism = 2;

    @Option(names = "--no-report", description = "Do not write report.html.")
    boolean noReport;

    @Option(
            names = "--report-line",
            paramLabel = "LINE",
            description = "Draw only this line. May be repeated. Default: the first 100.")
    Set<String> reportLines = new HashSet<>();

    @Option(
            names = "--unit",
            paramLabel = "NAME",
            description = "What to call the positions' unit in the summary and the report, such as km.")
    @Nullable
    String unit;

    /** What the input's own events set, once it has been scanned. */
    private Set<Settings> inputsSettings = Set.of();

    private boolean hasSlots;

    /** A file whose lines are not all diaries has its positions shown as the numbers that they are. */
    Units units(Input input) {
        boolean allSlots = hasSlots
                && inputsSettings.stream()
                        .allMatch(own -> own.positions() == PositionType.TIMES
                                || lines.givenSettings().positions() == PositionType.TIMES
                                || own.policy() == null);
        return (allSlots ? input.units().withTimes() : input.units()).withDistance(unit);
    }

    /** Makes the output folder, and returns the engine, with its log in that folder. */
    Engine prepare(EngineName byDefault, Path out, Terminal terminal) throws IOException {
        OutputFiles.prepareFolder(out, terminal);
        if (requireNonNullElse(engineName, byDefault) == EngineName.DIRECT) {
            return new DirectEngine();
        }
        Path log = out.resolve("linematch.log");
        Files.deleteIfExists(log);
        Terminal.logTo(log);
        return new FlinkEngine(LocalFlink.checkedParallelism(parallelism), log, terminal);
    }

    /** Checks the settings, and fits the resolution to the input unless one is given. */
    InputScan scan(Input input, Terminal terminal) throws IOException {
        lines.limits();
        Settings given = lines.givenSettings();
        boolean asked = given.positions() == PositionType.TIMES;
        boolean slots = given.policy() != Policy.SOONEST
                && given.positions() != PositionType.NUMBERS
                && (input.readAsBookings(asked) || asked);
        if (slots) {
            lines.setUnset(Settings.defaults().withPositions(PositionType.TIMES).withResolution(1));
        }
        InputScan scan = scanWithNotes(input, lines, terminal);
        inputsSettings = scan.settings();
        hasSlots = slots || inputsSettings.stream().anyMatch(own -> own.positions() == PositionType.TIMES);
        // Left unset, it is 1 on a line of slots.
        if (scan.resolution() != Setting.RESOLUTION.standard()) {
            lines.set(Settings.defaults().withResolution(scan.resolution()));
        }
        return scan;
    }

    /** Reads an input once, and prints the notes on how it is read. */
    static InputScan scanWithNotes(Input input, LineOptions lines, Terminal terminal) throws IOException {
        InputScan scan = InputScan.of(input, lines.checkedSettings().resolution());
        input.notes().forEach(note -> terminal.note("note: " + note));
        scan.notes().forEach(note -> terminal.note("note: " + note));
        return scan;
    }

    /**
     * Not an error, since a line's own {@code open} may choose a policy that uses them.
     *
     * @param usedAnyway those that count under every policy here
     */
    void noteUnusedSettings(List<Setting<?>> usedAnyway, Terminal terminal) {
        Settings given = lines.checkedSettings();
        Policy policy = LineSettings.of(Settings.defaults(), given).policy();
        Setting.ALL.stream()
                .filter(setting ->
                        setting.isSetIn(given) && !setting.canActUnder(policy) && !usedAnyway.contains(setting))
                .filter(setting -> inputsSettings.stream()
                        .map(Settings::policy)
                        .noneMatch(own -> own != null && setting.canActUnder(own)))
                .forEach(setting -> terminal.note("note: " + setting.flag() + " applies only to lines under "
                        + setting.policies() + ", not " + policy.label()));
        for (Setting<?> setting : Setting.ALL) {
            inputsSettings.stream()
                    .map(setting::plainIn)
                    .filter(own -> own != null
                            && setting.isSetIn(given)
                            && setting != Setting.RESOLUTION
                            && !own.equals(setting.plainIn(given)))
                    .findFirst()
                    .ifPresent(own -> terminal.note("note: the input sets " + setting.name()
                            + (own instanceof List ? "" : " " + Setting.spell(requireNonNull(own)))
                            + " on a line, which overrides " + setting.flag() + " there"));
        }
        if (given.cutoff() != null && !hasSlots) {
            terminal.note("note: --cutoff applies only to lines with --positions times");
        }
        if (given.waitWeight() != null && given.queueOrder() != QueueOrder.DISTANCE && policy != Policy.SOONEST) {
            terminal.note("note: --wait-weight applies only to lines with --queue-order distance");
        }
    }

    /** For an input whose lines all go by the flags. */
    static void refuseIdleStandby(Settings given) {
        Policy policy = requireNonNullElse(given.policy(), Policy.SOONEST);
        if (policy != Policy.SOONEST && requireNonNullElse(given.standby(), Standby.OFF) != Standby.OFF) {
            throw new UserError("--standby needs --policy soonest, not " + policy.label()
                    + "; under another policy, a simulation's crews can go home with --after return");
        }
    }

    Report newReport(Units units) {
        return new Report(units, this::isDrawn);
    }

    FleetReport newReport(Scenario scenario) {
        return new FleetReport(scenario.units(), this::isDrawn, scenario.within());
    }

    private boolean isDrawn(String line) {
        return !noReport && (reportLines.isEmpty() || reportLines.contains(line));
    }

    void finish(OutputFiles.Content report, Path out, Terminal terminal) throws IOException {
        Path file = out.resolve(Report.FILE_NAME);
        if (noReport) {
            // One from an earlier run would pass for this run's.
            Files.deleteIfExists(file);
        } else {
            OutputFiles.writeReport(file, report, terminal);
        }
    }
}
