package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.input.Units;
import io.linematch.matcher.text.Messages;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Prints what a fleet, simulated or real, has achieved. */
public final class SimulationSummary {
    private static final int ROWS_SHOWN = 24;
    private static final int LINES_SHOWN = 10;

    private SimulationSummary() {}

    public static void print(
            ResponseFigures calls, FleetFigures fleet, List<Breakdown> groups, Units units, Terminal terminal) {
        terminal.say("Response: " + responses(calls));
        if (calls.withinMinutes() != null) {
            terminal.say("In time:  " + share(calls) + " of the calls within " + Spelling.amount(calls.withinMinutes())
                    + " min");
        }
        terminal.say("Missed:   " + Spelling.count(calls.neverReached(), "call") + " never reached"
                + (calls.gaveUp() > 0 ? ", of which " + calls.gaveUp() + " gave up" : "")
                + (calls.neverReached() > calls.gaveUp()
                        ? "; " + (calls.neverReached() - calls.gaveUp()) + " still had no crew on site at the end"
                        : ""));
        terminal.say(String.format(
                Locale.ROOT,
                "Crews:    drove %s; %s of their time driving, %s working, %s idle",
                Spelling.meanDistance(fleet.distanceDriven(), units),
                time(fleet.shareDriving()),
                time(fleet.shareWorking()),
                time(fleet.shareIdle())));
        if (fleet.standbyDistance() > 0) {
            terminal.say(String.format(
                    Locale.ROOT,
                    "Standby:  %s of that driving was with no call; %.2f orders per call",
                    Spelling.meanDistance(fleet.standbyDistance(), units),
                    fleet.standbyOrdersPerCall()));
        }
        terminal.say(String.format(
                Locale.ROOT,
                "Moves:    %.2f per call; at most %d of one call",
                calls.movesPerCall(),
                calls.mostMoves()));
        printGroups(groups, terminal);
        fleet.growingQueues().entrySet().stream()
                .limit(LINES_SHOWN)
                .forEach(line -> terminal.say("Warning: the queue on line " + Messages.quote(line.getKey())
                        + " was still growing at the end, with " + Spelling.count(line.getValue(), "call")
                        + " waiting. A longer log would give longer responses"));
        if (fleet.growingQueues().size() > LINES_SHOWN) {
            terminal.say("Warning: it was so on "
                    + Spelling.count(fleet.growingQueues().size(), "line") + " in all");
        }
    }

    /** If they are many, the worst are shown. */
    public static void printGroups(List<Breakdown> groups, Terminal terminal) {
        Set<Breakdown> shown = groups.stream()
                .sorted(Comparator.comparingDouble(
                        group -> -requireNonNullElse(group.calls().meanMinutes(), Double.POSITIVE_INFINITY)))
                .limit(ROWS_SHOWN)
                .collect(Collectors.toSet());
        for (Breakdown group : groups) {
            ResponseFigures calls = group.calls();
            if (shown.contains(group)) {
                terminal.say("  " + group.by() + " " + group.group() + ": " + Spelling.count(calls.calls(), "call")
                        + ", mean " + mean(calls)
                        + (calls.shareWithin() == null ? "" : ", " + share(calls) + " in time")
                        + (calls.neverReached() > 0 ? ", " + calls.neverReached() + " never reached" : ""));
            }
        }
        if (groups.size() > ROWS_SHOWN) {
            terminal.say("  These are the slowest; summary.json has all " + groups.size() + " groups");
        }
    }

    /** Puts the real responses beside the simulated ones of the same calls. */
    public static void printObserved(ResponseFigures real, ResponseFigures simulated, Terminal terminal) {
        terminal.say(
                "Observed: " + responses(real) + (real.shareWithin() == null ? "" : "; " + share(real) + " in time"));
        if (real.calls() != simulated.calls()) {
            terminal.say("          that is of " + Spelling.count(real.calls(), "call") + "; the other "
                    + (simulated.calls() - real.calls()) + " have no real response that can be read");
        }
    }

    public static String responses(ResponseFigures calls) {
        if (calls.meanMinutes() == null) {
            return "no call was reached";
        }
        return "mean " + mean(calls) + ", median " + Spelling.minutes(calls.medianMinutes()) + ", 90th percentile "
                + Spelling.minutes(calls.p90Minutes()) + ", 95th " + Spelling.minutes(calls.p95Minutes()) + ", worst "
                + Spelling.minutes(calls.worstMinutes())
                + (calls.neverReached() > 0 ? ", leaving out " + calls.neverReached() + " never reached" : "");
    }

    public static String mean(ResponseFigures calls) {
        Interval interval = calls.meanInterval();
        return Spelling.minutes(calls.meanMinutes())
                + (calls.meanMinutes() == null ? "" : " min")
                + (interval == null
                        ? ""
                        : " (" + Spelling.minutes(interval.low()) + " to " + Spelling.minutes(interval.high()) + ")");
    }

    public static String share(ResponseFigures calls) {
        Interval interval = calls.shareInterval();
        return calls.shareWithin() == null
                ? "-"
                : Spelling.percent(calls.shareWithin())
                        + (interval == null
                                ? ""
                                : " (" + Spelling.percent(interval.low()) + " to " + Spelling.percent(interval.high())
                                        + ")");
    }

    private static String time(double share) {
        return Spelling.amount(Math.rint(1000 * share) / 10) + "%";
    }
}
