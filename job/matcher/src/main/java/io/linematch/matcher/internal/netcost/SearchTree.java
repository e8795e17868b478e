package io.linematch.matcher.internal.netcost;

import java.util.Arrays;

/** The requests that one search has reached, in order. Visit 0 is the new request; the others hold a seat in M*. */
final class SearchTree {
    /** One reached request. Reused from search to search. */
    static final class Visit {
        int parent;
        int site;
        int member;
        int seat;
        int arrival;
        long position;
        int gap;
        /** The t-net-cost of the way to the request. */
        long cost;
        /** The cheapest seat to go on to, when last asked. */
        final PriceIndex.Query next = new PriceIndex.Query();
    }

    /** More are let go, so that one long search does not hold its memory for good. */
    private static final int KEPT_VISITS = 4096;

    private Visit[] visits = {};
    private int size;

    int size() {
        return size;
    }

    Visit get(int visit) {
        return visits[visit];
    }

    void clear() {
        if (visits.length > KEPT_VISITS) {
            visits = Arrays.copyOf(visits, KEPT_VISITS);
        }
        size = 0;
    }

    Visit add() {
        if (size == visits.length) {
            visits = Arrays.copyOf(visits, Math.max(4, 2 * size));
            for (int i = size; i < visits.length; i++) {
                visits[i] = new Visit();
            }
        }
        return visits[size++];
    }
}
