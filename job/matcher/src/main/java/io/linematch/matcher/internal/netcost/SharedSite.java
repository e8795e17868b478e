package io.linematch.matcher.internal.netcost;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.collect.BlockSizes;
import io.linematch.matcher.internal.collect.PointTree;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The seats of one full site, each with its holder's position and its price. Finds the cheapest for a walker who comes
 * in a direction, -1 or 1. Ranges of holders are in coordinates that grow in that direction.
 */
final class SharedSite {
    /** The price of a hidden seat, and of none. */
    static final long ABSENT = Long.MAX_VALUE;

    private final long position;
    private final long[] holders;
    private final long[] prices;

    // The seats that are held from each side. Absent if they would fit one leaf, and so are as quickly read one by one.
    private final @Nullable SeatsByHolder heldFromLeft;
    private final @Nullable SeatsByHolder heldFromRight;

    // The cheapest seat that the search under way has met.
    private int direction;
    private long least;
    private int cheapest;

    SharedSite(long position, int seats) {
        this.position = position;
        holders = new long[seats];
        prices = new long[seats];
        Arrays.fill(holders, position);
        Arrays.fill(prices, ABSENT);
        heldFromLeft = seats > BlockSizes.FANOUT ? new SeatsByHolder() : null;
        heldFromRight = seats > BlockSizes.FANOUT ? new SeatsByHolder() : null;
    }

    void put(int member, long holder, long price) {
        long old = holders[member];
        if (heldFromLeft != null && (holder != old || price != prices[member])) {
            // No jump to a holder at the site itself pays, so that seat is on neither side.
            if (holder != old && old != position) {
                behind(towardsSite(old)).remove(towardsSite(old) * old, member);
            }
            if (holder != position) {
                behind(towardsSite(holder)).put(towardsSite(holder) * holder, member, price);
            }
        }
        holders[member] = holder;
        prices[member] = price;
    }

    long holder(int member) {
        return holders[member];
    }

    long price(int member) {
        return prices[member];
    }

    /** Starts a search for a price below a limit. Of equals, the first in the direction counts. */
    void startSearch(int direction, long limit) {
        this.direction = direction;
        least = limit;
        cheapest = -1;
    }

    /** Goes through the seats that are held from beyond the site, and returns the least price so far, or the limit. */
    long searchOnwards() {
        if (heldFromLeft == null) {
            return scan(direction * position + 1, PointTree.FAR);
        }
        behind(-direction).meetCheapest(this);
        return least;
    }

    /** The same for those that are held from low to high, which lies before the site. */
    long searchBack(long low, long high) {
        if (heldFromLeft == null) {
            return scan(low, high);
        }
        behind(direction).meetCheapest(this, low, high);
        return least;
    }

    /** Returns the seat that has the least price so far. */
    int cheapest() {
        return cheapest;
    }

    void selfCheck() {
        SharedSite fresh = new SharedSite(position, prices.length);
        for (int member = 0; member < prices.length; member++) {
            fresh.put(member, holders[member], prices[member]);
        }
        for (int side = -1; heldFromLeft != null && side <= 1; side += 2) {
            behind(side).checkAgainst(fresh.behind(side));
        }
    }

    private int towardsSite(long holder) {
        return holder < position ? 1 : -1;
    }

    /** Returns the seats whose holders a walker in a direction has passed, or started beyond. */
    private SeatsByHolder behind(int walking) {
        return requireNonNull(walking > 0 ? heldFromLeft : heldFromRight);
    }

    private long scan(long low, long high) {
        for (int member = 0; member < prices.length; member++) {
            if (direction * holders[member] >= low && direction * holders[member] <= high) {
                meet(prices[member], member);
            }
        }
        return least;
    }

    int direction() {
        return direction;
    }

    long least() {
        return least;
    }

    /** Makes a seat the cheapest so far, if it is. */
    void meet(long price, int member) {
        if (price < least || (price == least && cheapest >= 0 && direction * (member - cheapest) < 0)) {
            least = price;
            cheapest = member;
        }
    }
}
