package io.linematch.matcher.output;

import io.linematch.matcher.Change;

/** Takes what a region's steps give. */
public interface Output {
    /** Something about a step that its changes do not say, or that it has no change to say with. */
    enum Finding {
        /** It ended with the cost above its bound. */
        OVER_BOUND,
        /** In the order of arrival, it sent a freed server past a waiting request that was less than half as far away. */
        PASSED_NEARER,
        /** A request came to a line that has a {@code waitWeight}, but has seen no time to weigh. */
        UNTIMED_WAIT
    }

    void emit(Change change);

    default void found(Finding finding) {}
}
