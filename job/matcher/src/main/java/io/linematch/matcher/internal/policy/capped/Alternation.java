package io.linematch.matcher.internal.policy.capped;

import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.netcost.Sites;
import java.util.BitSet;

/** Watches for the first two requests that have no server between them. A server under one of them counts. */
final class Alternation {
    private final Seats seats;
    private final Sites sites;
    /** Even bits are the gaps, and odd bits the servers' own positions. */
    private final BitSet occupied = new BitSet();

    private boolean broken;

    Alternation(Seats seats, Sites sites) {
        this.seats = seats;
        this.sites = sites;
        for (int arrival : seats.rows()) {
            brokenBy(arrival);
        }
    }

    /** Adds a request, and returns whether it is the one with which the line stops being alternating. */
    boolean brokenBy(int arrival) {
        if (broken) {
            return false;
        }
        int gap = seats.gap(arrival);
        boolean onServer = gap < sites.count() && sites.position(gap) == seats.position(arrival);
        int place = 2 * gap + (onServer ? 1 : 0);
        broken = occupied.get(place);
        occupied.set(place);
        return broken;
    }
}
