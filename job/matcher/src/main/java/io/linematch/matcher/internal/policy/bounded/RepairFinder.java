package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointSet;
import io.linematch.matcher.internal.model.FreeServers;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;

/** Looks near one request or server for the repair that saves most per move: a swap, or a move to a free server. */
final class RepairFinder {
    // What a move weighs.
    private static final int SWAPPING = 8;
    /** More, because a free server in a busy spot would have served the next arrival there at no move. */
    private static final int TAKING_A_FREE_SERVER = 12;
    /** Only a step's net change is output, so a request that has already moved, or just arrived, is nearly free. */
    private static final int MOVING_AGAIN = 1;

    /** Keeps the rate of the smallest saving above 0. */
    private static final int SCALE = 64;

    private static final int CONCENTRATION_BONUS = 3;

    private final Matching matching;
    private final Requests requests;
    private final Servers servers;
    private final EdgeIndex edges;
    private final FreeServers free;
    private final OverlapSearch overlap = new OverlapSearch();
    private final VacancySearch vacancy = new VacancySearch();

    RepairFinder(Matching matching, EdgeIndex edges, FreeServers free) {
        this.matching = matching;
        this.edges = edges;
        this.free = free;
        requests = matching.requests();
        servers = matching.servers();
    }

    /** Returns the rate to hope for from a request's edge until it is examined. */
    static long firstEstimate(Matching matching, int request) {
        return matching.distance(request) * SCALE / Phase.of(matching).estimatedWeight;
    }

    Repair bestFor(int request) {
        PointSet neighbours = free.around(requests.position(request));
        return swapFor(request).orBetter(move(request, neighbours.left())).orBetter(move(request, neighbours.right()));
    }

    Repair swapFor(int request) {
        long position = requests.position(request);
        long server = matching.serverPosition(request);
        if (!overlap.run(edges, position, server)) {
            return Repair.NONE;
        }
        double concentration = root(position - server)
                + root(overlap.position - overlap.server)
                - root(position - overlap.server)
                - root(overlap.position - server);
        int weight = weight(request, SWAPPING) + weight(overlap.request, SWAPPING);
        return new Repair(
                request,
                requests.server(overlap.request),
                overlap.request,
                rate(2 * overlap.gain, concentration, weight));
    }

    Repair filling(int server) {
        return isWorthFilling(server) && vacancy.run(edges, servers.position(server))
                ? move(vacancy.request, server)
                : Repair.NONE;
    }

    private Repair move(int request, int server) {
        if (server < 0 || !isWorthFilling(server)) {
            return Repair.NONE;
        }
        long before = matching.distance(request);
        long after = Math.abs(requests.position(request) - servers.position(server));
        return after >= before
                ? Repair.NONE
                : new Repair(
                        request,
                        server,
                        -1,
                        rate(before - after, root(before) - root(after), weight(request, TAKING_A_FREE_SERVER)));
    }

    /** While a line fills, a move to a server that the optimum leaves free would later have to be undone. */
    private boolean isWorthFilling(int server) {
        return servers.isFree(server) && (Phase.of(matching) == Phase.TURNING_OVER || servers.overuse(server) < 0);
    }

    /**
     * Under turnover, a repair earns a bonus for gathering the cost in few long edges, measured as the fall in the sum
     * of the lengths' square roots: later repairs of those then save more per move.
     */
    private long rate(long saving, double concentration, int weight) {
        long worth = saving;
        if (Phase.of(matching) == Phase.TURNING_OVER) {
            double meanLength = matching.cost().approximate() / matching.assigned();
            long bonus = (long) (CONCENTRATION_BONUS * concentration * Math.sqrt(meanLength));
            worth = Math.max(saving + bonus, (saving + 3) / 4);
        }
        return worth * SCALE / weight;
    }

    private static double root(long length) {
        return Math.sqrt((double) Math.abs(length));
    }

    private int weight(int request, int firstMove) {
        return matching.journal().isTouched(request) ? MOVING_AGAIN : firstMove;
    }
}
