package io.linematch.pipeline.match;

import io.linematch.events.route.Routes;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Settings;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the matching operators need to know.
 *
 * @param limits with no limit on a line's heap, one is worked out from the TaskManager's
 * @param idleMillis how long a line may go without events before it closes; 0 for ever
 * @param tickMillis how often a quiet line may get a tick of the job's own; 0 for never
 * @param stateTopic null for none
 */
public record MatchingConfig(
        Settings defaults,
        Limits limits,
        long cacheBytes,
        long idleMillis,
        long tickMillis,
        Skips skips,
        @Nullable StateTopic stateTopic,
        Routes routes)
        implements Serializable {}
