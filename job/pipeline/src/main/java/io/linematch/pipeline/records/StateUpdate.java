package io.linematch.pipeline.records;

import io.linematch.schemas.LineState;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A record for the state topic. The job then has aligned checkpoints, so none is ever stored in flight.
 *
 * @param id the request or the server; null for the region's own record
 * @param value null for a tombstone
 * @param handedOver the value of that header, if it has one
 */
public record StateUpdate(
        String line,
        int region,
        Kind kind,
        @Nullable String id,
        @Nullable LineState value,
        @Nullable String handedOver) {
    /** What a record is about. */
    public enum Kind {
        REGION,
        REQUEST,
        SERVER;

        private final String label = name().toLowerCase(Locale.ROOT);

        /** Returns the value's {@code type}, which is also the second field of its key. */
        public String label() {
            return label;
        }
    }
}
