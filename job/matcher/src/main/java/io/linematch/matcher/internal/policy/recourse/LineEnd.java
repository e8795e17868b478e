package io.linematch.matcher.internal.policy.recourse;

import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.SeatPrices;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.netcost.Sites;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One end of a line under {@code recourse}, once the outermost interval has grown past the last server there.
 *
 * <p>Prices are normally capped at the cost of leaving their interval, which makes a search find the interval's new
 * ends. When requests sweep away from an end, nearly each one pushes that end a little further out, and would search
 * the whole interval to learn how far. So after many such searches the end is <em>opened</em>: it caps no prices, and a
 * {@link ExitCosts} gives the reach. It is closed again when M* changes far from the front, where that is the slower way.
 */
final class LineEnd {
    /** The state of an open end. A closed one counts the seats that long searches have visited to push it out. */
    private static final int OPEN = -1;

    /** Opening and closing cost about one long search for this many seats, so the end waits for that much waste. Tuned on {@code sweep}. */
    private static final int SEATS_PER_LONG_SEARCH = 8;

    /** The front is this fraction of the run of full sites. Tuned on {@code sweep}. */
    private static final int FRONT_SHARE = 16;

    private final int side;
    private final NetCostMatching core;
    private final Seats seats;
    private final Sites sites;
    private final SeatPrices prices;
    private final Intervals intervals;
    private final int outermost;
    private boolean open;
    private @Nullable ExitCosts exitCosts;

    /** The side is -1 for the left end and 1 for the right. */
    LineEnd(int side, NetCostMatching core, Intervals intervals) {
        this.side = side;
        this.core = core;
        this.intervals = intervals;
        seats = core.seats();
        sites = core.sites();
        prices = core.prices();
        outermost = sites.fromEnd(side, 0);
        open = seats.endState(outermost) == OPEN;
    }

    /** Returns this side's end of the interval of the search just made. */
    long reach(int arrival) {
        long found = core.reach(side);
        if (!open || !core.isAllTaken(side)) {
            return found;
        }
        long beyond = exitCosts().reach(arrival, core.pathCost());
        return side * beyond > side * intervals.outermostEnd(side) ? beyond : found;
    }

    /** Returns where prices are capped on this side, given the search's reach and its merged interval's end. */
    long cap(long reach, long end) {
        if (side * end <= side * prices.netCost().walk() * sites.position(outermost)) {
            return end;
        }
        if (!open && reach == end && core.visited() >= core.longSearch()) {
            long wasted = (long) seats.endState(outermost) + core.visited();
            boolean worthOpening = wasted / core.longSearch() > seats.size() / SEATS_PER_LONG_SEARCH;
            setState(worthOpening ? OPEN : (int) Math.min(wasted, Integer.MAX_VALUE));
        }
        return open ? (side < 0 ? NetCostMatching.NO_LOW : NetCostMatching.NO_HIGH) : end;
    }

    /** Notes the requests whose seats in M* have just changed. */
    void augmented(IntArrayList path) {
        if (!open) {
            return;
        }
        int shallowest = Integer.MAX_VALUE;
        for (int i = 0; i < path.size(); i++) {
            shallowest = Math.min(shallowest, sites.fromEnd(side, seats.site(seats.offline(path.getInt(i)))));
        }
        if (exitCosts != null) {
            exitCosts.changedAt(shallowest);
        }
        int run = prices.fullRun(side);
        if (run - shallowest > run / FRONT_SHARE) {
            close(run);
        }
    }

    /** Compares the exit costs that have been kept up piecemeal with fresh ones. */
    void selfCheck() {
        if (exitCosts != null) {
            ExitCosts fresh = new ExitCosts(side, prices);
            fresh.update(prices.fullRun(side));
            for (int seat : seats.rows()) {
                SelfCheck.equal("the cost of leaving the line", exitCosts().cost(seat, 0), fresh.cost(seat, 0));
            }
        }
    }

    private void close(int run) {
        ExitCosts exact = exitCosts();
        long end = intervals.outermostEnd(side);
        // The site after the run may have seats taken too, which are priced but not yet listed.
        for (int depth = 0; depth <= run && depth < sites.count(); depth++) {
            int site = sites.fromEnd(side, depth);
            for (int member = 0; member < prices.takenAt(site); member++) {
                int seat = prices.seat(site, member);
                seats.setPrice(seat, Math.min(seats.price(seat), exact.cost(seat, end)));
                if (depth < run) {
                    prices.show(site, member, seat);
                }
            }
        }
        exitCosts = null;
        setState(0);
    }

    private void setState(int state) {
        open = state == OPEN;
        seats.setEndState(outermost, state);
    }

    private ExitCosts exitCosts() {
        if (exitCosts == null) {
            exitCosts = new ExitCosts(side, prices);
        }
        exitCosts.update(prices.fullRun(side));
        return exitCosts;
    }
}
