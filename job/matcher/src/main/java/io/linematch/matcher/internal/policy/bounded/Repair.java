package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.model.Requests;
import it.unimi.dsi.fastutil.ints.IntList;

/**
 * Moves that together lower the cost. Each request takes the server of the next.
 *
 * @param server where the last request goes: a free server, or in a swap the first request's
 * @param saving in ticks
 * @param rate the saving per move, scaled; above 0 but for {@link #NONE}
 */
record Repair(IntList requests, int server, long saving, long rate) {
    static final Repair NONE = new Repair(IntList.of(), -1, 0, 0);

    int first() {
        return requests.getInt(0);
    }

    /** Returns where one of the requests goes, as long as none has gone. */
    int destination(int index, Requests table) {
        return index + 1 < requests.size() ? table.server(requests.getInt(index + 1)) : server;
    }

    Repair orBetter(Repair other) {
        return other.rate > rate ? other : this;
    }
}
