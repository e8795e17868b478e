package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.BlockSizes;
import io.linematch.matcher.internal.index.EdgeIndex;
import io.linematch.matcher.internal.index.Flow;
import io.linematch.matcher.internal.index.FreeServers;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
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
    private final EdgeIndex edges;

    /** The output's own flow: what it would cost if no edges overlapped. */
    private final Flow flow;

    private final RepairCandidates candidates;

    /** Needed only once the known repairs fall short, so it is built then. */
    private @Nullable Imbalance imbalance;

    OutputIndex(Matching matching, int[] serversByPosition, Optimum optimum) {
        this.matching = matching;
        this.optimum = optimum;
        requests = matching.requests();
        edges = new EdgeIndex(optimum.index());
        flow = Flow.ofOutput(optimum.index());
        free = new FreeServers(optimum.index(), matching.servers(), serversByPosition);
        candidates = new RepairCandidates(requests);
        for (int request : requests.rowsByPosition()) {
            if (requests.isMovable(request)) {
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
            imbalance = new Imbalance(optimum.index(), matching.servers());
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
        putEdge(request);
        candidates.set(request, RepairRating.firstEstimate(matching, request));
    }

    void remove(int request) {
        edges.remove(request, requests.position(request));
        countInFlow(request, -1);
        candidates.set(request, 0);
    }

    /** Moves a request, and returns the server that it left. The caller reports the transfer of load once it is done. */
    int move(int request, int server) {
        int vacated = requests.server(request);
        matching.place(request, server, Reason.REPAIR);
        edges.put(request, requests.position(request), matching.serverPosition(request));
        candidates.set(request, RepairRating.firstEstimate(matching, request));
        return vacated;
    }

    /** Notes that moves have left one request fewer on a server, and one more on another. */
    void loadTransferred(int from, int to) {
        flow.addLoad(matching.servers().position(from), from, -1);
        flow.addLoad(matching.servers().position(to), to, 1);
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

    /** The flow has moved with the server's entry, so only its edges are left. */
    void serverSlid(int server) {
        free.updateUse(server);
        matching.forEachOn(server, request -> {
            if (requests.isMovable(request)) {
                edges.put(request, requests.position(request), matching.serverPosition(request));
                candidates.set(request, RepairRating.firstEstimate(matching, request));
            }
        });
    }

    void forgetServer(int server) {
        free.update(server);
        if (imbalance != null) {
            imbalance.remove(server);
        }
    }

    private void putEdge(int request) {
        edges.put(request, requests.position(request), matching.serverPosition(request));
        countInFlow(request, 1);
    }

    private void countInFlow(int request, int count) {
        flow.addRequest(requests.position(request), request, count);
        flow.addLoad(matching.serverPosition(request), requests.server(request), count);
    }

    void selfCheck() {
        int[] servers = matching.servers().rowsByPosition();
        OutputIndex fresh = new OutputIndex(matching, servers, new Optimum(matching, servers));
        edges.checkAgainst(fresh.edges);
        flow.selfCheck("the output's flow", fresh.flow);
        free.selfCheck();
        candidates.selfCheck();
        if (imbalance != null) {
            imbalance.selfCheck();
        }
    }
}
