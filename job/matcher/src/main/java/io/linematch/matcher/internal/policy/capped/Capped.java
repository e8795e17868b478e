package io.linematch.matcher.internal.policy.capped;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.netcost.Detours;
import io.linematch.matcher.internal.netcost.NetCost;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.policy.Strategy;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Section 4 of the paper: follows M* at t = 1 + ε/2, but a request that has moved {@code maxMoves} times is frozen for
 * good. With the derived cap that is within 1+ε of the optimum on alternating lines (Theorem 2).
 */
public final class Capped implements Strategy {
    private final NetCostMatching core;
    private final Seats seats;
    private final Detours detours;
    private final int maxMoves;
    private final Alternation alternation;
    private final IntArrayList exhausted = new IntArrayList(0);
    private boolean noticeDue;

    public Capped(Matching matching, Seats seats, int[] serversByPosition, int epsilonHundredths, int maxMoves) {
        this.seats = seats;
        this.maxMoves = maxMoves;
        core = new NetCostMatching(NetCost.of(200L + epsilonHundredths, 200), matching, seats, serversByPosition);
        detours = new Detours(seats);
        alternation = new Alternation(seats, core.sites());
    }

    /** Returns 2k+2 for the least k with α = (2 - 1/t)^k / (t+1) - 1 > 0 and t + (2k+2)/α ≤ 1+ε. */
    public static int derivedCap(int epsilonHundredths) {
        // With t = p/q and (2 - 1/t)^k = rise/run, the condition is α × ε/2 ≥ 2k+2, here without division.
        long q = 200;
        long p = q + epsilonHundredths;
        BigInteger rise = BigInteger.ONE;
        BigInteger run = BigInteger.ONE;
        for (int k = 0; ; k++) {
            BigInteger have = rise.multiply(BigInteger.valueOf(q * (p - q)));
            BigInteger need = run.multiply(BigInteger.valueOf((p + q) * ((2L * k + 2) * q + p - q)));
            if (have.compareTo(need) >= 0) {
                return 2 * k + 2;
            }
            rise = rise.multiply(BigInteger.valueOf(2 * p - q));
            run = run.multiply(BigInteger.valueOf(p));
        }
    }

    @Override
    public void assign(int request) {
        int newest = core.search(request);
        IntArrayList path = core.augment();
        for (int i = 0; i < path.size(); i++) {
            detours.settle(path.getInt(i), seats.offline(path.getInt(i)));
        }
        detours.publish(Reason.AUGMENTED, (arrival, seat, reason) -> {
            if (core.output(arrival, seat, reason) && arrival != newest && seats.countMove(arrival) == maxMoves) {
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
    public @Nullable String takeNotice() {
        boolean due = noticeDue;
        noticeDue = false;
        return due ? "not_alternating" : null;
    }
}
