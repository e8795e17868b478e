package io.linematch.pipeline.records;

/**
 * A tick that the job sends itself.
 *
 * @param partition where its line's events arrive
 */
public record OwnTick(String line, int partition, long time) {}
