package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointSet;
import io.linematch.matcher.internal.model.FreeServers;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.optimum.Flow;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.internal.policy.LiveStrategy;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the cost at or below (1+ε) × the optimum after every event, and moves nobody unless the event breaks that.
 *
 * <p>Each request carries a estimate: the saving per move expected from repairing it. While the bound is broken, the most
 * promising request is examined, and its repair is made if it is still the best known. When no estimate is left, no two
 * edges overlap, so the excess lies in the choice of servers, and one unit is shifted towards the optimum's choice.
 * Every round lowers the cost, a estimate or the difference from the optimum, so it ends.
 */
public final class Bounded implements LiveStrategy {
    private static final long MILLION = 1_000_000;
    private static final int PARTS = 16;

    private final Matching matching;
    private final Requests requests;
    private final Optimum optimum;
    private final long epsilonMillionths;
    private final FreeServers free;
    private final EdgeIndex edges = new EdgeIndex();
    /** The output's own flow: what it would cost if no edges overlapped. */
    private final Flow flow = new Flow();

    private final RepairCandidates candidates;
    private final RepairFinder finder;
    /** Seldom needed unless ε is tiny, so it is built when it first is. */
    private @Nullable Imbalance imbalance;

    public Bounded(Matching matching, int[] serversByPosition, Optimum optimum, long epsilonMillionths) {
        this.matching = matching;
        this.optimum = optimum;
        this.epsilonMillionths = epsilonMillionths;
        requests = matching.requests();
        free = new FreeServers(matching.servers(), serversByPosition);
        candidates = new RepairCandidates(requests);
        finder = new RepairFinder(matching, edges, free);
        for (int request : requests.rowsByPosition()) {
            if (requests.isMovable(request)) {
                flow.add(requests.position(request), 1);
                index(request);
            }
        }
    }

    /** Readies a matching that another policy made: none of its edges has been examined. */
    public static void takeOver(Matching matching) {
        for (int request : matching.requests().rows()) {
            if (matching.requests().isMovable(request)) {
                matching.requests().setEstimate(request, RepairFinder.firstEstimate(matching, request));
            }
        }
    }

    @Override
    public void assign(int request) {
        long position = requests.position(request);
        PointSet neighbours = free.around(position);
        long left = neighbours.left() < 0 ? Long.MAX_VALUE : expectedCost(position, neighbours.leftPosition());
        long right = neighbours.right() < 0 ? Long.MAX_VALUE : expectedCost(position, neighbours.rightPosition());
        int server = left < right ? neighbours.left() : neighbours.right();
        flow.add(position, 1);
        place(request, server, null);
        loadChanged(server);
    }

    /** Near ties all go right, as far as ε can afford: edges that point one way never need a swap. */
    private long expectedCost(long position, long server) {
        long distance = Math.abs(server - position);
        int parts = Phase.of(matching).distanceParts;
        long lean = server < position ? distance / 1000 * Math.min(epsilonMillionths / 1000, 100) * PARTS / 8 : 0;
        return parts * distance + (PARTS - parts) * flow.pushCost(position, server) + lean;
    }

    @Override
    public void forget(int request) {
        edges.remove(request, requests.position(request));
        flow.add(requests.position(request), -1);
        flow.add(matching.serverPosition(request), 1);
        candidates.set(request, 0);
    }

    @Override
    public void serverChanged(int server) {
        loadChanged(server);
        Repair repair = finder.filling(server);
        if (repair.rate() > 0 && repair.rate() > requests.estimate(repair.request())) {
            candidates.set(repair.request(), repair.rate());
        }
    }

    @Override
    public void restoreBound() {
        if (!isOverBound()) {
            return;
        }
        do {
            repairOnce();
        } while (isOverBound() || hasCheapRepair());
    }

    private boolean isOverBound() {
        return matching.cost().exceeds(optimum.total(), MILLION + epsilonMillionths, MILLION);
    }

    /** Under turnover the best repair will be needed soon, and is cheaper now if its request has moved in this step. */
    private boolean hasCheapRepair() {
        return Phase.of(matching) == Phase.TURNING_OVER
                && candidates.best() >= 0
                && matching.journal().isTouched(candidates.best());
    }

    private void repairOnce() {
        int request = candidates.best();
        if (request < 0) {
            shiftTowardsOptimum();
            return;
        }
        Repair repair = finder.bestFor(request);
        candidates.set(request, repair.rate());
        if (candidates.best() == request) {
            make(repair);
        }
    }

    private void make(Repair repair) {
        int vacated = move(repair.request(), repair.server());
        if (repair.partner() >= 0) {
            move(repair.partner(), vacated);
        } else {
            loadChanged(repair.server());
            serverChanged(vacated);
        }
    }

    private void shiftTowardsOptimum() {
        if (imbalance == null) {
            imbalance = new Imbalance(matching.servers());
            optimum.onLoadChange(imbalance::update);
        }
        imbalance.pickPair();
        int surplus = imbalance.surplus();
        int deficit = imbalance.deficit();
        if (optimum.shiftIfTied(deficit, surplus)) {
            return;
        }
        int shifted = nearestRequestOn(surplus, matching.servers().position(deficit));
        move(shifted, deficit);
        // Swaps alone untangle the new edge: any other repair might just send it back.
        IntArrayList tangled = IntArrayList.of(shifted);
        while (!tangled.isEmpty()) {
            Repair swap = finder.swapFor(tangled.popInt());
            if (swap.rate() > 0) {
                make(swap);
                tangled.add(swap.partner());
                tangled.add(swap.request());
            }
        }
        loadChanged(deficit);
        serverChanged(surplus);
    }

    private int nearestRequestOn(int server, long position) {
        return Arrays.stream(matching.requestsOn(server))
                .filter(requests::isMovable)
                .boxed()
                .min(Comparator.comparingLong(request -> Math.abs(requests.position(request) - position)))
                .orElseThrow();
    }

    /** Moves an assigned request, and returns the server that it left. */
    private int move(int request, int server) {
        int vacated = requests.server(request);
        flow.add(matching.serverPosition(request), 1);
        place(request, server, Reason.REPAIR);
        return vacated;
    }

    private void place(int request, int server, @Nullable Reason reason) {
        matching.place(request, server, reason);
        index(request);
        candidates.set(request, RepairFinder.firstEstimate(matching, request));
    }

    private void index(int request) {
        edges.put(request, requests.position(request), matching.serverPosition(request));
        flow.add(matching.serverPosition(request), -1);
    }

    private void loadChanged(int server) {
        free.update(server);
        if (imbalance != null) {
            imbalance.update(server);
        }
    }
}
