package io.linematch.matcher.internal.policy.recourse;

import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.PriceIndex;
import io.linematch.matcher.internal.netcost.Repricing;
import io.linematch.matcher.internal.netcost.SeatPrices;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.netcost.Sites;

/**
 * The exact cost of leaving the line at one end, from anywhere in the run of full sites at that end.
 *
 * <p>A site's depth counts from that end. When M* changes, only the sites from the shallowest change inwards are
 * repriced, and as many more as depend on them. Costs are exact, so they are an index and decide no tie.
 */
final class ExitCosts {
    /** Where a way out ends, in ticks × walk: beyond any interval, so that no price is negative. */
    private static final long HORIZON = 1L << 58;

    private final int side;
    private final Sites sites;
    private final Seats seats;
    private final SeatPrices prices;
    private final PriceIndex index;
    private final PriceIndex.Query deeper = new PriceIndex.Query();
    /** For each depth, the innermost position of a request that holds a seat at that depth or less. */
    private final long[] innermostHolder;

    private final long low;
    private final long high;
    private int listed;
    private int exact;

    /** The side is -1 for the left end and 1 for the right. */
    ExitCosts(int side, SeatPrices prices) {
        this.side = side;
        this.prices = prices;
        sites = prices.sites();
        seats = prices.seats();
        index = new PriceIndex(prices.netCost(), sites.count(), sites::position);
        innermostHolder = new long[sites.count()];
        low = side < 0 ? -HORIZON : NetCostMatching.NO_LOW;
        high = side > 0 ? HORIZON : NetCostMatching.NO_HIGH;
    }

    void changedAt(int depth) {
        exact = Math.min(exact, depth);
    }

    /** Brings the costs up to date for a run of this many full sites. */
    void update(int run) {
        for (; listed < run; listed++) {
            int site = sites.fromEnd(side, listed);
            if (prices.takenAt(site) > 1) {
                index.shareCell(site, prices.takenAt(site));
            }
        }
        for (int step = 1; exact < run; step *= 2) {
            if (standsAlone(exact)) {
                reprice(exact, run);
                if (standsAlone(exact)) {
                    exact = run;
                    return;
                }
            }
            exact = Math.max(0, exact - step);
        }
    }

    /** Returns how far out a request gets for a cost, in ticks × walk. */
    long reach(int arrival, long cost) {
        return side
                * (HORIZON + cost - prices.onwardCost(index, seats.position(arrival), seats.gap(arrival), low, high));
    }

    /** Returns the cost from a seat to a point beyond its interval's end, in ticks × walk. */
    long cost(int seat, long point) {
        return prices.onwardCost(index, seat, low, high) - (HORIZON - side * point);
    }

    /** Returns whether the sites above a depth have no use for the deeper ones. If one had, the innermost would. */
    private boolean standsAlone(int depth) {
        if (depth == 0) {
            return true;
        }
        long holder = innermostHolder[depth - 1];
        int site = sites.fromEnd(side, depth);
        if (side * holder < side * sites.position(site)) {
            return false;
        }
        long best = prices.onwardCost(index, holder, sites.gap(holder), low, high);
        deeper.firstCell = side < 0 ? site : 0;
        deeper.endCell = side < 0 ? sites.count() : site + 1;
        return !index.findCheapest(deeper, holder, side < 0 ? site : site + 1, best + 1);
    }

    private void reprice(int from, int run) {
        int outer = sites.fromEnd(side, from);
        int inner = sites.fromEnd(side, run - 1);
        Repricing.run(prices, index, Math.min(outer, inner), Math.max(outer, inner), low, high);
        long innermost = from == 0 ? side * HORIZON : innermostHolder[from - 1];
        for (int depth = from; depth < run; depth++) {
            int site = sites.fromEnd(side, depth);
            for (int member = 0; member < prices.takenAt(site); member++) {
                long holder = prices.holderPosition(prices.seat(site, member));
                innermost = side * Math.min(side * innermost, side * holder);
            }
            innermostHolder[depth] = innermost;
        }
    }
}
