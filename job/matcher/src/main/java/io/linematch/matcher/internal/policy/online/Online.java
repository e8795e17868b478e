package io.linematch.matcher.internal.policy.online;

import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.NetCostStrategy;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;
import io.linematch.matcher.internal.strategy.Strategy;

/**
 * Outputs M′: each request takes the free server at the end of its cheapest path, and keeps it. The cost is O(log n)
 * times the optimum at t = 3 (Raghvendra, 2018), and O(log Δ) on alternating lines (Megow and Nölke, Theorem 3). An
 * arrival takes one search of {@link NetCostMatching}.
 */
public final class Online extends NetCostStrategy {
    public static final PolicyDescriptor<Seats> DESCRIPTOR = new Descriptor() {
        @Override
        public Strategy start(Context context, Seats seats) {
            return new Online(context, seats);
        }
    };

    private Online(Context context, Seats seats) {
        super(context, seats);
    }

    @Override
    public void assign(int request) {
        int arrival = core.search(request);
        core.augment();
        core.output(arrival, outputSeat(arrival), null);
    }

    @Override
    protected int outputSeat(int arrival) {
        return seats.online(arrival);
    }
}
