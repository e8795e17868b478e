package io.linematch.matcher.internal.netcost;

import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.store.Table;
import io.linematch.matcher.pages.Section;

/**
 * The paper's three matchings and what goes with them, one row for each seat in use.
 *
 * <p>A seat is one unit of a server's capacity. M′ never changes, so a request is numbered like its M′ seat; that
 * number is called an <em>arrival</em>, to tell it from the request's row. M* and settled are then permutations of the seats. A site's first seat has the site's number, which keeps neighbours on the line
 * together in memory and in pages; further seats are numbered as they are taken.
 */
public final class Seats extends Table {
    private static final int SITE = 0;
    private static final int REQUEST = SITE + 1;
    private static final int OFFLINE = REQUEST + 1;
    private static final int SETTLED = OFFLINE + 1;
    private static final int FROZEN_ON = SETTLED + 1;
    private static final int MOVES = FROZEN_ON + 1;
    private static final int END_STATE = MOVES + 1;
    private static final int PRICE = END_STATE + 1;
    private static final int INTERVAL_LOW = PRICE + 2;
    private static final int INTERVAL_HIGH = INTERVAL_LOW + 2;
    private static final int STORED_WIDTH = INTERVAL_HIGH + 2;

    private static final int POSITION = STORED_WIDTH;
    private static final int GAP = POSITION + 2;
    private static final int OFFLINE_HOLDER = GAP + 1;
    private static final int SETTLED_HOLDER = OFFLINE_HOLDER + 1;
    private static final int FROZEN_HOLDER = SETTLED_HOLDER + 1;
    private static final int NEXT_UNSETTLED = FROZEN_HOLDER + 1;
    private static final int LAST_UNSETTLED = NEXT_UNSETTLED + 1;
    private static final int VISITED = LAST_UNSETTLED + 1;
    private static final int WIDTH = VISITED + 1;

    public Seats() {
        super(Section.MATCHINGS, STORED_WIDTH, STORED_WIDTH, WIDTH);
    }

    /** Derives the inverse matchings and the requests' places from the facts. */
    public void reindex(Sites sites, Requests requests) {
        reserve(sites.count());
        for (int arrival : rows()) {
            long position = requests.position(request(arrival));
            locate(arrival, position, sites.gap(position));
            setOffline(arrival, offline(arrival));
            setSettled(arrival, settled(arrival));
            if (isFrozen(arrival)) {
                freeze(arrival, frozenOn(arrival));
            }
        }
    }

    /** Takes a seat at a site, for a new request whose M′ edge ends there. */
    public int take(int site, int siteCount, int request) {
        int seat = has(site) ? Math.max(end(), siteCount) : site;
        addRow(seat);
        set(seat, SITE, site);
        set(seat, REQUEST, request);
        return seat;
    }

    public void locate(int arrival, long position, int gap) {
        setLong(arrival, POSITION, position);
        set(arrival, GAP, gap);
    }

    public int site(int seat) {
        return get(seat, SITE);
    }

    /** Returns the request's row in {@link Requests}. */
    public int request(int arrival) {
        return get(arrival, REQUEST);
    }

    public long position(int arrival) {
        return getLong(arrival, POSITION);
    }

    /** Returns the first site at or to the right of the request. */
    public int gap(int arrival) {
        return get(arrival, GAP);
    }

    /** Returns the request's seat in M′. */
    public int online(int arrival) {
        return arrival;
    }

    /** Returns the request's seat in M*. */
    public int offline(int arrival) {
        return get(arrival, OFFLINE);
    }

    public int offlineHolder(int seat) {
        return get(seat, OFFLINE_HOLDER);
    }

    public void setOffline(int arrival, int seat) {
        set(arrival, OFFLINE, seat);
        set(seat, OFFLINE_HOLDER, arrival);
    }

    /** Returns the seat where the request's detour starts. */
    public int settled(int arrival) {
        return get(arrival, SETTLED);
    }

