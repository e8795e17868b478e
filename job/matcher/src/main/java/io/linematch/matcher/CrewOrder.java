package io.linematch.matcher;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a fleet's crew must do now, or when a caller can expect one. Times are epoch milliseconds.
 *
 * <p>Implemented by the matcher alone, so that later releases can add methods.
 */
public interface CrewOrder {
    /** The kinds of order. Later releases may add more. */
    enum Type {
        /** The crew drives to a call. This replaces its last order. */
        GO,
        /** The crew was on its way, and now has no order. */
        STOP,
        /** The crew is free, and should wait elsewhere. */
        STAND_BY,
        /** The call waits for a crew that is at work, or its crew's time of arrival has changed. */
        EXPECT;

        private final String label = name().toLowerCase(Locale.ROOT);

        /** Returns the type as records spell it. */
        public String label() {
            return label;
        }
    }

    Type type();

    /** Returns the order's number on its line, counting from 1 with no gap. */
    long seq();

    /** Returns which of the line's events caused it. */
    long step();

    /** Returns the line's clock when it was given. */
    long time();

    /** Returns the crew. */
    String server();

    /** Returns the call, on {@code go} and {@code expect}. */
    @Nullable
    String request();

    /** Returns where to drive, on {@code go} and {@code stand_by}. */
    @Nullable
    Double position();

    /** Returns the side on which to arrive there, or null for either. */
    @Nullable
    Direction direction();

    /** Returns when the crew should be there; null on {@code stop}. */
    @Nullable
    Long eta();

    /** Returns, on {@code go}, the soonest other able crew that is not at work. */
    @Nullable
    String nextServer();

    /** Returns when that crew would be there. */
    @Nullable
    Long nextEta();

    /** Returns, on {@code stop}, why. */
    @Nullable
    String reason();
}
