package io.linematch.matcher.internal.policy.offline;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.netcost.NetCost;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.policy.Strategy;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Outputs M*: at most t times the optimum, and so exact at t = 1. */
public final class Offline implements Strategy {
    private final NetCostMatching core;

    public Offline(Matching matching, Seats seats, int[] serversByPosition, int tHundredths) {
        core = new NetCostMatching(NetCost.of(tHundredths, 100), matching, seats, serversByPosition);
    }

    @Override
    public void assign(int request) {
        core.search(request);
        IntArrayList path = core.augment();
        for (int i = 0; i < path.size(); i++) {
            core.output(path.getInt(i), core.seats().offline(path.getInt(i)), Reason.AUGMENTED);
        }
    }
}
