package io.linematch.matcher.internal.policy.recourse;

import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.netcost.Detours;
import io.linematch.matcher.internal.netcost.NetCost;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.NetCostStrategy;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;
import io.linematch.matcher.internal.strategy.Strategy;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntConsumer;

/**
 * Algorithm 1 of Megow and Nölke, <cite>Online Minimum Cost Matching on the Line with Recourse</cite>, with t = 3: a
 * constant times the optimum, with O(n log n) moves in all (Theorem 1). For each arrival:
 *
 * <ol>
 * <li>Find its cheapest path, and merge the stretch searched into the {@linkplain Intervals aggregate intervals}.
 * <li>If that opens a new level, this is a recourse step: the earlier requests in the interval settle on M*.
 * <li>Augment M*. The new request settles on its edge of M′.
 * <li>{@linkplain Freezer Freeze} the requests whose edge of M′ has become negligible, and thaw the others.
 * <li>Output the settled seats, with {@linkplain Detours detours} round the frozen requests.
 * </ol>
 *
 * <p>The time is one search of {@link NetCostMatching}, and O(log n) for each request that settles, freezes or thaws.
 */
public final class Recourse extends NetCostStrategy {
    public static final PolicyDescriptor<Seats> DESCRIPTOR = new Descriptor() {
        @Override
        public Strategy start(Context context, Seats seats) {
            return new Recourse(
                    context.matching(),
                    seats,
                    context.serversByPosition(),
                    context.optimum(),
                    NetCostMatching.LONG_SEARCH);
        }
    };

    private final ExactSum optimum;
    private final Intervals intervals;
    private final LineEnd left;
    private final LineEnd right;
    private final Freezer freezer;
    private final Detours detours;
    private final Detours.Listener output;
    private final IntConsumer catchUp;

    /** A low {@code longSearch} makes a small line take the ways meant for a large one. */
    Recourse(Matching matching, Seats seats, int[] serversByPosition, Optimum optimum, int longSearch) {
        super(new NetCostMatching(NetCost.of(3, 1), matching, seats, serversByPosition, longSearch));
        this.optimum = optimum.total();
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
        detours.settle(arrival, seats.online(arrival));
        for (int i = 0; path.size() > 1 && i < path.size(); i++) {
            intervals.markUnsettled(/* interval= */ arrival, /* arrival= */ path.getInt(i));
        }
        freezer.add(arrival);
        freezer.update(optimum, detours);
        detours.publish(Reason.SETTLED, output);
    }

    @Override
    protected int outputSeat(int arrival) {
        return detours.seatOf(arrival);
    }

    @Override
    public void selfCheck() {
        super.selfCheck();
        intervals.selfCheck();
        freezer.selfCheck(optimum);
        left.selfCheck();
        right.selfCheck();
    }

    private void catchUpWithOffline(int arrival) {
        if (seats.settled(arrival) != seats.offline(arrival)) {
            detours.settle(arrival, seats.offline(arrival));
        }
    }
}
