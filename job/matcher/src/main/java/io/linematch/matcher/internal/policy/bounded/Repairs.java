package io.linematch.matcher.internal.policy.bounded;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.optimum.Optimum;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Makes repairs, and keeps a record of them while they may still be taken back. */
final class Repairs {
    /**
     * A repair goes ahead if it rates this share of the best estimate. Were it all, then requests that count on the same
     * partner would each be examined again after every repair.
     */
    private static final double GOOD_ENOUGH = 0.8;

    /** If the bound would take this many repairs like the best known, a better one is worth looking for elsewhere. */
    private static final int MANY_REPAIRS = 4;

    private final Matching matching;
    private final Requests requests;
    private final Optimum optimum;
    private final OutputIndex index;
    private final RepairFinder finder;
    private final CostBound bound;

    /** While recording: each request moved, followed by the server that it left. */
    private @Nullable IntArrayList undo;

    private int counted;

    Repairs(Matching matching, Optimum optimum, OutputIndex index, RepairRating rating, CostBound bound) {
        this.bound = bound;
        this.matching = matching;
        this.optimum = optimum;
        this.index = index;
        requests = matching.requests();
        finder = new RepairFinder(matching, index, rating, bound);
    }

    RepairFinder finder() {
        return finder;
    }

    /** If a server has room, makes a candidate of the request that it would suit best. */
    void offer(int server) {
        Repair repair = finder.filling(server);
        if (repair.rate() > 0 && repair.rate() > requests.estimate(repair.first())) {
            index.candidates().set(repair.first(), repair.rate());
        }
    }

    /**
     * Does one round of work towards the optimum, which the cost must be above.
     *
     * @param excess the saving that is still needed
     * @param random picks where to look for a large saving that no estimate knows of
     */
    void makeNext(double excess, SplittableRandom random) {
        if (index.candidates().best() < 0) {
            transferTowardsOptimum(Integer.MAX_VALUE);
            return;
        }
        Repair repair = examineBest(Integer.MAX_VALUE);
        if (repair == null) {
            return;
        }
        make(orBetterElsewhere(repair, excess, Integer.MAX_VALUE, random));
    }

    /** If a repair is small beside the excess, looks at random for a large saving that no estimate knows of. */
    Repair orBetterElsewhere(Repair known, double excess, int mostRepairs, SplittableRandom random) {
        Repair best = known;
        if ((double) known.saving() * MANY_REPAIRS < excess) {
            for (Imbalance.Pair pair : index.imbalance().pairsAt(random)) {
                best = best.orBetter(finder.transferring(pair, best, mostRepairs));
            }
        }
        return best;
    }

    /** Replaces the best candidate's estimate with its true rate, and returns its repair if that is still among the best. */
    @Nullable
    Repair examineBest(int mostRepairs) {
        int request = index.candidates().best();
        Repair repair = finder.bestFor(request, mostRepairs);
        index.candidates().set(request, repair.rate());
        if (repair.rate() == 0) {
            return null;
        }
        long bestEstimate = requests.estimate(index.candidates().best());
        return (double) repair.rate() >= GOOD_ENOUGH * (double) bestEstimate ? repair : null;
    }

    /** Under turnover the best repair will be needed soon, and is cheaper now if its request has moved in this step. */
    boolean hasCheapRepair() {
        int best = index.candidates().best();
        return Phase.of(matching) == Phase.TURNING_OVER
                && best >= 0
                && matching.journal().hasMoved(best);
    }

    void make(Repair repair) {
        int target = evenedOut(repair);
        int vacated = target;
        for (int i = repair.requests().size() - 1; i >= 0; i--) {
            vacated = move(repair.requests().getInt(i), vacated);
        }
        if (vacated != target) {
            index.loadTransferred(vacated, target);
            offer(vacated);
        }
    }

    /** Makes one move to a server that has room. */
    void moveTo(int request, int server) {
        int vacated = move(request, server);
        index.loadTransferred(vacated, server);
        offer(vacated);
    }

    /** A repair that ends on a free server takes the least used in that place, unless it takes a request back to its own. */
    private int evenedOut(Repair repair) {
        int last = repair.requests().getInt(repair.requests().size() - 1);
        boolean isSwap = repair.server() == requests.server(repair.first());
        return isSwap || matching.journal().repairsAddedBy(last, repair.server()) < 0
                ? repair.server()
                : index.free().leastUsedBeside(repair.server());
    }

    /** Undoes one unit of the difference between the output's servers and the optimum's. No edges may overlap. */
    void transferTowardsOptimum(int mostCounted) {
        Imbalance.Pair pair = index.imbalance().leftmostPair();
        if (pair != null && !optimum.transferIfTied(pair.deficit(), pair.surplus())) {
            transfer(pair.surplus(), pair.deficit(), mostCounted);
        }
    }

    /** Moves a request from one server to a free one, and swaps overlaps away for as long as the count allows. */
    void transfer(int from, int to, int mostCounted) {
        int transferred = index.nearestOn(from, matching.servers().position(to));
        move(transferred, to);
        index.loadTransferred(from, to);
        // Swaps alone untangle the new edge: any other repair might just send it back.
        IntArrayList tangled = IntArrayList.of(transferred);
        while (!tangled.isEmpty()) {
            Repair swap = finder.swapFor(tangled.popInt());
            if (swap.rate() > 0 && counted + (long) finder.repairsIn(swap) <= mostCounted) {
                make(swap);
                tangled.add(swap.requests().getInt(1));
                tangled.add(swap.first());
            }
        }
        offer(from);
    }

    /** Starts to record and to count the step's repairs. */
    void startRecording() {
        undo = new IntArrayList();
        counted = matching.journal().repairs();
    }

    void stopRecording() {
        undo = null;
        counted = 0;
    }

    /** Returns how many requests the step will report as repaired, as things stand. */
    int counted() {
        return counted;
    }

    /** Returns a point to go back to. */
    int mark() {
        return requireNonNull(undo).size();
    }

    /** Returns each request that has moved since a mark, with the server that it had then. */
    Int2IntMap originsSince(int mark) {
        IntArrayList moves = requireNonNull(undo);
        Int2IntMap origins = new Int2IntLinkedOpenHashMap();
        for (int i = mark; i < moves.size(); i += 2) {
            origins.putIfAbsent(moves.getInt(i), moves.getInt(i + 1));
        }
        return origins;
    }

    /** Returns whether the reach allows every net move since a mark. */
    boolean keptInReachSince(int mark) {
        return !bound.hasReach()
                || originsSince(mark).int2IntEntrySet().stream()
                        .allMatch(move -> bound.allowsMove(
                                move.getIntKey(), move.getIntValue(), requests.server(move.getIntKey())));
    }

    void takeBackTo(int mark) {
        IntArrayList moves = requireNonNull(undo);
        IntArrayList changed = new IntArrayList();
        while (moves.size() > mark) {
            int server = moves.popInt();
            int request = moves.popInt();
            counted += matching.journal().repairsAddedBy(request, server);
            int vacated = index.move(request, server);
            index.loadTransferred(vacated, server);
            changed.add(vacated);
            changed.add(server);
        }
        changed.forEach(this::offer);
    }

    private int move(int request, int server) {
        if (undo != null) {
            counted += matching.journal().repairsAddedBy(request, server);
            undo.add(request);
            undo.add(requests.server(request));
        }
        return index.move(request, server);
    }
}
