package io.linematch.matcher;

import org.jspecify.annotations.Nullable;

/** What a request at some position would meet. Implemented by the matcher alone, so that later releases can add methods. */
public interface Quote {
    /** Returns the nearest server that has room, or a fleet's soonest free crew. The policy may give a real request another. */
    String server();

    /** Returns the distance to that server. */
    double distance();

    /** Returns how much the optimum would rise. */
    double optimumRise();

    /** Returns when a fleet's crew would be there, in epoch milliseconds; null under the policies that have no speed. */
    default @Nullable Long eta() {
        return null;
    }
}
