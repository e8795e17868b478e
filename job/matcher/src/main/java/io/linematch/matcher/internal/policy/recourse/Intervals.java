package io.linematch.matcher.internal.policy.recourse;

import io.linematch.matcher.internal.collect.BitTree;
import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.netcost.Levels;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.netcost.Sites;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.IntConsumer;

/**
 * The aggregate intervals: disjoint and open, in thirds of a tick. Each is named by the request that made it, and knows
 * the requests in it whose settled seat may differ from M*.
 *
 * <p>An interval touches its request's M′ site from the request's side, and no other interval can, so those half-sites
 * put the intervals in order.
 */
final class Intervals {
    private final Seats seats;
    private final Sites sites;
    private final BitTree anchors = new BitTree();
    private final int[] anchored;

    Intervals(Seats seats, Sites sites) {
        this.seats = seats;
        this.sites = sites;
        anchored = new int[2 * sites.count()];
        int[] arrivals = seats.rows();
        for (int arrival : arrivals) {
            if (length(arrival) > 0) {
                anchor(arrival);
            }
        }
        for (int arrival : arrivals) {
            if (seats.settled(arrival) != seats.offline(arrival)) {
                markUnsettled(containing(arrival), arrival);
            }
        }
    }

    /**
     * Adds a new request's search interval, merged with those that it overlaps. Returns whether that opens a new level:
     * whether this is a recourse step.
     */
    boolean merge(int arrival, long reachLow, long reachHigh) {
        if (reachLow == reachHigh) {
            return false;
        }
        int anchor = anchorOf(arrival);
        seats.setInterval(arrival, reachLow, reachHigh);
        long longest = 0;
        for (int at = anchors.next(anchor); overlaps(at, reachLow, reachHigh); at = anchors.next(at)) {
            longest = Math.max(longest, swallow(arrival, at));
        }
        for (int at = anchors.previous(anchor); overlaps(at, reachLow, reachHigh); at = anchors.previous(at)) {
            longest = Math.max(longest, swallow(arrival, at));
        }
        anchor(arrival);
        return longest == 0 || !Levels.same(longest, length(arrival));
    }

    /** Returns the outer end of the leftmost interval (side -1) or the rightmost (1). There must be one. */
    long outermostEnd(int side) {
        return side < 0
                ? seats.intervalLow(anchored[anchors.next(0)])
                : seats.intervalHigh(anchored[anchors.previous(anchored.length - 1)]);
    }

    void markUnsettled(int interval, int arrival) {
        if (seats.nextUnsettled(arrival) < 0) {
            seats.setNextUnsettled(arrival, arrival);
            joinRing(interval, arrival);
        }
    }

    /** Hands over, and forgets, the interval's unsettled requests. */
    void drainUnsettled(int interval, IntConsumer action) {
        int arrival = seats.lastUnsettled(interval);
        seats.setLastUnsettled(interval, -1);
        while (arrival >= 0 && seats.nextUnsettled(arrival) >= 0) {
            int next = seats.nextUnsettled(arrival);
            seats.setNextUnsettled(arrival, -1);
            action.accept(arrival);
            arrival = next;
        }
    }

    /** Checks that the anchors list exactly the intervals, and their rings every unsettled request. */
    void selfCheck() {
        IntSet listed = new IntOpenHashSet();
        IntSet inRings = new IntOpenHashSet();
        for (int at = anchors.next(0); at >= 0; at = anchors.next(at + 1)) {
            listed.add(anchored[at]);
            for (int member = seats.lastUnsettled(anchored[at]);
                    member >= 0 && inRings.add(member);
                    member = seats.nextUnsettled(member)) {
                SelfCheck.equal("an unsettled request's interval", anchored[at], containing(member));
            }
        }
        for (int arrival : seats.rows()) {
            SelfCheck.equal("whether an interval is listed", listed.contains(arrival), length(arrival) > 0);
            SelfCheck.that(
                    seats.settled(arrival) == seats.offline(arrival) || inRings.contains(arrival),
                    "an unsettled request is in no interval's ring");
        }
    }

    private boolean overlaps(int anchor, long low, long high) {
        return anchor >= 0 && seats.intervalLow(anchored[anchor]) < high && seats.intervalHigh(anchored[anchor]) > low;
    }

    /** Merges the interval at an anchor into another, and returns the length that it had. */
    private long swallow(int interval, int anchor) {
        int old = anchored[anchor];
        long length = length(old);
        seats.setInterval(
                interval,
                Math.min(seats.intervalLow(interval), seats.intervalLow(old)),
                Math.max(seats.intervalHigh(interval), seats.intervalHigh(old)));
        seats.setInterval(old, length, length);
        anchors.clear(anchor);
        if (seats.lastUnsettled(old) >= 0) {
            joinRing(interval, seats.lastUnsettled(old));
        }
        return length;
    }

    private void joinRing(int interval, int member) {
        int last = seats.lastUnsettled(interval);
        if (last >= 0) {
            int next = seats.nextUnsettled(last);
            seats.setNextUnsettled(last, seats.nextUnsettled(member));
            seats.setNextUnsettled(member, next);
        }
        seats.setLastUnsettled(interval, member);
    }

    /** Returns the interval around a request that has been on a path, and so lies strictly inside one. */
    private int containing(int arrival) {
        long position = 3 * seats.position(arrival);
        int at = anchors.next(2 * seats.gap(arrival));
        if (at < 0 || seats.intervalLow(anchored[at]) >= position) {
            at = anchors.previous(2 * seats.gap(arrival) - 1);
        }
        return anchored[at];
    }

    private long length(int interval) {
        return seats.intervalHigh(interval) - seats.intervalLow(interval);
    }

    private void anchor(int interval) {
        anchors.set(anchorOf(interval));
        anchored[anchorOf(interval)] = interval;
    }

    private int anchorOf(int arrival) {
        int site = seats.site(arrival);
        return 2 * site + (seats.position(arrival) > sites.position(site) ? 1 : 0);
    }
}
