package io.linematch.pipeline.records;

import io.linematch.schemas.Receipt;

/** A receipt, with what its headers need. */
public record OutgoingReceipt(Receipt receipt, Cause cause) {}
