package io.linematch.pipeline.write;

import java.time.Duration;

/**
 * How long Kafka's transactions may last.
 *
 * @param timeout after which Kafka aborts one
 * @param longestOpen after which the job fails, as a checkpoint that began then could complete too late
 */
public record TransactionLimits(Duration timeout, Duration longestOpen) {}
