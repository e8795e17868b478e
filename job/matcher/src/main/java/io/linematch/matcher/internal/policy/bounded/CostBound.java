package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import io.linematch.matcher.text.Decimals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** A line's bound on its cost, and its limits on moves. Every comparison is exact. */
final class CostBound {
    private static final long MILLION = 1_000_000;

    private final Matching matching;
    private final Optimum optimum;
    private int epsilonMillionths;
    private int mostRepairs;
    private long reach;
    private boolean hasReach;
    private int movesPerRequest;
    private final Resolution resolution;
    private BigDecimal minSaving = BigDecimal.ZERO;

    CostBound(LineSettings settings, Matching matching, Optimum optimum) {
        this.matching = matching;
        this.optimum = optimum;
        resolution = new Resolution(settings.get(Setting.RESOLUTION));
        configure(settings);
    }

    void configure(LineSettings settings) {
        epsilonMillionths = settings.epsilonMillionths();
        mostRepairs =
                settings.uses(Setting.MOVES_PER_EVENT) ? settings.get(Setting.MOVES_PER_EVENT) : Integer.MAX_VALUE;
        minSaving = Decimals.of(settings.get(Setting.MIN_SAVING));
        reach = settings.reach();
        hasReach = settings.uses(Setting.MAX_DISTANCE);
        movesPerRequest = settings.get(Setting.MOVES_PER_REQUEST);
    }

    int epsilonMillionths() {
        return epsilonMillionths;
    }

    boolean hasMinSaving() {
        return minSaving.signum() > 0;
    }

    boolean limitsMoves() {
        return hasMinSaving() || hasReach || limitsRepairsInAStep();
    }

    boolean limitsRepairsInAStep() {
        return mostRepairs < Integer.MAX_VALUE;
    }

    boolean hasReach() {
        return hasReach;
    }

    boolean hasMovesLeft(int request, int moves) {
        return movesPerRequest == 0 || matching.requests().moves(request) + moves <= movesPerRequest;
    }

    /** Returns whether a server is within a request's reach. */
    boolean reaches(int request, int server) {
        return matching.distance(request, server) <= reach;
    }

    /** Returns whether a request may move: to a server in reach, or one that is no further away. */
    boolean allowsMove(int request, int from, int to) {
        return matching.distance(request, to) <= Math.max(reach, matching.distance(request, from));
    }

    /** Returns the most repairs in one step. */
    int mostRepairs() {
        return mostRepairs;
    }

    /** Returns whether cost > (1+ε) × optimum. Fixed requests count on neither side, or they would earn the others slack. */
    boolean exceedsEpsilon() {
        return matching.cost().exceeds(optimum.total(), matching.fixedCost(), MILLION + epsilonMillionths, MILLION);
    }

    /** Returns about how far the cost is above (1+ε) × optimum, in ticks. */
    double excess() {
        double fixed = matching.fixedCost().approximate();
        return matching.cost().approximate()
                - fixed
                - (optimum.total().approximate() - fixed) * (double) (MILLION + epsilonMillionths) / MILLION;
    }

    /** Returns whether cost > max((1+ε) × optimum, optimum + minSaving × the number of movable requests). */
    boolean isBroken() {
        return exceedsEpsilon()
                && compare(matching.cost().bigValue().subtract(optimum.total().bigValue()), matching.movable()) > 0;
    }

    /** Returns whether a saving, in ticks, is worth this many repairs. */
    boolean pays(BigInteger saving, int repairs) {
        return compare(saving, repairs) >= 0;
    }

    /** Returns the most repairs that a saving, in ticks, is worth. */
    int repairsWorth(long saving) {
        return hasMinSaving()
                ? resolution
                        .toExactUnits(BigInteger.valueOf(saving))
                        .divide(minSaving, 0, RoundingMode.DOWN)
                        .min(BigDecimal.valueOf(Integer.MAX_VALUE))
                        .intValue()
                : Integer.MAX_VALUE;
    }

    private int compare(BigInteger ticks, int moves) {
        return hasMinSaving()
                ? resolution.toExactUnits(ticks).compareTo(minSaving.multiply(BigDecimal.valueOf(moves)))
                : ticks.signum();
    }
}
