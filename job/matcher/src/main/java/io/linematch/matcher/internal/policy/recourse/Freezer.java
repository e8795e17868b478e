package io.linematch.matcher.internal.policy.recourse;

import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.collect.MinHeap;
import io.linematch.matcher.internal.collect.SelfCheck;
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
        long length = onlineLength(arrival);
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
            detours.freeze(arrival, seats.online(arrival));
            add(arrival);
        }
    }

    /** A request that the heaps had lost would sooner or later be on the wrong side of its threshold. */
    void selfCheck(ExactSum optimum) {
        long arrivals = seats.size();
        SelfCheck.equal(
                "the number of requests that may freeze or thaw",
                shortestThawed.size() + longestFrozen.size(),
                seats.size());
        for (int arrival : seats.rows()) {
            long length = onlineLength(arrival);
            SelfCheck.that(
                    seats.isFrozen(arrival)
                            ? optimum.compareToProduct(length, arrivals) >= 0
                            : optimum.compareToProduct(length, arrivals * arrivals) <= 0,
                    "a freeze or a thaw was missed");
        }
    }

    private long onlineLength(int arrival) {
        return Math.abs(seats.position(arrival) - sites.position(seats.site(seats.online(arrival))));
    }
}
