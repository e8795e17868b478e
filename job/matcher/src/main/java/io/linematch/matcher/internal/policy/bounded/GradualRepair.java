package io.linematch.matcher.internal.policy.bounded;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Spreads a repair over several steps, when none fits into one. Every move goes to a place that is free at the time, so a
 * swap takes three: one request waits on a free server until the other has left its place.
 */
final class GradualRepair {
    /** How many candidates one step examines for a plan. Later steps carry on with the rest. */
    private static final int MOST_EXAMINED = 32;

    private final Matching matching;
    private final Requests requests;
    private final Servers servers;
    private final OutputIndex index;
    private final Repairs repairs;
    private final CostBound bound;
    private final PlannedMoves planned;

    GradualRepair(Matching matching, OutputIndex index, Repairs repairs, CostBound bound, PlannedMoves planned) {
        this.matching = matching;
        this.index = index;
        this.repairs = repairs;
        this.bound = bound;
        this.planned = planned;
        requests = matching.requests();
        servers = matching.servers();
    }

    /** A move at a loss would break the promise of a least saving. */
    private boolean isAllowed() {
        return bound.limitsRepairsInAStep() && !bound.hasMinSaving();
    }

    /** Makes the planned moves that this step has room for. Returns whether some are left for later steps. */
    boolean carryOn() {
        while (planned.size() > 0 && repairs.counted() < bound.mostRepairs()) {
            PlannedMoves.Move move = planned.take();
            if (isAllowed() && isPossible(move)) {
                repairs.moveTo(move.request(), move.to());
            } else {
                planned.abandon();
            }
        }
        return planned.size() > 0;
    }

    /** Makes one repair on trial with no limit, takes it back, and begins it a move at a time. */
    void begin(SplittableRandom random) {
        if (!isAllowed() || !matching.hasFreePlace()) {
            return;
        }
        int mark = repairs.mark();
        BigInteger before = matching.cost().bigValue();
        for (int i = 0; i < MOST_EXAMINED && repairs.mark() == mark; i++) {
            repairs.makeNext(0, random);
        }
        List<PlannedMoves.Move> moves = repairs.originsSince(mark).int2IntEntrySet().stream()
                .map(origin -> new PlannedMoves.Move(
                        origin.getIntKey(), origin.getIntValue(), requests.server(origin.getIntKey())))
                .filter(move -> move.from() != move.to())
                .toList();
        boolean helps = matching.cost().bigValue().compareTo(before) < 0 && repairs.keptInReachSince(mark);
        repairs.takeBackTo(mark);
        if (helps) {
            planned.start(new Ordering(moves).inOrder());
            carryOn();
        }
    }

    private boolean isPossible(PlannedMoves.Move move) {
        return requests.has(move.request())
                && requests.isMovable(move.request())
                && requests.server(move.request()) == move.from()
                && servers.has(move.to())
                && servers.isFree(move.to())
                && bound.allowsMove(move.request(), move.from(), move.to());
    }

    /** Puts a repair's moves in an order in which each finds room. */
    private final class Ordering {
        private final List<PlannedMoves.Move> ordered = new ArrayList<>();
        private final Map<Integer, Deque<PlannedMoves.Move>> byTarget = new LinkedHashMap<>();
        private final Int2IntOpenHashMap addedLoad = new Int2IntOpenHashMap();

        Ordering(List<PlannedMoves.Move> moves) {
            moves.forEach(this::await);
        }

        /** Returns no moves if a cycle of them has no free place to go through. */
        List<PlannedMoves.Move> inOrder() {
            for (int server : List.copyOf(byTarget.keySet())) {
                while (hasRoom(server) && byTarget.containsKey(server)) {
                    fill(server);
                }
            }
            while (!byTarget.isEmpty()) {
                PlannedMoves.Move move = byTarget.values().stream()
                        .flatMap(Deque::stream)
                        .filter(each -> stopover(each) >= 0)
                        .min(Comparator.comparingLong(each -> matching.distance(each.request(), stopover(each))))
                        .orElse(null);
                if (move == null) {
                    return List.of();
                }
                int stopover = stopover(move);
                drop(move);
                await(new PlannedMoves.Move(move.request(), stopover, move.to()));
                make(new PlannedMoves.Move(move.request(), move.from(), stopover));
                fill(move.from());
            }
            return ordered;
        }

        /** Gives a place to a move that awaits it, the place which that leaves to the next, and so on. */
        private void fill(int first) {
            for (int server = first; byTarget.containsKey(server); ) {
                PlannedMoves.Move move = requireNonNull(byTarget.get(server)).element();
                drop(move);
                make(move);
                server = move.from();
            }
        }

        /** Returns a free server on which a request could wait for its place, or -1. */
        private int stopover(PlannedMoves.Move move) {
            int server = index.free().nearest(requests.position(move.request()));
            server = hasRoom(server) || ordered.isEmpty()
                    ? server
                    : ordered.get(ordered.size() - 1).from();
            return hasRoom(server)
                            && bound.hasMovesLeft(move.request(), 2)
                            && bound.reaches(move.request(), server)
                            && bound.reaches(move.request(), move.to())
                    ? server
                    : -1;
        }

        private boolean hasRoom(int server) {
            return servers.load(server) + addedLoad.get(server) < servers.capacity(server);
        }

        private void await(PlannedMoves.Move move) {
            byTarget.computeIfAbsent(move.to(), unused -> new ArrayDeque<>()).add(move);
        }

        private void drop(PlannedMoves.Move move) {
            byTarget.computeIfPresent(
                    move.to(), (unused, moves) -> moves.remove(move) && moves.isEmpty() ? null : moves);
        }

        private void make(PlannedMoves.Move move) {
            ordered.add(move);
            addedLoad.addTo(move.from(), -1);
            addedLoad.addTo(move.to(), 1);
        }
    }
}
