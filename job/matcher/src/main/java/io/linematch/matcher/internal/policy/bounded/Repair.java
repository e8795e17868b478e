package io.linematch.matcher.internal.policy.bounded;

/**
 * A request's move to another server, which lowers the cost.
 *
 * @param partner the request that leaves that server in exchange, or -1 if the server is free
 * @param saving in ticks
 * @param rate the saving per move, scaled; above 0 but for {@link #NONE}
 */
record Repair(int request, int server, int partner, long saving, long rate) {
    static final Repair NONE = new Repair(-1, -1, -1, 0, 0);

    Repair orBetter(Repair other) {
        return other.rate > rate ? other : this;
    }
}
