package io.linematch.matcher.spi;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.internal.policy.capped.Capped;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The settings that a line was opened with: checked, complete and exact.
 *
 * @param maxMoves 0 unless the policy is {@code capped}
 * @param cuts the regions' cut points, in ticks
 */
public record LineSettings(
        Policy policy, int tHundredths, int epsilonMillionths, int maxMoves, double resolution, List<Long> cuts) {
    private static final int MOST_REGIONS = 4096;
    private static final int MILLIONTHS_IN_HUNDREDTH = 10_000;
    /** Deriving a cap takes big numbers, and there are only 800 values of ε. */
    private static final Map<Integer, Integer> DERIVED_CAPS = new ConcurrentHashMap<>();

    /**
     * Completes a line's own settings with the defaults.
     *
     * @throws RejectedEventException if they make no sense
     */
    public static LineSettings of(Settings own, Settings defaults) {
        Policy policy = pick(own.policy(), defaults.policy(), Policy.RECOURSE);
        int t = scaled("t", pick(own.t(), defaults.t(), 3.0), 1, 10, 2);
        if (policy != Policy.ONLINE && policy != Policy.OFFLINE) {
            if (own.t() != null && !(policy == Policy.RECOURSE && t == 300)) {
                throw invalid("t " + RejectionCode.spell(own.t()) + " does not apply to policy " + policy.label()
                        + "; leave it out, or use online or offline, where t is from 1 to 10");
            }
            t = 300;
        }
        double epsilon = pick(own.epsilon(), defaults.epsilon(), 0.1);
        int epsilonMillionths = policy == Policy.CAPPED
                ? scaled("epsilon under capped", epsilon, 0.01, 8, 2) * MILLIONTHS_IN_HUNDREDTH
                : scaled("epsilon", epsilon, 0, 100, 6);
        double resolution = pick(own.resolution(), defaults.resolution(), 0.000001);
        if (!(resolution >= 1e-15 && resolution <= 1e15)) {
            throw invalid("resolution is " + RejectionCode.spell(resolution) + "; use a number from 1e-15 to 1e15");
        }
        return new LineSettings(
                policy,
                t,
                epsilonMillionths,
                maxMoves(own, defaults, policy, epsilonMillionths / MILLIONTHS_IN_HUNDREDTH),
                resolution,
                cuts(pick(own.regions(), defaults.regions(), List.of()), new Resolution(resolution)));
    }

    private static int maxMoves(Settings own, Settings defaults, Policy policy, int epsilonHundredths) {
        Integer given = own.maxMoves() != null ? own.maxMoves() : defaults.maxMoves();
        if (given != null && given < 1) {
            throw invalid("maxMoves is " + given + "; use a whole number from 1 up, or policy online for no moves");
        }
        if (policy == Policy.CAPPED) {
            return given != null ? given : DERIVED_CAPS.computeIfAbsent(epsilonHundredths, Capped::derivedCap);
        }
        if (own.maxMoves() != null) {
            throw invalid("maxMoves " + given + " does not apply to policy " + policy.label()
                    + "; leave it out, or use capped");
        }
        return 0;
    }

    private static List<Long> cuts(List<Double> regions, Resolution resolution) {
        if (regions.size() >= MOST_REGIONS) {
            throw invalid("regions has " + regions.size() + " cut points; use at most " + (MOST_REGIONS - 1));
        }
        List<Long> cuts = new ArrayList<>();
        for (double cut : regions) {
            long ticks = resolution.toTicks("a cut point in regions", cut);
            if (!cuts.isEmpty() && ticks <= cuts.get(cuts.size() - 1)) {
                throw invalid("regions has " + RejectionCode.spell(cut) + " after "
                        + RejectionCode.spell(regions.get(cuts.size() - 1))
                        + "; list ascending cut points, at least a tick apart");
            }
            cuts.add(ticks);
        }
        return List.copyOf(cuts);
    }

    private static int scaled(String field, double value, double least, double most, int decimals) {
        if (!(value >= least && value <= most) || Resolution.decimal(value).scale() > decimals) {
            throw invalid(
                    field + " is " + RejectionCode.spell(value) + "; use a number from " + RejectionCode.spell(least)
                            + " to " + RejectionCode.spell(most) + " with at most " + decimals + " decimals");
        }
        return Resolution.decimal(value).movePointRight(decimals).intValueExact();
    }

    private static <T> T pick(@Nullable T own, @Nullable T byDefault, T standard) {
        return own != null ? own : requireNonNullElse(byDefault, standard);
    }

    private static RejectedEventException invalid(String message) {
        return RejectionCode.INVALID_SETTING.because(message);
    }

    public int epsilonHundredths() {
        return epsilonMillionths / MILLIONTHS_IN_HUNDREDTH;
    }

    public int regionOf(long position) {
        int found = Collections.binarySearch(cuts, position);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** Returns the settings of each region, which need not know the cuts. */
    public LineSettings uncut() {
        return new LineSettings(policy, tHundredths, epsilonMillionths, maxMoves, resolution, List.of());
    }

    public String describe() {
        return "policy " + policy.label() + ", t " + RejectionCode.spell(tHundredths / 100.0) + ", epsilon "
                + RejectionCode.spell(epsilonMillionths / 1e6) + (maxMoves > 0 ? ", maxMoves " + maxMoves : "")
                + ", resolution " + RejectionCode.spell(resolution) + ", " + cuts.size() + " cut points";
    }

    public void write(PageWriter out) {
        out.text(policy.label());
        out.number(tHundredths);
        out.number(epsilonMillionths);
        out.number(maxMoves);
        out.number(Double.doubleToLongBits(resolution));
        out.number(cuts.size());
        cuts.forEach(out::number);
    }

    public static LineSettings read(PageReader in) {
        return new LineSettings(
                Policy.of(in.text()),
                in.integer(),
                in.integer(),
                in.integer(),
                Double.longBitsToDouble(in.number()),
                LongStream.range(0, in.number()).mapToObj(i -> in.number()).toList());
    }
}
