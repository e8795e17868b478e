package io.linematch.matcher.internal.policy.recourse;

import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.collect.MinHeap;
import io.linematch.matcher.internal.netcost.Detours;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.netcost.Sites;

/** Freezes a request when its M′ edge falls below OPT / i², and thaws it when the edge passes OPT / i. */
final class Freezer {
    private final Seats seats;
    private final Sites sites;
    private final MinHeap shortestThawed = new MinHeap();
    private final MinHeap longestFrozen = new MinHeap();

    Freezer(Seats seats, Sites sites) {
        this.seats = seats;
        this.sites = sites;
        for (int arrival : seats.rows()) {
            add(arrival);
        }
    }

    void add(int arrival) {
        long length = Math.abs(seats.position(arrival) - sites.position(seats.site(arrival)));
        if (seats.isFrozen(arrival)) {
            longestFrozen.push(-length, arrival);
        } else {
            shortestThawed.push(length, arrival);
        }
    }

    void update(ExactSum optimum, Detours detours) {
        long arrivals = seats.size();
        while (!longestFrozen.isEmpty() && optimum.compareToProduct(-longestFrozen.topKey(), arrivals) < 0) {
            int arrival = longestFrozen.pop();
            detours.thaw(arrival);
            add(arrival);
        }
        while (!shortestThawed.isEmpty()
                && optimum.compareToProduct(shortestThawed.topKey(), arrivals * arrivals) > 0) {
            int arrival = shortestThawed.pop();
            detours.freeze(arrival, arrival);
            add(arrival);
        }
    }
}
