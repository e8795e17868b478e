package io.linematch.matcher.internal.policy;

import org.jspecify.annotations.Nullable;

/** A policy at work on one region. It is built from the region's facts, whether those are new or restored. */
public interface Strategy {
    /** Gives a waiting request a server, and may move others. A server is free, and the optimum has the request. */
    void assign(int request);

    /** Returns a warning that the last assignment raised, once. */
    default @Nullable String takeNotice() {
        return null;
    }
}
