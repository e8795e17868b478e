package io.linematch.pipeline.records;

import io.linematch.schemas.Order;

/** An order, with what its header needs. */
public record OutgoingOrder(Order order, Cause cause) {}
