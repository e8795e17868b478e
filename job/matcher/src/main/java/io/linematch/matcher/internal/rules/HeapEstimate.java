package io.linematch.matcher.internal.rules;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.planner.Planner;

/** How much heap a region takes. The constants are from the memory benchmark, less the ids, which the tables count. */
public final class HeapEstimate {
    private static final long EMPTY_REGION = 1500;

    // Tables and indexes together, under whichever policy takes most.
    private static final long SERVER = 235;
    private static final long REQUEST = 165;

    // Rows, with the room that tables keep for growth, and their slots in the index of ids.
    private static final long DIRECTORY_SERVER = 60;
    private static final long DIRECTORY_REQUEST = 90;

    private HeapEstimate() {}

    /** Returns what a region holds now. */
    public static long now(Matching matching, Planner planner) {
        return EMPTY_REGION
                + matching.servers().heapBytes()
                + matching.requests().heapBytes()
                + planner.heapBytes();
    }

    /** Returns what a region may come to hold, ids apart, under whichever policy needs most. */
    static long ofRegion(int servers, int requests) {
        return SERVER * servers + REQUEST * requests;
    }

    static long ofDirectory(int servers, int requests) {
        return DIRECTORY_SERVER * servers + DIRECTORY_REQUEST * requests;
    }
}
