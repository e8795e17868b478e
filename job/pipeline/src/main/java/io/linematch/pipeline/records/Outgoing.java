package io.linematch.pipeline.records;

import io.linematch.schemas.Assignment;

/** An assignment, with what its headers need. */
public record Outgoing(Assignment assignment, long generation, Cause cause) {}
