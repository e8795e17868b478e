package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Track;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.math.BigInteger;

/**
 * A fleet's settings, in the units that it reckons in: milliseconds and ticks.
 *
 * @param movePrice what a move must gain
 * @param waitShare what a millisecond of waiting is worth
 * @param reach {@code Long.MAX_VALUE} for no limit
 * @param mostMoves the same
 * @param silentAfter 0 for never
 * @param slack a few seconds' drive, within which a crew counts as where it was reckoned to be
 * @param tolerance how far reports may drift from the reckoning before the plan is looked at again
 * @param accuracy how far out a position may be
 * @param mostTicksPerMilli the speed beyond which a position is not believed; 0 for none
 * @param stalledAfter 0 for never
 */
record Terms(
        LineSettings settings,
        Resolution resolution,
        Road road,
        long turnout,
        long movePrice,
        double waitShare,
        long reach,
        long mostMoves,
        long silentAfter,
        long slack,
        long tolerance,
        long accuracy,
        double mostTicksPerMilli,
        long stalledAfter) {
    /** No term of a cost counts for more than this, about seven weeks, so that sums over a whole fleet fit a long. */
    static final long LARGEST_TERM = 1L << 32;

    private static final double SLACK_MILLIS = 5000;
    private static final double LEAST_TOLERANCE_MILLIS = 1000;
    private static final double MOST_TOLERANCE_MILLIS = 30_000;

    static Terms of(LineSettings settings) {
        Road road = Road.of(settings);
        double millisPerUnit = 3_600_000 / settings.get(Setting.SPEED);
        double price = Math.min(LARGEST_TERM, settings.get(Setting.MIN_SAVING) * millisPerUnit);
        return new Terms(
                settings,
                new Resolution(settings.get(Setting.RESOLUTION)),
                road,
                settings.millis(Setting.TURNOUT),
                Math.round(price),
                settings.get(Setting.WAIT_WEIGHT) * millisPerUnit / 60_000,
                settings.uses(Setting.MAX_DISTANCE) ? settings.reach() : Long.MAX_VALUE,
                settings.uses(Setting.MOVES_PER_REQUEST) ? settings.get(Setting.MOVES_PER_REQUEST) : Long.MAX_VALUE,
                settings.millis(Setting.SILENT_AFTER),
                road.track().ticksIn(SLACK_MILLIS),
                road.track().ticksIn(Math.max(LEAST_TOLERANCE_MILLIS, Math.min(MOST_TOLERANCE_MILLIS, price / 4))),
                settings.ticks(Setting.ACCURACY)
                        .min(BigInteger.valueOf(LineSettings.LONGEST_LINE))
                        .longValue(),
                settings.get(Setting.MAX_SPEED) / settings.get(Setting.RESOLUTION) / 3_600_000,
                settings.millis(Setting.STALLED_AFTER));
    }

    /** Returns whether two positions are the same, as far as a tracker can tell. */
    boolean areClose(long one, long other) {
        return Math.abs(track().offset(one, other)) <= accuracy;
    }

    /** Returns the turn that a position cannot be told from, or else that position. */
    long atTurn(long position) {
        long turn = accuracy == 0 ? position : road.nearestTurn(position);
        return areClose(position, turn) ? turn : position;
    }

    Track track() {
        return road.track();
    }
}
