package io.linematch.matcher.output;

import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import org.jspecify.annotations.Nullable;

/** Takes what a region's steps give. */
public interface Output {
    /** Something about a step that its changes do not say, or that it has no change to say with. */
    enum Finding {
        /** It ended with the cost above its bound. */
        OVER_BOUND,
        /** In the order of arrival, it sent a freed server past a waiting request that was less than half as far away. */
        PASSED_NEARER,
        /** A request came to a line that has a {@code waitWeight}, but has seen no time to weigh. */
        UNTIMED_WAIT,
        /** A crew's position was ignored, as it was older than its last. */
        OLD_REPORT,
        /** An event's time was too far from the line's clock to be believed. */
        SKEWED_TIME,
        /** A crew has not been heard of for too long, and is out of service. */
        SILENT_CREW,
        /** A crew will not take a call. */
        DECLINED,
        /** A crew has left, as its {@code retireAt} has come. */
        SHIFT_ENDED,
        /** A crew's position was ignored, as it could not have got there at {@code maxSpeed}. */
        JUMP,
        /** A crew's position was ignored, as it is off the route. */
        OFF_ROUTE,
        /** A crew reports, but makes no progress towards its call. */
        STALLED_CREW,
        /** The last of a fleet's crews has fallen silent. */
        DEAD_FEED
    }

    void emit(Change change);

    default void found(Finding finding) {}

    /** Takes a finding about one crew or call. */
    default void found(Finding finding, String id) {
        found(finding);
    }

    default void order(CrewOrder order) {}

    /**
     * A fleet's call has been pinned for the first time.
     *
     * @param lateMillis how long after the first {@code eta} that it was given; null if it had none
     */
    default void reached(int priority, long responseMillis, @Nullable Long lateMillis) {}
}
