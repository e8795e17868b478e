package io.linematch.analysis.result;

import io.linematch.logs.input.Axis;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Inspection;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Figures as the terminal shows them. */
public final class Spelling {
    /** Rounds away the noise of adding lines together. */
    private static final MathContext ALL_DIGITS = new MathContext(15);

    private static final MathContext FEW_DIGITS = new MathContext(4);

    private Spelling() {}

    /** A ratio to an optimum of 0 is spelled as a dash. */
    public static String ratio(double ratio) {
        return Double.isInfinite(ratio) ? "-" : String.format(Locale.ROOT, ratio < 1e6 ? "%.3f" : "%.2e", ratio);
    }

    /** Spells a distance with its unit; where positions are times, as a length of time. */
    public static String distance(double distance, Units units) {
        return units.position() == Axis.NUMBER ? amount(distance) + units.distanceSuffix() : duration(distance);
    }

    /** The same to a few digits. */
    public static String meanDistance(double distance, Units units) {
        return units.position() == Axis.NUMBER ? about(distance) + units.distanceSuffix() : duration(distance);
    }

    public static String duration(double seconds) {
        return seconds < 120
                ? about(seconds) + " s"
                : seconds < 7200
                        ? about(seconds / 60) + " min"
                        : seconds < 172_800 ? about(seconds / 3600) + " h" : about(seconds / 86_400) + " days";
    }

    public static String amount(double amount) {
        return new BigDecimal(amount, ALL_DIGITS).stripTrailingZeros().toPlainString();
    }

    /** Spells an average: four digits, or all those before the point. */
    public static String about(double amount) {
        return Math.abs(amount) >= 1000
                ? amount(Math.rint(amount))
                : new BigDecimal(amount, FEW_DIGITS).stripTrailingZeros().toPlainString();
    }

    /** A figure of no call at all is a dash. */
    public static String minutes(@Nullable Double minutes) {
        return minutes == null ? "-" : String.format(Locale.ROOT, minutes < 100 ? "%.1f" : "%,.0f", minutes);
    }

    /** Rounds down, so that a share just short of a target never reads as the target. */
    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", Math.floor(1000 * share + 1e-9) / 10);
    }

    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    /** Spells the length of a wait, in a unit that suits it. */
    public static String waitOf(double length, Experience.Figures figures, Units units) {
        if (figures.waitsInSteps()) {
            return about(length) + (length == 1 ? " step" : " steps");
        }
        if (units.clock() == Axis.NUMBER) {
            return about(length);
        }
        return duration(length);
    }

    /** Spells a change of policy, as in "from recourse at step 7, on release". */
    public static String handOver(Inspection.HandOver handOver) {
        return "handed over from " + handOver.from().label()
                + (handOver.step() == null ? "" : " at step " + handOver.step() + ", on " + handOver.reason());
    }
}
