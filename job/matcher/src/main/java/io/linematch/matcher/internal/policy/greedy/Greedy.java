package io.linematch.matcher.internal.policy.greedy;

import io.linematch.matcher.internal.index.FreeServers;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.store.Table;
import io.linematch.matcher.internal.strategy.LiveStrategy;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;
import io.linematch.matcher.internal.strategy.Strategy;

/** Gives each request the nearest free server, the left one on a tie, and moves nobody. O(log n) an event, and no bound. */
public final class Greedy implements LiveStrategy {
    public static final PolicyDescriptor<Table> DESCRIPTOR = new PolicyDescriptor<>() {
        @Override
        public Table newFacts() {
            return Table.empty();
        }

        @Override
        public Strategy start(Context context, Table facts) {
            return new Greedy(context);
        }
    };

    private final Matching matching;
    private final FreeServers free;

    private Greedy(Context context) {
        matching = context.matching();
        free = new FreeServers(context.optimum().index(), matching.servers(), context.serversByPosition());
    }

    @Override
    public void assign(int request) {
        int server = nearestFree(matching.requests().position(request));
        matching.place(request, server, null);
        free.update(server);
    }

    @Override
    public int nearestFree(long position) {
        return free.nearest(position);
    }

    @Override
    public void serverChanged(int server) {
        free.update(server);
    }

    @Override
    public void forgetServer(int server) {
        free.update(server);
    }

    @Override
    public void serverSlid(int server) {
        free.updateUse(server);
    }

    @Override
    public void serverAssigned(int server) {
        free.updateUse(server);
    }

    @Override
    public void selfCheck() {
        free.selfCheck();
    }
}
