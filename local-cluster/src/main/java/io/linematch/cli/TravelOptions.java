package io.linematch.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.plan.Periods;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.CallLog;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.Speeds;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.LineOptions;
import io.linematch.events.UserError;
import io.linematch.logs.input.Axis;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.Setting;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a simulation assumes beside the line's settings, and the target that the crews are held to. */
final class TravelOptions {
    /** Each report is a line of the output. A simulation may make this many, and more for each call. */
    private static final double MOST_REPORTS = 2e6;

    private static final double MOST_REPORTS_FOR_A_CALL = 500;
    private static final double MOST_DEMAND = 100;

    @Option(
            names = "--after",
            paramLabel = "WHAT",
            description =
                    "stay (default): a free crew stays where it is. return: it drives back to where it began, and can be sent on the way.")
    Travel.@Nullable After after;

    @Option(
            names = "--report-every",
            paramLabel = "SECONDS",
            description = "How often a driving crew sends its position. Default: 15.")
    @Nullable
    Double reportEvery;

    @Option(
            names = "--within",
            paramLabel = "MINUTES",
            description = "A target, for the share of calls that are reached in time.")
    @Nullable
    Double within;

    @Option(names = "--work", paramLabel = "MINUTES", description = "The time on site of every call that has none.")
    @Nullable
    Double work;

    @Option(
            names = "--speeds",
            paramLabel = "TIME=V,...",
            description = "The speed from each time of day on, such as 07:00=40,10:00=80.")
    @Nullable
    String speeds;

    @Option(
            names = "--demand",
            paramLabel = "FACTOR",
            description = "More or fewer calls, drawn from the log's own: 1.2 is a fifth more.")
    @Nullable
    Double demand;

    @Option(
            names = "--observed",
            paramLabel = "COLUMN",
            description = "The real response, in minutes or as a time of arrival, to show beside the simulated one.")
    @Nullable
    String observed;

    /** Returns whether a simulation is meant. */
    boolean isGiven(LineOptions lines) {
        return Stream.of(lines.givenSettings().speed(), after, reportEvery, within, work, speeds, demand, observed)
                .anyMatch(Objects::nonNull);
    }

    /** Reads the calls and the crews. The settings of a recording hold where the flags give none. */
    Scenario load(Input input, LineOptions options, @Nullable String unit, Terminal terminal) throws IOException {
        Map<String, Settings> places = options.placesByLine();
        MatchOptions.refuseIdleStandby(options.givenSettings());
        options.setUnset(CallLog.settingsIn(input).withMaxSkew(null));
        Speeds byTime =
                speeds == null ? null : Speeds.parse(speeds, input.units().clockZone());
        if (byTime != null) {
            options.setUnset(
                    Settings.defaults().withSpeed(Collections.max(byTime.from().values())));
        }
        checkNumbers(options.givenSettings().speed());
        input.repeatShiftsFor(Periods.DAYS_AFTER);
        double resolution = MatchOptions.scanWithNotes(input, options, terminal).resolution();
        Settings settings = options.checkedSettings().withResolution(resolution);
        Travel usual = Travel.in(settings);
        Travel travel = new Travel(
                usual.world(),
                requireNonNullElse(after, usual.after()),
                reportEvery == null ? usual.reportEvery() : Math.round(1000 * reportEvery),
                byTime,
                places);
        if (settings.regions() != null
                && (travel.isDivided() || travel.settings().uses(Setting.RING_LENGTH))) {
            throw new UserError("a crew's way on a divided road or a ring can cross any cut; leave out --regions");
        }
        List<Rejection> rejections = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        List<LineLog> lines = CallLog.read(
                        input,
                        new CallLog.Assumptions(
                                resolution,
                                work == null ? null : Math.round(60_000 * work),
                                travel.isDivided(),
                                settings.maxSkew()),
                        rejections::add,
                        note -> {
                            terminal.note("note: " + note);
                            notes.add(note);
                        })
                .stream()
                .map(line -> demand == null ? line : line.scaled(demand))
                .toList();
        checkSize(lines, travel);
        if (places.values().stream().anyMatch(own -> own.turns() != null)) {
            lines.stream()
                    .filter(line -> places.getOrDefault(line.line(), Settings.defaults())
                                    .turns()
                            == null)
                    .findFirst()
                    .ifPresent(line -> {
                        throw new UserError("the table of --turns has none for line " + Messages.quote(line.line())
                                + "; add them, or leave out its column 'line'");
                    });
        }
        return new Scenario(
                lines,
                travel,
                settings,
                within,
                input.units().withDistance(unit),
                assumed(lines, input.units(), notes),
                rejections);
    }

