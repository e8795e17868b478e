package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.BlockSizes;
import io.linematch.matcher.internal.model.FreeServers;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.optimum.Flow;
import io.linematch.matcher.internal.optimum.Optimum;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The indexes of the output matching, kept in step with each other: edges, flow, free servers and candidates for repair. */
final class OutputIndex {
    /** So many of a server's requests are quicker to read than to find among the edges: about one leaf's worth. */
    private static final int FEW_REQUESTS = BlockSizes.FANOUT;

    private final Matching matching;
    private final Requests requests;
    private final Optimum optimum;
    private final FreeServers free;
    private final EdgeIndex edges = new EdgeIndex();

    /** The output's own flow: what it would cost if no edges overlapped. */
    private final Flow flow = new Flow();

    private final RepairCandidates candidates;

    /** Seldom needed unless ε is tiny, so it is built when it first is. */
    private @Nullable Imbalance imbalance;

    OutputIndex(Matching matching, int[] serversByPosition, Optimum optimum) {
        this.matching = matching;
        this.optimum = optimum;
        requests = matching.requests();
        free = new FreeServers(matching.servers(), serversByPosition);
        candidates = new RepairCandidates(requests);
        for (int request : requests.rowsByPosition()) {
            if (requests.isMovable(request)) {
                flow.add(requests.position(request), 1);
                putEdge(request);
            }
        }
    }

    FreeServers free() {
        return free;
    }

    EdgeIndex edges() {
        return edges;
    }

    RepairCandidates candidates() {
        return candidates;
    }

    Imbalance imbalance() {
        if (imbalance == null) {
            imbalance = new Imbalance(matching.servers());
            optimum.onLoadChange(imbalance::update);
        }
        return imbalance;
    }

    /** Returns what one more edge between two positions would cost once all overlaps were swapped away. */
    long untangledCost(long from, long to) {
        return flow.pushCost(from, to);
    }

    /** Adds a request that has a server. */
    void add(int request) {
        flow.add(requests.position(request), 1);
        putEdge(request);
        candidates.set(request, RepairRating.firstEstimate(matching, request));
    }

    void remove(int request) {
        edges.remove(request, requests.position(request));
        flow.add(requests.position(request), -1);
        flow.add(matching.serverPosition(request), 1);
        candidates.set(request, 0);
    }

    /** Moves a request, and returns the server that it left. The caller reports the shift of load once it is done. */
    int move(int request, int server) {
        int vacated = requests.server(request);
        matching.place(request, server, Reason.REPAIR);
        edges.put(request, requests.position(request), matching.serverPosition(request));
        candidates.set(request, RepairRating.firstEstimate(matching, request));
        return vacated;
    }

    /** Notes that moves have left one request fewer on a server, and one more on another. */
    void loadShifted(int from, int to) {
        flow.add(matching.servers().position(from), 1);
        flow.add(matching.servers().position(to), -1);
        loadChanged(from);
        loadChanged(to);
    }

    /** Returns a server's movable request that is nearest to a position. It has one. */
    int nearestOn(int server, long position) {
        if (matching.servers().load(server) <= FEW_REQUESTS) {
            return nearest(matching.requestsOn(server), position);
        }
        long end = matching.servers().position(server);
        IntPredicate isOnIt = request -> requests.server(request) == server;
        return nearest(
                new int[] {edges.next(position, -1, end, isOnIt), edges.next(position, 1, end, isOnIt)}, position);
    }

    private int nearest(int[] among, long position) {
        int nearest = -1;
        long least = Long.MAX_VALUE;
        for (int request : among) {
            if (request >= 0
                    && requests.isMovable(request)
                    && Math.abs(requests.position(request) - position) < least) {
                nearest = request;
                least = Math.abs(requests.position(request) - position);
            }
        }
        return nearest;
    }

    void loadChanged(int server) {
        free.update(server);
        if (imbalance != null) {
            imbalance.update(server);
        }
    }

    void forgetServer(int server) {
        free.update(server);
        if (imbalance != null) {
            imbalance.remove(server);
        }
    }

    private void putEdge(int request) {
        edges.put(request, requests.position(request), matching.serverPosition(request));
        flow.add(matching.serverPosition(request), -1);
    }

    void selfCheck() {
        OutputIndex fresh = new OutputIndex(matching, matching.servers().rowsByPosition(), optimum);
        edges.checkAgainst("the edges", fresh.edges);
        flow.selfCheck("the output's flow", fresh.flow);
        free.selfCheck();
        candidates.selfCheck();
        if (imbalance != null) {
            imbalance.selfCheck();
        }
    }
}
