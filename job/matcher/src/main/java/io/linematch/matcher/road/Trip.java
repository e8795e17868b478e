package io.linematch.matcher.road;

import org.jspecify.annotations.Nullable;

/**
 * What a crew is doing on the road: it stands at a place until it sets off, and then drives a way to its end. Times
 * are epoch milliseconds.
 *
 * @param turnEnds when it will have finished the turn that it is taking; no later than {@code setsOff}
 * @param way null for a crew that stays
 */
public record Trip(
        Place from, long turnEnds, long setsOff, @Nullable Way way) {
    /** No drive counts as longer, so that times cannot overflow. */
    private static final double LONGEST_MILLIS = 1e16;

    public static Trip standing(Place place, long since) {
        return new Trip(place, since, since, null);
    }

    /** Rounds a length of time up, but not for the noise of arithmetic. */
    public static long whole(double millis) {
        return (long) Math.ceil(Math.min(millis, LONGEST_MILLIS) - 1e-4);
    }

    public long arrival() {
        return way == null ? setsOff : setsOff + whole(way.millis());
    }

    public boolean isDrivingAt(long time) {
        return way != null && time > setsOff && time < arrival();
    }

    /** Returns the crew as it would be if it stopped at some time. A turn that it has begun, it finishes. */
    public Trip stoppedAt(long time) {
        if (way == null || time <= setsOff) {
            return standing(from, Math.max(time, turnEnds));
        }
        if (time >= arrival()) {
            return standing(way.end(), time);
        }
        Way.Progress progress = way.after((double) (time - setsOff));
        return standing(progress.place(), time + whole(progress.turnMillisLeft()));
    }

    /** Returns the trip of this crew, which stands, to a place. It sets off no sooner than a given time. */
    public Trip to(Place target, long earliest, Road road) {
        return new Trip(from, turnEnds, Math.max(turnEnds, earliest), road.way(from, target));
    }
}