    /** Call it unless the crews are yet to be planned. */
    static void requireCrews(Scenario scenario) {
        if (scenario.lines().stream().allMatch(line -> line.shifts().isEmpty())) {
            throw new UserError(
                    "no call's line has a crew: the table of crews has no rows, or none that can be used, or it names other lines"
                            + scenario.rejections().stream()
                                    .limit(1)
                                    .map(first -> ". " + first.getFile() + " row " + first.getRow() + ": "
                                            + first.getMessage())
                                    .collect(Collectors.joining()));
        }
    }

    private List<String> assumed(List<LineLog> lines, Units units, List<String> notes) {
        List<String> assumed = new ArrayList<>();
        List<Call> calls = lines.stream().flatMap(line -> line.calls().stream()).toList();
        LongSummaryStatistics times = calls.stream().mapToLong(Call::time).summaryStatistics();
        LongFunction<String> day = time ->
                Instant.ofEpochMilli(time).atZone(units.zone()).toLocalDate().toString();
        if (units.clock() == Axis.TIMESTAMP) {
            assumed.add("The calls run from " + day.apply(times.getMin()) + " to " + day.apply(times.getMax())
                    + ". Times are in "
                    + (units.zone().normalized().equals(ZoneOffset.UTC)
                            ? "UTC"
                            : units.zone().getId()) + ".");
        }
        LongSummaryStatistics patience = calls.stream()
                .filter(call -> call.giveUpAt() != null)
                .mapToLong(call -> requireNonNull(call.giveUpAt()) - call.time())
                .summaryStatistics();
        assumed.add(
                patience.getCount() == 0
                        ? "No call gives up, however long it waits."
                        : (patience.getCount() == calls.size()
                                        ? "A call"
                                        : "Each of " + Spelling.count(patience.getCount(), "call"))
                                + " gives up if it has no crew after "
                                + (patience.getMin() == patience.getMax() ? "" : "at most ")
                                + Spelling.about((double) patience.getMax() / 60_000) + " min.");
        List<String> guesses =
                notes.stream().filter(note -> note.contains(CallLog.NO_WORK)).toList();
        assumed.add(
                work != null
                        ? "Work on site takes " + Spelling.amount(work) + " min, unless the log says otherwise."
                        : guesses.isEmpty()
                                ? "Each call's work on site takes as long as the log says."
                                : "Work on site is partly guessed: " + String.join("; ", guesses) + ".");
        if (demand != null) {
            assumed.add(
                    "There are " + Spelling.amount(demand) + " times as many calls as in the log, drawn from its own.");
        }
        return assumed;
    }

    private void checkNumbers(@Nullable Double speed) {
        if (speed == null) {
            throw new UserError(
                    "a simulation needs --speed: the units of position that a crew drives in an hour, such as 60");
        }
        require("--speed", speed, value -> value > 0, "a number above 0");
        require("--report-every", reportEvery, value -> value >= 0.001 && value <= 1e9, "seconds from 0.001 to 1e9");
        require("--within", within, value -> value >= 0, "minutes from 0 up");
        require("--work", work, value -> value >= 0 && value <= 1e6, "minutes from 0 to 1000000");
        require("--demand", demand, value -> value > 0 && value <= MOST_DEMAND, "a factor above 0 and up to 100");
    }

    /** Refuses a simulation that would run for hours and fill the disk, as one in the wrong unit does. */
    private static void checkSize(List<LineLog> lines, Travel travel) {
        for (LineLog line : lines) {
            double[] positions =
                    line.calls().stream().mapToDouble(Call::position).sorted().toArray();
            double usualSpan =
                    positions[positions.length - 1 - positions.length / 20] - positions[positions.length / 20];
            // A crew drives about half of its share of the line for a call, and at least one may drive all of it.
            double driven = line.span()
                    + positions.length
                            * usualSpan
                            / (2.0 * (line.crews() > 0 ? line.crews() : Math.sqrt(positions.length)));
            double reports = travel.millisFor(driven) / (double) travel.reportEvery();
            double limit = MOST_REPORTS + MOST_REPORTS_FOR_A_CALL * positions.length;
            if (reports > limit || travel.millisFor(line.span()) / (double) travel.reportEvery() > MOST_REPORTS / 2) {
                throw new UserError(String.format(
                        Locale.ROOT,
                        "at --speed %s, driving along line %s takes %s, and its crews would send about %,.0f reports; the limit is %,.0f, and %,.0f for one drive."
                                + " The speed must be in the positions' own unit: for positions in metres, 60 km/h is --speed 60000. Else look for a stray position, or raise --report-every",
                        Messages.spell(travel.speed()),
                        Messages.quote(line.line()),
                        Spelling.duration(travel.millisFor(line.span()) / 1000),
                        reports,
                        limit,
                        MOST_REPORTS / 2));
            }
        }
    }

    private static void require(String flag, @Nullable Double value, DoublePredicate holds, String remedy) {
        if (value != null && (!holds.test(value) || !Double.isFinite(value))) {
            throw new UserError(flag + " is " + Messages.spell(value) + "; use " + remedy);
        }
    }
}
