package io.linematch.analysis.simulation;

import io.linematch.matcher.Direction;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a crew's day in which it did one thing, in one direction. Round a ring, its end may lie beyond the ring's.
 *
 * @param direction its carriageway, on a divided road
 */
public record Leg(
        String crew,
        Activity activity,
        long from,
        long until,
        double start,
        double end,
        @Nullable Direction direction) {
    /** What a crew that is on duty can be doing. */
    public enum Activity {
        IDLE,
        /** On its way to a call, turnout and turns included. */
        DRIVING,
        /** On site, or towing. */
        WORKING,
        /** On its way to where it will wait. */
        STANDBY
    }
}
