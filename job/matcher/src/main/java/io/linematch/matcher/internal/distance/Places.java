package io.linematch.matcher.internal.distance;

/** Where a waiting request can get a place. */
interface Places {
    /** Returns the nearest free server, if that is in reach; or -1. */
    int freeServerFor(long position);

    /** Frees the place of a request of lower priority in reach, and returns whether there was one. */
    boolean preemptFor(int waiting);

    /** Returns whether any request has had a priority. */
    boolean hasPriorities();
}
