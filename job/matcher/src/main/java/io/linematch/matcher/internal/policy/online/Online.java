package io.linematch.matcher.internal.policy.online;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.netcost.NetCost;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.policy.Strategy;

/** Outputs M′: no moves, and O(log n) times the optimum at t = 3, or O(log Δ) on alternating lines (Theorem 3). */
public final class Online implements Strategy {
    private final NetCostMatching core;

    public Online(Matching matching, Seats seats, int[] serversByPosition, int tHundredths) {
        core = new NetCostMatching(NetCost.of(tHundredths, 100), matching, seats, serversByPosition);
    }

    @Override
    public void assign(int request) {
        int arrival = core.search(request);
        core.augment();
        core.output(arrival, arrival, null);
    }
}
