package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.model.FreeServers;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.optimum.Flow;
import io.linematch.matcher.internal.optimum.Optimum;
import org.jspecify.annotations.Nullable;

/** The indexes of the output matching, kept in step with each other: edges, flow, free servers and candidates for repair. */
final class OutputIndex {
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
        candidates.set(request, RepairFinder.firstEstimate(matching, request));
    }

    void remove(int request) {
        edges.remove(request, requests.position(request));
        flow.add(requests.position(request), -1);
        flow.add(matching.serverPosition(request), 1);
        candidates.set(request, 0);
    }

    /** Moves a request, and returns the server that it left. The caller reports the loads that end up changed. */
    int move(int request, int server) {
        int vacated = requests.server(request);
        flow.add(matching.serverPosition(request), 1);
        matching.place(request, server, Reason.REPAIR);
        putEdge(request);
        candidates.set(request, RepairFinder.firstEstimate(matching, request));
        return vacated;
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
