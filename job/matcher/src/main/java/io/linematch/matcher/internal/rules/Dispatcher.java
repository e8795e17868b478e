package io.linematch.matcher.internal.rules;

import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.internal.policy.LiveStrategy;
import io.linematch.matcher.internal.policy.Policies;
import io.linematch.matcher.internal.policy.Strategy;
import io.linematch.matcher.internal.policy.bounded.Bounded;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.internal.store.PointTable;
import io.linematch.matcher.spi.LineSettings;
import io.linematch.matcher.spi.PageStore;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One region's rules: capacity, waiting, pins, departures and the hand-over. The policy decides only who goes where. */
public final class Dispatcher implements Members {
    /** The indexes. They are built when first needed, so that the servers that open a line are sorted in one go. */
    private record Indexes(Optimum optimum, Strategy strategy) {
        LiveStrategy live() {
            return (LiveStrategy) strategy;
        }
    }

    private final LineSettings settings;
    private final Matching matching = new Matching();
    private final Servers servers = matching.servers();
    private final Requests requests = matching.requests();
    private final Seats seats = new Seats();
    private final IntLinkedOpenHashSet queue = new IntLinkedOpenHashSet(0);
    private Policy policy;
    private long capacity;
    /** The turn of the last request to jump the queue; arrivals have their step as their turn. */
    private long frontTurn;

    private @Nullable Indexes indexes;

    public Dispatcher(LineSettings settings) {
        this.settings = settings;
        policy = settings.policy();
    }

    public LineSettings settings() {
        return settings;
    }

    public Policy policy() {
        return policy;
    }

    public Matching matching() {
        return matching;
    }

    public ExactSum optimum() {
        return indexes == null && matching.assigned() == 0
                ? new ExactSum()
                : indexes().optimum.total();
    }

    @Nullable
    public String takeNotice() {
        return indexes == null ? null : indexes.strategy.takeNotice();
    }

    @Override
    public Servers servers() {
        return servers;
    }

    @Override
    public Requests requests() {
        return requests;
    }

    @Override
    public long waitingAt(long position) {
        return queue.size();
    }

    public void addServer(String id, long position, int room) {
        if (matching.assigned() > 0) {
            goLive();
        }
        int server = servers.add(id, position);
        servers.setCapacity(server, room);
        capacity += room;
        if (indexes != null) {
            indexes.optimum.serverChanged(server);
            indexes.live().serverChanged(server);
        }
        finish();
    }

    public void addRequest(String id, long position, long step) {
        int request = requests.add(id, position);
        requests.setTurn(request, step);
        matching.journal().touch(request, null);
        if (matching.assigned() < capacity) {
            assign(request);
        } else {
            queue.add(request);
        }
        finish();
    }

    /** Frees a request's server. Its row stays until {@link #remove}, so that the step can still be reported. */
    public void release(int request) {
        Indexes live = goLive();
        int server = requests.server(request);
        queue.remove(request);
        matching.addDepartures(1);
        withdraw(live, request, null);
        if (server >= 0) {
            live.live().serverChanged(server);
        }
        finish();
    }

    /** Places a server's requests again. Its row stays until {@link #remove}. */
    public void retire(int server) {
        Indexes live = goLive();
        int[] displaced = matching.requestsOn(server);
        for (int i = displaced.length - 1; i >= 0; i--) {
            withdraw(live, displaced[i], Reason.RETIRED);
            requests.setTurn(displaced[i], --frontTurn);
            queue.addAndMoveToFirst(displaced[i]);
        }
        capacity -= servers.capacity(server);
        servers.setCapacity(server, 0);
        live.optimum.serverChanged(server);
        live.live().serverChanged(server);
        finish();
    }

