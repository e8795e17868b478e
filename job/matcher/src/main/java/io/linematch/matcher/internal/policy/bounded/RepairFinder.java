package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointSet;
import io.linematch.matcher.internal.model.FreeServers;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;

/** Looks near one request or server for the repair that saves most per move: a swap, or a move to a free server. */
final class RepairFinder {
    // What a move weighs. These and the bonus were tuned on the benchmark workloads; none affects the bound.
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

    private boolean bySavingAlone;

    RepairFinder(Matching matching, EdgeIndex edges, FreeServers free) {
        this.matching = matching;
        this.edges = edges;
        this.free = free;
        requests = matching.requests();
        servers = matching.servers();
    }

    /** Where the user has said what a move is worth, the repairs that pay must come before all that do not. */
    void rateBySavingAlone(boolean alone) {
        bySavingAlone = alone;
    }

    /** Returns the rate to expect from a request's edge until it is examined. */
    static long firstEstimate(Matching matching, int request) {
        return matching.distance(request) * SCALE / Phase.of(matching).estimatedWeight;
    }

    /** Returns a request's best repair among those that add at most this many to the step's repairs. */
    Repair bestFor(int request, int mostRepairs) {
        PointSet neighbours = free.around(requests.position(request));
        return within(mostRepairs, swapFor(request))
                .orBetter(within(mostRepairs, move(request, neighbours.left())))
                .orBetter(within(mostRepairs, move(request, neighbours.right())));
    }

    /** Returns by how many a repair would raise the number of requests that the step reports as repaired. */
    int repairsIn(Repair repair) {
        return matching.journal().repairsAddedBy(repair.request(), repair.server())
                + (repair.partner() < 0
                        ? 0
                        : matching.journal().repairsAddedBy(repair.partner(), requests.server(repair.request())));
    }

    private Repair within(int mostRepairs, Repair repair) {
        return mostRepairs >= 2 || repair.rate() == 0 || repairsIn(repair) <= mostRepairs ? repair : Repair.NONE;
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
                2 * overlap.gain,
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
                        before - after,
                        rate(
                                before - after,
                                root(before) - root(after),
                                weight(request, bySavingAlone ? SWAPPING : TAKING_A_FREE_SERVER)));
    }

    /** While a line fills, a move to a server that the optimum leaves free would later have to be undone. */
    private boolean isWorthFilling(int server) {
        return servers.isFree(server)
                && (bySavingAlone || Phase.of(matching) == Phase.TURNING_OVER || servers.overuse(server) < 0);
    }

    /**
     * Under turnover, a repair earns a bonus for gathering the cost in few long edges, measured as the fall in the sum
     * of the lengths' square roots: later repairs of those then save more per move.
     */
    private long rate(long saving, double concentration, int weight) {
        long worth = saving;
        if (!bySavingAlone && Phase.of(matching) == Phase.TURNING_OVER) {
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
        return matching.journal().hasMoved(request) ? MOVING_AGAIN : firstMove;
    }
}
