package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.model.Matching;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One step's repairs where each must save δ, and there may be at most k: the best first.
 *
 * <p>Repairs are made on trial, and kept once the step as a whole has saved δ for each. While the cost is within its
 * bound but above 1+ε, only those that pay for themselves are tried. While it is above the bound, all are: at the latest
 * at the optimum, the step has saved more than δ for every movable request. If k runs out first, what has not paid is
 * taken back.
 *
 * <p>Beyond its own repairs, a step looks at a fixed number of candidates that it cannot use, so it never scans the line.
 */
final class LimitedRepairs {
    // How many attempts may come to nothing in one step. They bound the step's time, and affect no promise.
    private static final int MOST_SET_ASIDE = 8;
    private static final int MOST_FAILED_TRANSFERS = 4;

    private final Matching matching;
    private final OutputIndex index;
    private final Repairs repairs;
    private final CostBound bound;
    private final BigInteger standingCost;

    /** Picks where to look for a transfer. */
    private final SplittableRandom random;

    private final List<Repair> setAside = new ArrayList<>();
    private int failedTransfers;
    private boolean leftmostFailed;

    LimitedRepairs(Matching matching, OutputIndex index, Repairs repairs, CostBound bound, SplittableRandom random) {
        this.matching = matching;
        this.index = index;
        this.repairs = repairs;
        this.bound = bound;
        standingCost = matching.cost().bigValue();
        this.random = random;
    }

    /** The repairs must be recording. */
    void run() {
        int kept = repairs.mark();
        int countedBefore = repairs.counted();
        while (true) {
            boolean forced = repairs.mark() > kept || bound.isBroken();
            boolean needed = forced || bound.exceedsEpsilon();
            if (!(needed
                    ? tryCandidate(forced) || tryTransfer(forced)
                    : repairs.hasCheapRepair() && tryCandidate(false))) {
                break;
            }
            if (bound.pays(standingCost.subtract(matching.cost().bigValue()), repairs.counted() - countedBefore)) {
                kept = repairs.mark();
            }
        }
        repairs.takeBackTo(kept);

        setAside.forEach(this::putBack);
    }

    /** Returns false if there is no candidate left to try. */
    private boolean tryCandidate(boolean forced) {
        if (index.candidates().best() < 0 || setAside.size() >= MOST_SET_ASIDE) {
            return false;
        }
        Repair best = repairs.examineBest(Math.max(2, bound.mostRepairs()));
        if (best == null) {
            return true;
        }

        Repair fitting = repairs.finder().repairsIn(best) <= left()
                ? best
                : repairs.finder().bestFor(best.first(), left());
        fitting = repairs.orBetterElsewhere(fitting, bound.excess(), left(), random);
        if (fitting.rate() > 0
                && (forced
                        || bound.pays(
                                BigInteger.valueOf(fitting.saving()),
                                repairs.finder().repairsIn(fitting)))) {
            repairs.make(fitting);
        } else {
            setAside.add(best);
            index.candidates().set(best.first(), 0);
        }
        return true;
    }

    /** A repair that no step could afford goes to the back, or it would stand in the way of all the others for ever. */
    private void putBack(Repair repair) {
        long rate = repair.requests().size() > bound.mostRepairs() ? 1 : repair.rate();
        index.candidates()
                .set(repair.first(), Math.max(rate, matching.requests().estimate(repair.first())));
    }

    /** Returns false if no more transfers are worth trying. */
    private boolean tryTransfer(boolean forced) {
        if (left() == 0
                || failedTransfers >= MOST_FAILED_TRANSFERS
                || index.imbalance().leftmostPair() == null) {
            return false;
        }
        int mark = repairs.mark();
        int countedBefore = repairs.counted();
        BigInteger before = matching.cost().bigValue();
        // With no overlap left the leftmost transfer is sure to help, unless it takes too many moves.
        boolean sure = forced && !leftmostFailed && index.candidates().best() < 0 && setAside.isEmpty();
        if (sure) {
            repairs.transferTowardsOptimum(bound.mostRepairs());
        } else {
            transferSomewhere(forced);
        }
        BigInteger saving = before.subtract(matching.cost().bigValue());
        boolean helped = saving.signum() > 0
                && repairs.keptInReachSince(mark)
                && (forced || bound.pays(saving, repairs.counted() - countedBefore));
        if (!helped && (!sure || repairs.mark() > mark)) {
            repairs.takeBackTo(mark);
            leftmostFailed |= sure;
            failedTransfers++;
        }
        return true;
    }

    private void transferSomewhere(boolean forced) {
        Imbalance.Pair best = null;
        long bestSaving = 0;
        for (Imbalance.Pair pair : index.imbalance().pairsAt(random)) {
            long saving = -index.untangledCost(
                    matching.servers().position(pair.surplus()),
                    matching.servers().position(pair.deficit()));
            if (saving > bestSaving) {
                best = pair;
                bestSaving = saving;
            }
        }
        int affordable = forced ? left() : Math.min(left(), bound.repairsWorth(bestSaving));
        if (best != null && affordable > 0) {
            repairs.transfer(best.surplus(), best.deficit(), repairs.counted() + affordable);
        }
    }

    private int left() {
        return bound.mostRepairs() - repairs.counted();
    }
}
