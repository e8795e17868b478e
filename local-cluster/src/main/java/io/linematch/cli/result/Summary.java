package io.linematch.cli.result;

import io.linematch.cli.terminal.Terminal;
import io.linematch.matcher.spi.Messages;
import io.linematch.schemas.Rejection;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints a run's outcome. */
public final class Summary {
    private static final int CUT_LINES_SHOWN = 10;
    private static final MathContext SHOWN_DIGITS = new MathContext(15);

    private Summary() {}

    public static void print(RunFigures figures, @Nullable UncutOptimum uncut, Terminal terminal) {
        terminal.say(String.format(
                Locale.ROOT,
                "Matched %s and %s on %s; %,d released, %,d still waiting.",
                count(figures.requests(), "request"),
                count(figures.servers, "server"),
                count(figures.lines(), "line"),
                figures.released,
                figures.waiting()));
        terminal.say("Cost:    " + amount(figures.cost()) + " against an optimum of " + amount(figures.optimum())
                + ": ratio " + ratio(figures.finalRatio()) + ", at worst " + ratio(figures.worstRatio()));
        String reasons = figures.movesByReason.entrySet().stream()
                .map(entry -> entry.getKey() + " " + entry.getValue())
                .collect(Collectors.joining(", "));
        terminal.say(String.format(
                Locale.ROOT,
                "Moves:   %,d, or %.3f per request; at most %d of one request%s",
                figures.moves(),
                figures.movesPerRequest(),
                figures.mostMoves(),
                reasons.isEmpty() ? "" : " (" + reasons + ")"));
        figures.handOvers()
                .forEach((policy, lines) -> terminal.say("Policy:  " + count(lines, "hand-over") + " to " + policy
                        + ", as requests left or were pinned, or servers changed"));
        if (figures.notAlternating() > 0) {
            terminal.say("Notice:  " + count(figures.notAlternating(), "line")
                    + " stopped being alternating, so capped limits the moves there but not the cost");
        }
        if (figures.retries > 0) {
            terminal.say("Retries: " + count(figures.retries, "exact repeat") + " ignored");
        }
        if (uncut != null) {
            printCutLines(uncut.uncutLines, terminal);
        }
        printRejections(figures, terminal);
    }

    private static void printCutLines(List<UncutOptimum.UncutLine> uncutLines, Terminal terminal) {
        uncutLines.stream()
                .limit(CUT_LINES_SHOWN)
                .forEach(uncutLine -> terminal.say("Regions: line " + Messages.quote(uncutLine.line) + " costs "
                        + amount(uncutLine.cost()) + " as cut; its uncut optimum is " + amount(uncutLine.optimum)
                        + (uncutLine.pinned ? ", pins aside" : "")
                        + (uncutLine.servedMore > 0
                                ? ", with " + count(uncutLine.servedMore, "more request") + " served"
                                : "")));
        if (uncutLines.size() > CUT_LINES_SHOWN) {
            terminal.say("Regions: all " + count(uncutLines.size(), "cut line") + " cost "
                    + amount(uncutLines.stream()
                            .mapToDouble(UncutOptimum.UncutLine::cost)
                            .sum()) + "; their uncut optimum is "
                    + amount(uncutLines.stream()
                            .mapToDouble(uncutLine -> uncutLine.optimum)
                            .sum()));
        }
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

    public static String ratio(double ratio) {
        return Double.isInfinite(ratio)
                ? "unbounded"
                : String.format(Locale.ROOT, ratio < 1e6 ? "%.3f" : "%.2e", ratio);
    }

    /** Rounds away the noise of adding lines together. */
    private static String amount(double amount) {
        return new BigDecimal(amount, SHOWN_DIGITS).stripTrailingZeros().toPlainString();
    }

    private static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }
}
