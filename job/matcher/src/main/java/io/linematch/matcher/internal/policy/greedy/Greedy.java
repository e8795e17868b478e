package io.linematch.matcher.internal.policy.greedy;

import io.linematch.matcher.internal.model.FreeServers;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.policy.LiveStrategy;

/** Gives each request the nearest free server, the left one on a tie, and moves nobody. O(log n) an event. */
public final class Greedy implements LiveStrategy {
    private final Matching matching;
    private final FreeServers free;

    public Greedy(Matching matching, int[] serversByPosition) {
        this.matching = matching;
        free = new FreeServers(matching.servers(), serversByPosition);
    }

    @Override
    public void assign(int request) {
        int server = free.nearest(matching.requests().position(request));
        matching.place(request, server, null);
        free.update(server);
    }

    @Override
    public void forget(int request) {
        // Only the servers are indexed.
    }

    @Override
    public void serverChanged(int server) {
        free.update(server);
    }

    @Override
    public void restoreBound() {
        // The only estimate is not to move.
    }
}