    public void pin(int request) {
        int server = requests.server(request);
        if (server < 0) {
            throw RejectionCode.NOT_ASSIGNED.because("id " + RejectionCode.quote(requests.id(request))
                    + " is waiting for a server, so it cannot be pinned; pin it once it is assigned");
        }
        if (requests.isPinned(request)) {
            return;
        }
        Indexes live = goLive();
        live.live().forget(request);
        live.optimum.removeRequest(requests.position(request));
        matching.pin(request);
        live.optimum.addFixedCost(matching.distance(request));
        live.optimum.serverChanged(server);
        live.live().serverChanged(server);
        finish();
    }

    /** Drops the row of one who has left, and shrinks the tables if most have. */
    public void remove(PointTable table, int row) {
        table.remove(row);
        if (table.isSparse()) {
            matching.compact();
            reindex();
        }
        table.trimIfOversized();
    }

    private void withdraw(Indexes live, int request, @Nullable Reason reason) {
        int server = requests.server(request);
        boolean pinned = requests.isPinned(request);
        if (pinned) {
            live.optimum.addFixedCost(-matching.distance(request));
        } else if (server >= 0) {
            live.live().forget(request);
            live.optimum.removeRequest(requests.position(request));
        }
        matching.unplace(request, reason);
        if (pinned) {
            live.optimum.serverChanged(server);
        }
    }

    private void assign(int request) {
        Indexes started = indexes();
        started.optimum.addRequest(requests.position(request));
        started.strategy.assign(request);
    }

    private void finish() {
        while (!queue.isEmpty() && matching.assigned() < capacity) {
            assign(queue.removeFirstInt());
        }
        if (matching.assigned() > 0 && indexes().strategy instanceof LiveStrategy live) {
            live.restoreBound();
        }
    }

    /** Hands over to a policy that copes with change, unless the line has one. */
    private Indexes goLive() {
        if (Policies.live(policy) != policy) {
            policy = Policies.live(policy);
            seats.clear();
            indexes = null;
            if (policy == Policy.BOUNDED) {
                Bounded.takeOver(matching);
            }
        }
        return indexes();
    }

    private Indexes indexes() {
        if (indexes == null) {
            int[] byPosition = servers.rowsByPosition();
            Optimum optimum = new Optimum(matching, byPosition);
            indexes = new Indexes(optimum, Policies.start(policy, settings, matching, seats, byPosition, optimum));
        }
        return indexes;
    }

    private void reindex() {
        indexes = null;
        capacity = Arrays.stream(servers.rows()).mapToLong(servers::capacity).sum();
        int[] waiting = Arrays.stream(requests.rows())
                .filter(request -> requests.server(request) < 0)
                .toArray();
        IntArrays.quickSort(waiting, (a, b) -> Long.compare(requests.turn(a), requests.turn(b)));
        queue.clear();
        queue.trim();
        Arrays.stream(waiting).forEach(queue::add);
    }

    public void clear() {
        servers.clear();
        requests.clear();
        seats.clear();
        matching.reindex();
        reindex();
    }

    public void write(PageStore store, PageWriter header) {
        settings.write(header);
        header.text(policy.label());
        header.number(frontTurn);
        header.number(matching.departures());
        servers.save(store, header);
        requests.save(store, header);
        seats.save(store, header);
    }

    public static Dispatcher read(PageStore store, PageReader header) {
        Dispatcher dispatcher = new Dispatcher(LineSettings.read(header));
        dispatcher.policy = Policy.of(header.text());
        dispatcher.frontTurn = header.number();
        dispatcher.matching.addDepartures(header.number());
        dispatcher.servers.load(store, header);
        dispatcher.requests.load(store, header);
        dispatcher.seats.load(store, header);
        dispatcher.matching.reindex();
        dispatcher.reindex();
        return dispatcher;
    }

    /** The tables count themselves; the indexes are estimated from the memory benchmark. */
    public long heapBytes() {
        long indexBytes = indexes == null ? 0 : 5000 + 80L * servers.size() + 120L * matching.assigned();
        return 1500 + servers.heapBytes() + requests.heapBytes() + seats.heapBytes() + 32L * queue.size() + indexBytes;
    }
}
