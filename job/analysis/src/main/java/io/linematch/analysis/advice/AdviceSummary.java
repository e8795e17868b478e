package io.linematch.analysis.advice;

import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.SimulationSummary;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.input.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the rows of an {@link Advice}, and its recommendation. */
public final class AdviceSummary {
    private AdviceSummary() {}

    /** Prints every row, and ends with the flags to paste for the recommended one. */
    public static void print(Advice advice, String flags, Units units, Terminal terminal) {
        terminal.say("Response in minutes, of the calls that were reached. Distances"
                + (units.distance().isEmpty() ? "" : ", in " + units.distance() + ",") + " are per call.");
        terminal.say(row("", "95th", "", "within", "never", "moves/", "", "of it", "", ""));
        terminal.say(row("mean", "pct.", "worst", "target", "reached", "call", "driven", "standby", "", ""));
        for (Advice.Row row : advice.rows()) {
            ResponseFigures all = row.all();
            terminal.say(row(
                    Spelling.minutes(all.meanMinutes()),
                    Spelling.minutes(all.p95Minutes()),
                    Spelling.minutes(all.worstMinutes()),
                    all.shareWithin() == null ? "-" : Spelling.percent(all.shareWithin()),
                    all.neverReached(),
                    String.format(Locale.ROOT, "%.2f", all.movesPerCall()),
                    Spelling.minutes(row.fleet().distanceDriven() / (double) all.calls()),
                    Spelling.minutes(row.fleet().standbyDistance() / (double) all.calls()),
                    row.equals(advice.recommended()) ? "*" : "",
                    row.candidate().name() + (row.fleet().growingQueues().isEmpty() ? "" : " (queue still growing)")));
        }
        terminal.say("");
        explain(advice).forEach(terminal::say);
        terminal.say("Recommended: " + flags);
    }

    /** Says how the row was chosen, and what it gains on the calls that it was not chosen by. */
    public static List<String> explain(Advice advice) {
        Advice.Row best = advice.recommended();
        List<String> text = new ArrayList<>();
        text.add("Chosen by the least mean response on every other one of " + Spelling.count(advice.blocks(), "block")
                + " of calls, from all through the log."
                + (advice.rows().stream().anyMatch(row -> row.all().neverReached() > 0)
                        ? " A call that gave up or was never reached counted as the longest wait in any row."
                        : "")
                + (advice.simplerThanBest()
                        ? " A row with more settings did a little better, but not by enough to count."
                        : "")
                + (advice.bestWasUnsafe()
                        ? " A row that did better there was passed over, as it stranded calls or lost to the defaults on the other blocks."
                        : ""));
        ResponseFigures others = best.others();
        if (others.calls() > 0) {
            text.add("On the other " + Spelling.count(others.calls(), "call") + ", the mean response is "
                    + SimulationSummary.mean(others)
                    + Stream.of(
                                    Map.entry(Candidates.TODAY, "today's practice"),
                                    Map.entry(Candidates.DEFAULTS, "the defaults"))
                            .filter(other -> !other.getKey().equals(best.candidate()))
                            .flatMap(other -> advice
                                    .of(other.getKey())
                                    .map(row -> "; " + beside(others, row.others(), other.getValue()))
                                    .stream())
                            .collect(Collectors.joining())
                    + ".");
        }
        text.add("Today's practice is the better of two habits: free crews stay where they are, or they drive home.");
        if (advice.of(Candidates.DEFAULTS).isEmpty()) {
            text.add("The policy bounded is left out, as it would send crews that lack a call's needs.");
        }
        if (best.fleet().standbyDistance() > 0) {
            text.add(
                    "The choice does not weigh the driving. If standby costs you too much of that, take a row with a higher price.");
        }
        if (best.all().calls() < Advice.FEWEST_CALLS) {
            text.add("With so few calls, this is largely chance: give it a log of some hundreds.");
        }
        if (!best.fleet().growingQueues().isEmpty()) {
            text.add(
                    "The queue was still growing even so: the fleet is too small for these calls. 'linematch plan --speed' finds how many crews they need.");
        }
        return text;
    }

    /** Says by how much one mean response is below another. */
    public static String beside(ResponseFigures ours, ResponseFigures other, String name) {
        if (ours.meanMinutes() == null || other.meanMinutes() == null) {
            return "with " + name + " it is " + Spelling.minutes(other.meanMinutes());
        }
        double saved = other.meanMinutes() - ours.meanMinutes();
        return Spelling.minutes(Math.abs(saved)) + " min " + (saved < 0 ? "more" : "less") + " than " + name + " ("
                + Spelling.minutes(other.meanMinutes())
                + (other.neverReached() + ours.neverReached() == 0
                        ? ""
                        : ", with " + other.neverReached() + " never reached against " + ours.neverReached())
                + ")";
    }

    private static String row(Object... cells) {
        return String.format(Locale.ROOT, "%7s %7s %7s %7s %7s %6s %7s %7s %1s %s", cells)
                .stripTrailing();
    }
}
