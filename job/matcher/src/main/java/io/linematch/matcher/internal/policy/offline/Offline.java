package io.linematch.matcher.internal.policy.offline;

import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.NetCostStrategy;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;
import io.linematch.matcher.internal.strategy.Strategy;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Outputs M*: every request on an arrival's cheapest path moves along it. The cost is at most t times the optimum
 * (Raghvendra, 2016), and so exact at t = 1. An arrival takes one search of {@link NetCostMatching}.
 */
public final class Offline extends NetCostStrategy {
    public static final PolicyDescriptor<Seats> DESCRIPTOR = new Descriptor() {
        @Override
        public Strategy start(Context context, Seats seats) {
            return new Offline(context, seats);
        }
    };

    private Offline(Context context, Seats seats) {
        super(context, seats);
    }

    @Override
    public void assign(int request) {
        core.search(request);
        IntArrayList path = core.augment();
        for (int i = 0; i < path.size(); i++) {
            core.output(path.getInt(i), outputSeat(path.getInt(i)), Reason.AUGMENTED);
        }
    }

    @Override
    protected int outputSeat(int arrival) {
        return seats.offline(arrival);
    }
}
