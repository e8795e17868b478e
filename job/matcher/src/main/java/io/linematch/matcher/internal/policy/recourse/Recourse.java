package io.linematch.matcher.internal.policy.recourse;

import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.netcost.Detours;
import io.linematch.matcher.internal.netcost.NetCost;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.internal.policy.Strategy;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntConsumer;

/**
 * Algorithm 1 of Megow and Nölke, with t = 3: O(1) times the optimum with O(n log n) moves in all (Theorem 1).
 *
 * <p>A new request follows M′. When its aggregate interval opens a new level, the earlier requests in it catch up with
 * M*. Requests whose M′ edge is negligible are frozen on it, and the others make a detour round them.
 */
public final class Recourse implements Strategy {
    private final NetCostMatching core;
    private final Seats seats;
    private final ExactSum optimum;
    private final Intervals intervals;
    private final LineEnd left;
    private final LineEnd right;
    private final Freezer freezer;
    private final Detours detours;
    private final Detours.Listener output;
    private final IntConsumer catchUp;

    public Recourse(Matching matching, Seats seats, int[] serversByPosition, Optimum optimum) {
        this(matching, seats, serversByPosition, optimum, NetCostMatching.LONG_SEARCH);
    }

    /** A low {@code longSearch} makes a small line take the ways meant for a large one. */
    Recourse(Matching matching, Seats seats, int[] serversByPosition, Optimum optimum, int longSearch) {
        this.seats = seats;
        this.optimum = optimum.total();
        core = new NetCostMatching(NetCost.of(3, 1), matching, seats, serversByPosition, longSearch);
        intervals = new Intervals(seats, core.sites());
        left = new LineEnd(-1, core, intervals);
        right = new LineEnd(1, core, intervals);
        freezer = new Freezer(seats, core.sites());
        detours = new Detours(seats);
        output = core::output;
        catchUp = this::catchUpWithOffline;
    }

    @Override
    public void assign(int request) {
        int arrival = core.search(request);
        long low = left.reach(arrival);
        long high = right.reach(arrival);
        if (intervals.merge(arrival, low, high)) {
            intervals.drainUnsettled(arrival, catchUp);
        }
        IntArrayList path = low == high
                ? core.augment(low, high)
                : core.augment(left.cap(low, seats.intervalLow(arrival)), right.cap(high, seats.intervalHigh(arrival)));
        left.augmented(path);
        right.augmented(path);
        detours.settle(arrival, arrival);
        for (int i = 0; path.size() > 1 && i < path.size(); i++) {
            intervals.markUnsettled(/* interval= */ arrival, /* arrival= */ path.getInt(i));
        }
        freezer.add(arrival);
        freezer.update(optimum, detours);
        detours.publish(Reason.SETTLED, output);
    }

    private void catchUpWithOffline(int arrival) {
        if (seats.settled(arrival) != seats.offline(arrival)) {
            detours.settle(arrival, seats.offline(arrival));
        }
    }
}
