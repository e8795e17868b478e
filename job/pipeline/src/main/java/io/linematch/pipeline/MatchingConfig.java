package io.linematch.pipeline;

import io.linematch.matcher.Limits;
import io.linematch.matcher.Settings;
import io.linematch.pipeline.wire.WireConfig;
import java.io.Serializable;

/**
 * What the matching operators need to know.
 *
 * @param batchMillis how long a record may be held back to be matched with others of its line
 * @param idleMillis how long a line may go without events before it closes; 0 for ever
 */
record MatchingConfig(
        Settings defaults, Limits limits, long cacheBytes, long batchMillis, long idleMillis, WireConfig wire)
        implements Serializable {}
