package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.index.ServerSet;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.internal.strategy.LiveStrategy;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;
import io.linematch.matcher.internal.strategy.Strategy;
import io.linematch.matcher.settings.LineSettings;
import java.util.SplittableRandom;

/**
 * Keeps the cost at or below (1+ε) × the optimum after every event, on any input, and moves nobody unless the event
 * breaks that. The algorithm is this project's own; docs/algorithms.md has its measurements.
 *
 * <ol>
 * <li>An arrival takes the next free server on its left or right.
 * <li>While the bound is broken, the request with the highest estimated saving per move is examined, and its repair is
 * made if it is still among the best known. {@link RepairFinder} has the kinds of repair.
 * <li>When no estimate is left, no two edges overlap, so the excess lies in the choice of servers. One request is then
 * transferred towards the optimum's choice, and the overlaps that this makes are swapped away.
 * </ol>
 *
 * <p>Every round lowers the cost, an estimate or the difference from the optimum, so it ends. An arrival and an
 * examination each take a few descents of trees. {@link LimitedRepairs} replaces steps 2 and 3 if moves are limited.
 */
public final class Bounded implements LiveStrategy {
    public static final PolicyDescriptor<PlannedMoves> DESCRIPTOR = new PolicyDescriptor<>() {
        @Override
        public PlannedMoves newFacts() {
            return new PlannedMoves();
        }

        @Override
        public Strategy start(Context context, PlannedMoves facts) {
            return new Bounded(context, facts);
        }

        /** None of the edges has been examined. */
        @Override
        public void takeOver(Matching matching) {
            Requests requests = matching.requests();
            for (int request : requests.rows()) {
                requests.setEstimate(
                        request, requests.isMovable(request) ? RepairRating.firstEstimate(matching, request) : 0);
            }
        }
    };

    /** {@link Phase#distanceParts} is out of this many. */
    private static final int PARTS = 16;

    /** The bias to the right grows with ε up to 0.1, in thousandths, where it is an eightieth of the distance. Tuned on {@code alternating}. */
    private static final int LARGEST_LEAN = 100;

    private final Matching matching;
    private final Optimum optimum;
    private final OutputIndex index;
    private final RepairRating rating;
    private final Repairs repairs;
    private final CostBound bound;
    private final PlannedMoves planned;

    private Bounded(Context context, PlannedMoves planned) {
        this.planned = planned;
        matching = context.matching();
        optimum = context.optimum();
        bound = new CostBound(context.settings(), matching, optimum);
        index = new OutputIndex(matching, context.serversByPosition(), optimum);
        rating = new RepairRating(matching);
        repairs = new Repairs(matching, optimum, index, rating, bound);
    }

    @Override
    public void configure(LineSettings settings) {
        bound.configure(settings);
    }

    @Override
    public void assign(int request) {
        long position = matching.requests().position(request);
        // Savings are counted from the nearest free server, so no other choice could be sure to pay.
        int server = bound.hasMinSaving() ? nearestFree(position) : cheaperNeighbour(request, position);
        matching.place(request, server, null);
        index.add(request);
        index.loadChanged(server);
    }

    private int cheaperNeighbour(int request, long position) {
        ServerSet neighbours = index.free().around(position);
        long left = neighbours.left() < 0 || isOutOfReach(request, neighbours.left())
                ? Long.MAX_VALUE
                : expectedCost(position, neighbours.leftPosition());
        long right = neighbours.right() < 0 || isOutOfReach(request, neighbours.right())
                ? Long.MAX_VALUE
                : expectedCost(position, neighbours.rightPosition());
        return index.free().leastUsedBeside(left < right ? neighbours.left() : neighbours.right());
    }

    private boolean isOutOfReach(int request, int server) {
        return bound.hasReach() && !bound.reaches(request, server);
    }

    /** Near ties all go right, as far as ε can afford: edges that point one way never need a swap. */
    private long expectedCost(long position, long server) {
        long distance = Math.abs(server - position);
        int parts = Phase.of(matching).distanceParts;
        long bias = server < position
                ? distance / 1000 * Math.min(bound.epsilonMillionths() / 1000, LARGEST_LEAN) * PARTS / 8
                : 0;
        return parts * distance + (PARTS - parts) * index.untangledCost(position, server) + bias;
    }

    @Override
    public int nearestFree(long position) {
        return index.free().nearest(position);
    }

    @Override
    public void forget(int request) {
        index.remove(request);
    }

    @Override
    public void adopt(int request) {
        index.add(request);
    }

    @Override
    public void serverChanged(int server) {
        index.loadChanged(server);
        repairs.offer(server);
    }

    @Override
    public void forgetServer(int server) {
        index.forgetServer(server);
    }

    @Override
    public void serverSlid(int server) {
        index.serverSlid(server);
        repairs.offer(server);
    }

    @Override
    public void serverAssigned(int server) {
        index.free().updateUse(server);
    }

    @Override
    public void restoreBound(long step) {
        if (!bound.exceedsEpsilon()) {
            planned.abandon();
            return;
        }
        // Seeded by the step, so that a replay picks the same and the next step does not.
        SplittableRandom random = new SplittableRandom(step);
        if (bound.limitsMoves()) {
            repairWithinLimits(random);
            return;
        }
        planned.abandon();
        do {
            repairs.makeNext(bound.excess(), random);
        } while (bound.exceedsEpsilon() || repairs.hasCheapRepair());
    }

    private void repairWithinLimits(SplittableRandom random) {
        GradualRepair gradual = new GradualRepair(matching, index, repairs, bound, planned);
        repairs.startRecording();
        if (!gradual.carryOn()) {
            new LimitedRepairs(matching, index, repairs, bound, random).run();
            if (repairs.counted() == 0 && bound.isBroken()) {
                gradual.begin(random);
            }
        }
        repairs.stopRecording();
    }

    @Override
    public boolean isOverBound() {
        return bound.limitsMoves() && bound.isBroken();
    }

    @Override
    public void selfCheck() {
        index.selfCheck();
    }
}
