package io.linematch.pipeline.records;

import io.linematch.schemas.LineState;
import org.jspecify.annotations.Nullable;

/**
 * A record for the state topic.
 *
 * @param request null for the region's own record
 * @param value null for a tombstone
 */
public record StateUpdate(
        String line,
        int region,
        @Nullable String request,
        @Nullable LineState value) {}