    public int settledHolder(int seat) {
        return get(seat, SETTLED_HOLDER);
    }

    public void setSettled(int arrival, int seat) {
        set(arrival, SETTLED, seat);
        set(seat, SETTLED_HOLDER, arrival);
    }

    public boolean isFrozen(int arrival) {
        return frozenOn(arrival) >= 0;
    }

    public int frozenOn(int arrival) {
        return get(arrival, FROZEN_ON) - 1;
    }

    /** Returns the request that is frozen on a seat, or -1. */
    public int frozenHolder(int seat) {
        return get(seat, FROZEN_HOLDER) - 1;
    }

    public void freeze(int arrival, int seat) {
        set(arrival, FROZEN_ON, seat + 1);
        set(seat, FROZEN_HOLDER, arrival + 1);
    }

    public void thaw(int arrival) {
        set(frozenOn(arrival), FROZEN_HOLDER, 0);
        set(arrival, FROZEN_ON, 0);
    }

    public int moves(int arrival) {
        return get(arrival, MOVES);
    }

    void countMove(int arrival) {
        set(arrival, MOVES, moves(arrival) + 1);
    }

    /** Returns the state of the line end whose outermost seat this is. A fact, since it shapes the prices. */
    public int endState(int seat) {
        return has(seat) ? get(seat, END_STATE) : 0;
    }

    public void setEndState(int seat, int state) {
        set(seat, END_STATE, state);
    }

    /** Returns a lower bound on the t-net-cost from the seat to a free server. A fact, since it decides ties. */
    public long price(int seat) {
        return getLong(seat, PRICE);
    }

    public void setPrice(int seat, long price) {
        setLong(seat, PRICE, price);
    }

    /** Returns the length of the request's aggregate interval. Once a later one contains it, both its ends hold that. */
    public long intervalLength(int arrival) {
        return intervalHigh(arrival) > intervalLow(arrival)
                ? intervalHigh(arrival) - intervalLow(arrival)
                : intervalLow(arrival);
    }

    public long intervalLow(int arrival) {
        return getLong(arrival, INTERVAL_LOW);
    }

    public long intervalHigh(int arrival) {
        return getLong(arrival, INTERVAL_HIGH);
    }

    public void setInterval(int arrival, long low, long high) {
        setLong(arrival, INTERVAL_LOW, low);
        setLong(arrival, INTERVAL_HIGH, high);
    }

    /** Returns the next request in its interval's ring of unsettled requests, or -1 if it is in none. */
    public int nextUnsettled(int arrival) {
        return get(arrival, NEXT_UNSETTLED) - 1;
    }

    public void setNextUnsettled(int arrival, int next) {
        set(arrival, NEXT_UNSETTLED, next + 1);
    }

    /** Returns a member of an interval's ring of unsettled requests, or -1. */
    public int lastUnsettled(int interval) {
        return get(interval, LAST_UNSETTLED) - 1;
    }

    public void setLastUnsettled(int interval, int arrival) {
        set(interval, LAST_UNSETTLED, arrival + 1);
    }

    /** Marks a request, and returns whether this is its first visit since the last arrival. */
    public boolean visit(int arrival) {
        boolean first = get(arrival, VISITED) != size();
        set(arrival, VISITED, size());
        return first;
    }

    /** Checks the inverse matchings against the facts. */
    void selfCheck() {
        for (int arrival : rows()) {
            SelfCheck.equal("the holder of a seat in M*", offlineHolder(offline(arrival)), arrival);
            SelfCheck.that(
                    !isFrozen(arrival) || frozenHolder(frozenOn(arrival)) == arrival,
                    "a frozen request does not hold its seat");
        }
        for (int seat : rows()) {
            SelfCheck.that(
                    frozenHolder(seat) < 0 || frozenOn(frozenHolder(seat)) == seat,
                    "a thawed request still holds a seat");
        }
    }
}
