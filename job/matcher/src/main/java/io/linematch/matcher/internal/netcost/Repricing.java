package io.linematch.matcher.internal.netcost;

/**
 * Bellman-Ford over a run of full sites: gives each seat there its true cheapest way on, taking the prices outside as
 * they are. Lifting one price at a time cannot do that where seats hold each other's prices down.
 *
 * <p>The nodes are the sites' positions. A walk joins neighbours, and each seat leads, by way of its holder, to the site
 * on either side of that holder. Ways wind to and fro, so there are many passes; they read only these flat arrays.
 */
public final class Repricing {
    /** A pass carries a lower cost forwards by itself, and this far back at once, which saves most passes. Tuned on {@code sweep}. */
    private static final int LOOK_BACK = 64;

    // By site, counted from the first: the cost of walking there from the first, the cheapest way on, its first seat.
    private final long[] place;
    private final long[] onwardCost;
    private final int[] firstSeat;

    // By seat: the site before its holder, the costs of reaching that site and the next, and its way out of the run.
    private final int[] before;
    private final long[] toBefore;
    private final long[] toAfter;
    private final long[] direct;

    /** Reprices the sites from {@code first} to {@code last} in an index. A way ends at low or high, in ticks × walk. */
    public static void run(SeatPrices prices, PriceIndex index, int first, int last, long low, long high) {
        prices.forEachSeat(first, last, (site, member, seat) -> index.hide(site, member));
        Repricing repricing = new Repricing(prices, index, first, last, low, high);
        // A pass that lowers nothing proves only its own direction.
        for (int direction = 1, quietPasses = 0; quietPasses < 2; direction = -direction) {
            quietPasses = repricing.pass(direction) ? 0 : quietPasses + 1;
        }
        prices.forEachSeat(first, last, (site, member, seat) -> {
            long price = repricing.price(repricing.firstSeat[site - first] + member);
            index.put(site, member, prices.holderPosition(seat), price);
        });
    }

    private Repricing(SeatPrices prices, PriceIndex outside, int first, int last, long low, long high) {
        NetCost netCost = prices.netCost();
        Sites sites = prices.sites();
        int count = last - first + 1;
        place = new long[count];
        onwardCost = new long[count];
        firstSeat = new int[count + 1];
        long fromFirst = prices.onwardCost(outside, sites.position(first), first, low, high);
        long fromLast = prices.onwardCost(outside, sites.position(last), last, low, high);
        for (int at = 0; at < count; at++) {
            long position = sites.position(first + at);
            place[at] = netCost.walking(sites.position(first), position);
            onwardCost[at] =
                    Math.min(place[at] + fromFirst, netCost.walking(position, sites.position(last)) + fromLast);
            firstSeat[at + 1] = firstSeat[at] + prices.takenAt(first + at);
        }
        before = new int[firstSeat[count]];
        toBefore = new long[before.length];
        toAfter = new long[before.length];
        direct = new long[before.length];
        prices.forEachSeat(first, last, (site, member, seat) -> {
            int i = firstSeat[site - first] + member;
            long holder = prices.holderPosition(seat);
            int gap = prices.seats().gap(prices.seats().offlineHolder(seat));
            long earning = netCost.earning(sites.position(site), holder);
            before[i] = Math.max(0, Math.min(gap - 1 - first, count - 1));
            toBefore[i] = netCost.walking(holder, sites.position(first + before[i])) - earning;
            toAfter[i] = netCost.walking(holder, sites.position(first + after(i))) - earning;
            // A holder inside the run leaves it by one of its ends.
            direct[i] = gap > first && gap <= last ? Long.MAX_VALUE : prices.onwardCost(outside, seat, low, high);
        });
    }

    /** Returns whether any cost fell. */
    private boolean pass(int direction) {
        boolean fell = false;
        int count = onwardCost.length;
        for (int done = 0, at = direction > 0 ? 0 : count - 1; done < count; done++, at += direction) {
            fell |= done > 0 && walk(at, at - direction);
            for (int seat = firstSeat[at]; seat < firstSeat[at + 1]; seat++) {
                if (lower(at, price(seat))) {
                    fell = true;
                    walkBack(at, direction, Math.min(done, LOOK_BACK));
                }
            }
        }
        return fell;
    }

    private void walkBack(int from, int direction, int most) {
        int at = from;
        for (int steps = 0; steps < most && walk(at - direction, at); steps++) {
            at -= direction;
        }
    }

    private boolean walk(int from, int to) {
        return lower(from, Math.abs(place[from] - place[to]) + onwardCost[to]);
    }

    private boolean lower(int at, long cost) {
        if (cost >= onwardCost[at]) {
            return false;
        }
        onwardCost[at] = cost;
        return true;
    }

    private long price(int seat) {
        return Math.min(
                direct[seat],
                Math.min(toBefore[seat] + onwardCost[before[seat]], toAfter[seat] + onwardCost[after(seat)]));
    }

    private int after(int seat) {
        return Math.min(before[seat] + 1, onwardCost.length - 1);
    }
}
