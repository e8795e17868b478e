package io.linematch.pipeline.state;

import java.util.concurrent.atomic.AtomicLong;

/** The heap that lines may take in this JVM, which all the matching operators in it share. */
public final class HeapBudget {
    /** What Flink and the Kafka clients need beside the lines, measured on an idle job with a broker in the same process. */
    private static final long RESERVED = 100L << 20;

    /** Of the rest, a quarter is for the collector, and for a table that is being copied as it grows. */
    private static final long TOTAL =
            Math.max(RESERVED / 4, (Runtime.getRuntime().maxMemory() - RESERVED) / 4 * 3);

    /** However full the others are, a line may take this much, so that one huge line does not stop the small ones. */
    private static final long ALWAYS_ALLOWED = TOTAL / 16;

    /** Shares are counted in whole steps, so that subtasks seldom write the common counter. */
    private static final long STEP = 1 << 20;

    private static final AtomicLong TAKEN = new AtomicLong();

    private long share;

    /** Returns the bytes that an operator's backlog may take, on top of its cache. */
    public static long forBacklog(long cacheBytes) {
        return Math.min(cacheBytes / 4, TOTAL / 16);
    }

    /** Says how much this cache holds now. */
    void hold(long bytes) {
        long rounded = bytes / STEP * STEP;
        if (rounded != share) {
            TAKEN.addAndGet(rounded - share);
            share = rounded;
        }
    }

    /** Returns how much this cache may hold, given what the others do. */
    long room() {
        return Math.max(ALWAYS_ALLOWED, TOTAL - (TAKEN.get() - share));
    }
}
