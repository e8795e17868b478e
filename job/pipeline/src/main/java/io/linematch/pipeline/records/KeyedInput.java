package io.linematch.pipeline.records;

import io.linematch.matcher.command.Command;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.Rejection;
import org.jspecify.annotations.Nullable;

/** What a matching operator takes. */
public sealed interface KeyedInput {
    String key();

    Cause cause();

    /**
     * An event for a line, or the rejection of a record that could not be read as one. With neither, the event is
     * still encoded in the cause's payload.
     *
     * @param wrongKey whether the Kafka record's key was not the line's name
     */
    record ForLine(
            String key,
            Cause cause,
            @Nullable LineEvent event,
            @Nullable Rejection rejection,
            boolean wrongKey) implements KeyedInput {
        public static ForLine encoded(String line, Cause cause) {
            return new ForLine(line, cause, null, null, false);
        }

        public boolean isEncoded() {
            return event == null && rejection == null;
        }

        /** Any key will do, as no state is touched; this one keeps a partition's rejections in order. */
        public static ForLine rejected(Cause cause, Rejection rejection) {
            return new ForLine(Integer.toString(cause.partition()), cause.withoutPayload(), null, rejection, false);
        }
    }

    /** For a region above 0: a command, a receipt that only the region can complete, or both. */
    record ForRegion(
            String key,
            Cause cause,
            @Nullable Command command,
            @Nullable Receipt receipt) implements KeyedInput {}
}
