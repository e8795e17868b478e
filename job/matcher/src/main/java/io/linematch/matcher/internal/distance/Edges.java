package io.linematch.matcher.internal.distance;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.policy.ActivePolicy;
import io.linematch.matcher.settings.HandOvers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Changes who is on which server, and keeps the policy's strategy and the exact optimum in step with that. */
final class Edges {
    private final Matching matching;
    private final Requests requests;
    private final ActivePolicy policy;

    Edges(Matching matching, ActivePolicy policy) {
        this.matching = matching;
        this.policy = policy;
        requests = matching.requests();
    }

    /** Gives a request a server. One in reach must be free. */
    void assign(int request) {
        policy.optimum().addRequest(request);
        policy.strategy().assign(request);
    }

    /** Takes a request off its server. */
    void withdraw(int request, @Nullable Reason reason) {
        int server = requests.server(request);
        boolean fixed = requests.isFixed(request);
        forget(request);
        matching.unplace(request, reason);
        if (fixed) {
            policy.optimum().serverChanged(server);
        }
    }

    /** Stops counting an assigned request, whose pin, position or server's position is about to change. */
    private void forget(int request) {
        if (requests.isFixed(request)) {
            policy.optimum().addFixedCost(-matching.distance(request));
        } else {
            policy.live().forget(request);
            policy.optimum().removeRequest(request);
        }
    }

    /** Counts an assigned request again. */
    private void adopt(int request) {
        if (requests.isFixed(request)) {
            policy.optimum().addFixedCost(matching.distance(request));
        } else {
            policy.optimum().addRequest(request);
            policy.live().adopt(request);
        }
    }

    /** Says whether an assigned request is pinned, and whether it is out of moves. The optimum may use the places of neither. */
    void setFixed(int request, boolean pinned, boolean outOfMoves) {
        forget(request);
        fix(request, pinned, outOfMoves);
    }

    /** Puts a request that has no server on one that has room, and pins it there. */
    void pinOn(int request, int server) {
        matching.place(request, server, null);
        fix(request, true, false);
    }

    private void fix(int request, boolean pinned, boolean outOfMoves) {
        matching.setFixed(request, pinned, outOfMoves);
        policy.optimum().serverChanged(requests.server(request));
        adopt(request);
        placeFreed(requests.server(request));
    }

    /** Catches up with a server that is new, or whose capacity or pins have changed. */
    void serverChanged(int server) {
        if (policy.hasIndexes()) {
            policy.optimum().serverChanged(server);
            policy.live().serverChanged(server);
        }
    }

    /** Catches up with a server that a request has been withdrawn from. */
    void placeFreed(int server) {
        policy.live().serverChanged(server);
    }

    /** Moves an assigned request, which keeps its server: two pushes. */
    void moveRequest(int request, long position) {
        forget(request);
        matching.moveRequest(request, position);
        adopt(request);
    }

    /** Moves a server, which keeps its requests: a few pushes for each request that it has or ought to have. */
    void moveServer(int server, long position) {
        if (!policy.hasIndexes()) {
            matching.moveServer(server, position);
            return;
        }
        if (slide(server, position)) {
            return;
        }
        int[] kept = matching.requestsOn(server);
        int capacity = matching.servers().capacity(server);
        Arrays.stream(kept).forEach(this::forget);
        matching.setCapacity(server, 0);
        policy.optimum().serverChanged(server);
        policy.live().forgetServer(server);
        matching.moveServer(server, position);
        matching.setCapacity(server, capacity);
        policy.optimum().serverChanged(server);
        Arrays.stream(kept).forEach(this::adopt);
        policy.live().serverChanged(server);
    }

    /** Most reports of a position pass no other point, and leave the optimum's choice of servers as it is. */
    private boolean slide(int server, long position) {
        if (!policy.optimum().slide(server, position)) {
            return false;
        }
        countFixedOn(server, -1);
        matching.moveServer(server, position);
        countFixedOn(server, 1);
        policy.live().serverSlid(server);
        return true;
    }

    private void countFixedOn(int server, int sign) {
        if (matching.servers().fixedLoad(server) > 0) {
            matching.forEachOn(
                    server,
                    request -> policy.optimum()
                            .addFixedCost(requests.isFixed(request) ? sign * matching.distance(request) : 0));
        }
    }

    /** Notes that a step has given a server a request, so that work in one place can go round. */
    void serverAssigned(int server, long step) {
        if (HandOvers.isLive(policy.name())) {
            matching.servers().setLastAssigned(server, step);
            policy.live().serverAssigned(server);
        }
    }
}
