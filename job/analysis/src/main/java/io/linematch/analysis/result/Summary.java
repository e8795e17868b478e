package io.linematch.analysis.result;

import static io.linematch.analysis.result.Spelling.amount;
import static io.linematch.analysis.result.Spelling.count;
import static io.linematch.analysis.result.Spelling.ratio;
import static io.linematch.analysis.result.Spelling.waitOf;

import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.input.Units;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Rejection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Prints a run's outcome. */
public final class Summary {
    private static final int LINES_SHOWN = 10;

    private Summary() {}

    public static void print(RunFigures figures, @Nullable UncutOptimum uncut, Units units, Terminal terminal) {
        Experience.Figures experience = figures.experience();
        String matched = experience.served() == figures.requests()
                ? ""
                : String.format(Locale.ROOT, "%,d of ", experience.served());
        terminal.say(String.format(
                Locale.ROOT,
                "Matched %s%s and %s on %s; %,d released, %,d still waiting.",
                matched,
                count(figures.requests(), "request"),
                count(figures.servers, "server"),
                count(figures.lines(), "line"),
                figures.released,
                figures.waiting()));

        if (experience.served() > 0) {
            terminal.say("Distance: total " + Spelling.distance(experience.totalDistance(), units) + ", mean "
                    + Spelling.meanDistance(experience.meanDistance(), units) + ", 95th percentile "
                    + Spelling.distance(experience.distance95(), units) + ", of each request to its last server");
        }
        terminal.say("Waiting:  " + waiting(experience, units));
        printReasons(figures, terminal);
        if (experience.served() > 0) {
            terminal.say("Ratio:    " + ratios(figures));
        }
        if (figures.requests() > figures.released + figures.waiting()) {
            terminal.say("Cost:     " + Spelling.distance(figures.cost(), units.withDistance(""))
                    + " against an optimum of " + Spelling.distance(figures.optimum(), units.withDistance(""))
                    + (Double.isInfinite(figures.finalRatio()) ? "" : ": ratio " + ratio(figures.finalRatio()))
                    + ", for those still there at the end");
        }
        printMoves(figures, terminal);
        if (!figures.ordersByType.isEmpty()) {
            terminal.say("Orders: "
                    + figures.ordersByType.entrySet().stream()
                            .map(each -> each.getKey() + " " + each.getValue())
                            .collect(Collectors.joining(", ")));
        }
        printFeedFaults(figures, terminal);
        if (figures.retries > 0) {
            terminal.say("Retries:  " + count(figures.retries, "repeat") + " ignored");
        }
        if (uncut != null) {
            printCutLines(uncut.uncutLines, terminal);
        }
        printLinesWithNoServer(figures, terminal);
        printRejections(figures, terminal);
    }

    private static void printFeedFaults(RunFigures figures, Terminal terminal) {
        figures.ignoredFields.forEach((field, times) -> terminal.note("note: the field " + Messages.quote(field)
                + (field.equals("cutoff")
                        ? " is only for positions times"
                        : field.equals("to") ? " is only for assign" : " is only for policy soonest")
                + ", so it is ignored as unknown, "
                + (times == 1 ? "once" : times + " times")));
        if (figures.found(Output.Finding.OLD_REPORT) > 0) {
            terminal.say("Notice: " + count(figures.found(Output.Finding.OLD_REPORT), "position")
                    + " ignored, as older than that crew's last");
        }
        if (figures.found(Output.Finding.SKEWED_TIME) > 0) {
            terminal.say("Notice: " + count(figures.found(Output.Finding.SKEWED_TIME), "time")
                    + " not believed, as beyond maxSkew from the line's clock; --max-skew 0 believes all");
        }
        if (figures.found(Output.Finding.JUMP) > 0) {
            terminal.say("Notice:   " + count(figures.found(Output.Finding.JUMP), "position")
                    + " ignored, as beyond what maxSpeed allows");
        }
        if (figures.found(Output.Finding.STALLED_CREW) > 0) {
            terminal.say("Notice:   crews stalled in " + count(figures.found(Output.Finding.STALLED_CREW), "step"));
        }
        if (figures.found(Output.Finding.SILENT_CREW) > 0) {
            terminal.say("Notice: crews fell silent in " + count(figures.found(Output.Finding.SILENT_CREW), "step"));
        }
    }

