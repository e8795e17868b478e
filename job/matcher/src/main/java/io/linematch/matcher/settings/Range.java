package io.linematch.matcher.settings;

import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.text.Decimals;
import io.linematch.matcher.text.Messages;
import java.util.List;
import java.util.function.Predicate;

/**
 * The values that a setting may be given.
 *
 * @param <T> their type
 * @param text completes "use ..."
 */
public record Range<T>(Predicate<T> allows, String text) {
    /** The length of the longest line at the coarsest resolution. */
    private static final double LONGEST_DISTANCE = 2e30;

    private static final int LONGEST_SHOWN = 10;

    static final Range<Double> DISTANCE =
            new Range<>(value -> value >= 0 && value <= LONGEST_DISTANCE, "a distance from 0 to 2e30");
    static final Range<Integer> LIMIT = new Range<>(value -> value >= 0, "a whole number from 1 up, or 0 for no limit");

    static final Range<Double> MINUTES = new Range<>(value -> value >= 0 && value <= 1e7, "minutes from 0 to 1e7");

    static final Range<List<Double>> POSITIONS = new Range<>(
            values -> values.size() <= 10_000 && values.stream().allMatch(Double::isFinite), "up to 10,000 positions");

    static <T> Range<T> any(String text) {
        return new Range<>(value -> true, text);
    }

    static Range<Double> decimals(double least, double most, int decimals) {
        return new Range<>(
                value -> value >= least && value <= most && Decimals.of(value).scale() <= decimals,
                "a number from " + Messages.spell(least) + " to " + Messages.spell(most) + " with at most " + decimals
                        + " decimals");
    }

    void check(String name, T value) {
        if (!allows.test(value)) {
            throw RejectionCode.INVALID_SETTING.because(name + " is "
                    + (value instanceof List<?> list && list.size() > LONGEST_SHOWN
                            ? "a list of " + list.size()
                            : Setting.spell(value))
                    + "; use " + text);
        }
    }
}
