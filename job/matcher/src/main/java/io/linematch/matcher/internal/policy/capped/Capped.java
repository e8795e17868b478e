package io.linematch.matcher.internal.policy.capped;

import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.netcost.Detours;
import io.linematch.matcher.internal.netcost.NetCost;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.NetCostStrategy;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.strategy.Notice;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;
import io.linematch.matcher.internal.strategy.Strategy;
import io.linematch.matcher.settings.Setting;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Stays close to the optimum while no request moves more than {@code maxMoves} times: section 4 of Megow and Nölke.
 *
 * <ol>
 * <li>Augment M* at t = 1 + ε/2.
 * <li>Move the requests on the path to their seats in M*, by a {@linkplain Detours detour} round frozen requests.
 * <li>Freeze for good each request that has made its last allowed move.
 * </ol>
 *
 * <p>With the derived cap the cost is within 1+ε of the optimum on alternating lines (Theorem 2). An arrival takes one
 * search of {@link NetCostMatching}, and the length of the detours that it changes.
 */
public final class Capped extends NetCostStrategy {
    private static final int MILLIONTHS_IN_HUNDREDTH = 10_000;

    public static final PolicyDescriptor<Seats> DESCRIPTOR = new Descriptor() {
        @Override
        public Strategy start(Context context, Seats seats) {
            return new Capped(context, seats);
        }

        @Override
        public boolean isBuiltOnEpsilon() {
            return true;
        }
    };

    private final Detours detours;
    private final int maxMoves;
    private final Alternation alternation;
    private final IntArrayList exhausted = new IntArrayList(0);
    private boolean noticeDue;

    private Capped(Context context, Seats seats) {
        super(new NetCostMatching(
                NetCost.of(200L + context.settings().epsilonMillionths() / MILLIONTHS_IN_HUNDREDTH, 200),
                context.matching(),
                seats,
                context.serversByPosition()));
        maxMoves = context.settings().get(Setting.MAX_MOVES);
        detours = new Detours(seats);
        alternation = new Alternation(seats, core.sites());
    }

    @Override
    public void assign(int request) {
        int newest = core.search(request);
        IntArrayList path = core.augment();
        for (int i = 0; i < path.size(); i++) {
            detours.settle(path.getInt(i), seats.offline(path.getInt(i)));
        }
        detours.publish(Reason.AUGMENTED, (arrival, seat, reason) -> {
            if (core.output(arrival, seat, reason) && arrival != newest && seats.moves(arrival) == maxMoves) {
                exhausted.add(arrival);
            }
        });
        // Freezing a request where it stands leaves every other detour's end as it is.
        for (int i = 0; i < exhausted.size(); i++) {
            seats.freeze(exhausted.getInt(i), detours.destination(exhausted.getInt(i)));
        }
        exhausted.clear();
        noticeDue |= alternation.brokenBy(newest);
    }

    @Override
    public @Nullable Notice takeNotice() {
        boolean due = noticeDue;
        noticeDue = false;
        return due ? Notice.NOT_ALTERNATING : null;
    }

    @Override
    protected int outputSeat(int arrival) {
        return detours.seatOf(arrival);
    }
}
