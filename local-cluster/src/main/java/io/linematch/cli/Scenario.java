package io.linematch.cli;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.simulation.Breakdown;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.Speeds;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.LineOptions;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import io.linematch.schemas.Rejection;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A log that is ready to be simulated.
 *
 * @param settings the matcher's, as the flags give them
 * @param within the target in minutes, if there is one
 * @param assumed what the log does not say itself, as sentences for the report
 */
record Scenario(
        List<LineLog> lines,
        Travel travel,
        Settings settings,
        @Nullable Double within,
        Units units,
        List<String> assumed,
        List<Rejection> rejections) {
    private static final int MOST_LISTED = 8;

    Scenario under(Settings others) {
        return new Scenario(lines, travel, others, within, units, assumed, rejections);
    }

    boolean hasNeeds() {
        return lines.stream().anyMatch(LineLog::hasNeeds);
    }

    List<Breakdown> groupsOf(List<LineResult> results) {
        return Breakdown.of(
                results, lines.stream().flatMap(line -> line.shifts().stream()).toList(), within, units.clockZone());
    }

    /** Prints the rows that could not be used, and returns the exit status. */
    int printRejections(Terminal terminal) {
        RunFigures figures = new RunFigures();
        rejections.forEach(figures::rejected);
        Summary.printRejections(figures, terminal);
        return rejections.isEmpty() ? 0 : Main.SOME_REJECTED;
    }

    /** Returns all that a reader must know to judge the results. */
    List<String> assumptions() {
        LineSettings world = travel.settings();
        Speeds speeds = travel.speeds();
        String unit = units.distance().isEmpty() ? " units of position" : units.distanceSuffix();
        double turnout = world.get(Setting.TURNOUT);
        double ring = world.get(Setting.RING_LENGTH);
        List<String> all = new ArrayList<>();
        all.add("Crews drive "
                + (speeds == null
                        ? Spelling.amount(travel.speed()) + unit + " an hour, at all times"
                        : "this many" + unit + " an hour: "
                                + speeds.from().entrySet().stream()
                                        .map(each -> Spelling.amount(each.getValue()) + " from " + each.getKey())
                                        .collect(Collectors.joining(", ")))
                + ". They set off "
                + (turnout == 0
                        ? "as soon as they get a call."
                        : Spelling.amount(turnout) + " min after they get a call."));
        all.add((ring > 0 ? "The road is a ring of " + Spelling.amount(ring) + unit + ". " : "")
                + (travel.isDivided()
                        ? "The road is divided, with "
                                + (travel.places().size() > 1 ? "each line's own turns" : describeTurns(world)) + "."
                        : "A crew can turn round anywhere, at once."));
        all.add(describeDispatch());
        long crews = lines.stream().mapToLong(LineLog::crews).sum();
        if (crews > 0) {
            all.add("The fleet has " + Spelling.count(crews, "crew") + (lines.size() > 1 ? ", over all lines." : "."));
        }
        all.addAll(assumed);
        if (!rejections.isEmpty()) {
            all.add("The figures leave out " + Spelling.count(rejections.size(), "row") + " that could not be used.");
        }
        return all;
    }

    private static String describeTurns(LineSettings world) {
        List<Double> turns = world.get(Setting.TURNS);
        return turns.isEmpty()
                ? "no turn"
                : Spelling.count(turns.size(), "turn") + " of " + Spelling.amount(world.get(Setting.TURN_TIME)) + " min"
                        + (turns.size() > MOST_LISTED
                                ? ""
                                : ", at " + turns.stream().map(Spelling::amount).collect(Collectors.joining(", ")));
    }

    private String describeDispatch() {
        Settings used = travel.forMatcher(settings);
        Settings rules = used.withMaxSkew(null).withStandby(null).withStandbyAt(null);
        for (Setting<?> setting : Travel.OF_THE_WORLD) {
            rules = setting.withPlain(rules, null);
        }
        Standby standby =
                requireNonNullElse(used.standby(), travel.after() == Travel.After.RETURN ? Standby.HOME : Standby.OFF);
        return "Calls are dispatched with " + LineOptions.flagsOf(rules) + ", and every order is followed. A free crew "
                + switch (standby) {
                    case OFF -> "stays where it is.";
                    case HOME -> "drives back to where it began.";
                    case DEMAND -> "is sent to wait where calls are likely.";
                };
    }
}