    private static void printMoves(RunFigures figures, Terminal terminal) {
        String reasons = figures.movesByReason.entrySet().stream()
                .map(entry -> entry.getKey() + " " + entry.getValue())
                .collect(Collectors.joining(", "));
        terminal.say(String.format(
                Locale.ROOT,
                "Moves:    %,d, or %.3f per request; at most %d of one request%s",
                figures.moves(),
                figures.movesPerRequest(),
                figures.mostMoves(),
                reasons.isEmpty() ? "" : " (" + reasons + ")"));
        if (!figures.policies.isEmpty()) {
            terminal.say("Policy:   "
                    + figures.policies.entrySet().stream()
                            .map(each -> each.getKey()
                                    + (figures.policies.size() > 1 ? " on " + count(each.getValue(), "line") : ""))
                            .collect(Collectors.joining(", ")));
        }
        figures.handOvers()
                .forEach((policy, lines) -> terminal.say("          " + count(lines, "hand-over") + " to " + policy
                        + figures.firstHandOvers.stream()
                                .filter(first -> first.policy().equals(policy))
                                .findFirst()
                                .map(first -> (lines > 1 ? ", the first" : "") + " at step " + first.step()
                                        + " of line " + Messages.quote(first.line()) + ", on " + first.reason())
                                .orElse("")));
        if (figures.notices("not_alternating") > 0) {
            terminal.say("Notice:   " + count(figures.notices("not_alternating"), "line")
                    + " stopped being alternating, so capped limits the moves there but not the cost");
        }
        printFindings(figures, terminal);
    }

    public static void printFindings(RunFigures figures, Terminal terminal) {
        long overBound = Math.max(figures.notices("over_bound"), figures.found(Output.Finding.OVER_BOUND));
        if (overBound > 0) {
            terminal.say("Notice:   " + count(overBound, "step")
                    + " ended over the cost bound (over_bound), held there by a limit on moves or on distance");
        }
        if (figures.found(Output.Finding.UNTIMED_WAIT) > 0) {
            terminal.note(
                    "note: waitWeight does nothing for " + count(figures.found(Output.Finding.UNTIMED_WAIT), "request")
                            + " that came with no time; give the events times, or name their column with --request-time");
        }
        long passed = figures.found(Output.Finding.PASSED_NEARER);
        if (passed > 0) {
            terminal.say(
                    "Notice:   " + count(passed, "freed server")
                            + " went past a much nearer request, first come, first served. If servers must travel, try --policy soonest, or --queue-order distance (the setting queueOrder)");
        }
    }

    private static String waiting(Experience.Figures seen, Units units) {
        if (seen.waited() == 0) {
            return "nobody had to wait";
        }
        long ended = seen.waited() - seen.stillWaiting();
        String lengths = "for " + waitOf(seen.meanWait(), seen, units) + " on average and "
                + waitOf(seen.longestWait(), seen, units) + " at most";
        return count(seen.waited(), "request") + " had to wait"
                + (seen.stillWaiting() == 0
                        ? ", " + lengths
                        : ended == 0
                                ? ", and no wait has ended"
                                : String.format(
                                        Locale.ROOT,
                                        "; %,d still waiting, and the other %,d waited %s",
                                        seen.stillWaiting(),
                                        ended,
                                        lengths));
    }

    private static void printReasons(RunFigures figures, Terminal terminal) {
        String reasons = Stream.of("out_of_reach", "crew_due", "no_skill", "diverted", "gave_up")
                .filter(figures.otherReasons::containsKey)
                .map(reason -> reason + " " + figures.otherReasons.get(reason))
                .collect(Collectors.joining(", "));
        if (!reasons.isEmpty()) {
            terminal.say("          " + reasons);
        }
    }

    /** A ratio to an optimum of 0 says nothing, so the cost stands in for it. */
    private static String ratios(RunFigures figures) {
        String atZero = "a cost of up to " + amount(figures.mostCostAtNoOptimum()) + " while the optimum was 0";
        if (Double.isInfinite(figures.averageRatio())) {
            return "none, with " + atZero;
        }
        return ratio(figures.averageRatio()) + " times the optimum averaged over the run, at worst "
                + (Double.isInfinite(figures.worstRatio()) ? atZero : ratio(figures.worstRatio()));
    }

    private static void printCutLines(List<UncutOptimum.UncutLine> lines, Terminal terminal) {
        lines.stream()
                .limit(LINES_SHOWN)
                .forEach(line -> terminal.say("Regions:  line " + Messages.quote(line.line) + " costs "
                        + amount(line.cost()) + " as cut; its uncut optimum is " + amount(line.optimum)
                        + (line.pinned ? ", pins aside" : "")
                        + (line.servedMore > 0 ? ", with " + count(line.servedMore, "more request") + " served" : "")));
        if (lines.size() > LINES_SHOWN) {
            terminal.say("Regions:  all " + count(lines.size(), "cut line") + " cost "
                    + amount(lines.stream()
                            .mapToDouble(UncutOptimum.UncutLine::cost)
                            .sum()) + "; their uncut optimum is "
                    + amount(lines.stream().mapToDouble(line -> line.optimum).sum()));
        }
    }

    public static void printLinesWithNoServer(RunFigures figures, Terminal terminal) {
        figures.linesWithNoServer.entrySet().stream()
                .limit(LINES_SHOWN)
                .forEach(line -> terminal.note("note: line " + Messages.quote(line.getKey()) + " has "
                        + count(line.getValue(), "request") + " but no servers"
                        + nearestName(line.getKey(), figures.linesWithServers)
                                .map(near -> "; did you mean " + Messages.quote(near) + "?")
                                .orElse("")));
        if (figures.linesWithNoServer.size() > LINES_SHOWN) {
            terminal.note("note: " + count(figures.linesWithNoServer.size(), "line") + " in all have no servers");
        }
    }

    /** Looks past letter case, punctuation and the zeros that spreadsheets add or drop, and then allows a slip or two. */
    private static Optional<String> nearestName(String name, Set<String> candidates) {
        String wanted = essence(name);
        ToIntFunction<String> slips =
                candidate -> LevenshteinDistance.getDefaultInstance().apply(wanted, essence(candidate));
        return candidates.stream()
                .filter(candidate ->
                        !candidate.equals(name) && slips.applyAsInt(candidate) <= Math.min(2, wanted.length() / 3))
                .min(Comparator.comparingInt(slips));
    }

    private static String essence(String name) {
        return name.toLowerCase(Locale.ROOT)
                .replaceFirst("(?<=\\d)[.,]0+$", "")
                .replaceAll("(?<!\\d)0+(?=\\d)|[^\\p{L}\\p{N}]", "");
    }

    public static void printRejections(RunFigures figures, Terminal terminal) {
        if (figures.rejected() == 0) {
            return;
        }
        terminal.note("Rejected " + count(figures.rejected(), "input")
                + (figures.rejected() > figures.firstRejections.size() ? ", starting with:" : ":"));
        for (Rejection rejection : figures.firstRejections) {
            String source = rejection.getFile() != null
                    ? rejection.getFile() + " row " + rejection.getRow()
                    : "partition " + rejection.getPartition() + " offset " + rejection.getOffset();
            terminal.note("  " + source + ": " + rejection.getMessage());
        }
    }
}
