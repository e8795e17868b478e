package io.linematch.cli.result;

import io.linematch.schemas.Arrival;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.Rejection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A run's figures, over all its lines. */
public final class RunFigures implements LineView.Reader, Outcomes {
    private static final int REJECTIONS_KEPT = 5;

    final List<Rejection> firstRejections = new ArrayList<>();
    final Map<String, Long> movesByReason = new TreeMap<>();
    long servers;
    long retries;
    long released;

    private final Map<String, Long> handOvers = new TreeMap<>();
    private long lines;
    private long requests;
    private long waiting;
    private long moves;
    private int mostMoves;
    private long rejected;
    private long notAlternating;
    private double cost;
    private double optimum;
    private double worstRatio = 1;

    /** Returns cost over optimum: 1 if both are 0, and infinite if only the optimum is. */
    public static double ratio(double cost, double optimum) {
        return cost == optimum ? 1 : cost / optimum;
    }

    @Override
    public void accepted(Arrival arrival, List<Assignment> changes) {
        for (Assignment change : changes) {
            if (change.getType() == AssignmentType.policy) {
                handOvers.merge(change.getPolicy(), 1L, Long::sum);
            }
            notAlternating += change.getNotice() == null ? 0 : 1;
        }
    }

    @Override
    public void rejected(Rejection rejection) {
        if (rejected++ < REJECTIONS_KEPT) {
            firstRejections.add(rejection);
        }
    }

    @Override
    public void requestChanged(LineView view, LineView.Request request, Assignment change, double distanceBefore) {
        if (change.getType() == AssignmentType.reassigned) {
            mostMoves = Math.max(mostMoves, request.moves);
            movesByReason.merge(change.getReason(), 1L, Long::sum);
        }
        released += change.getType() == AssignmentType.released ? 1 : 0;
    }

    @Override
    public void stepEnded(LineView view) {
        worstRatio = Math.max(worstRatio, ratio(view.cost(), view.optimum()));
    }

    @Override
    public void ended(LineView view, boolean closed) {
        lines++;
        servers += view.serverCount;
        requests += view.requestCount;
        waiting += view.waiting;
        moves += view.moves;
        cost += view.cost();
        optimum += view.optimum();
    }

    @Override
    public void retried() {
        retries++;
    }

    public long lines() {
        return lines;
    }

    public long requests() {
        return requests;
    }

    public long waiting() {
        return waiting;
    }

    public long moves() {
        return moves;
    }

    public double movesPerRequest() {
        return (double) moves / (double) Math.max(1, requests);
    }

    public int mostMoves() {
        return mostMoves;
    }

    public long rejected() {
        return rejected;
    }

    public long notAlternating() {
        return notAlternating;
    }

    /** Returns how many lines or regions went over to each policy. */
    public Map<String, Long> handOvers() {
        return handOvers;
    }

    /** Returns the cost at the end, or for a closed line just before its close. */
    public double cost() {
        return cost;
    }

    public double optimum() {
        return optimum;
    }

    public double finalRatio() {
        return ratio(cost, optimum);
    }

    /** Returns the highest ratio that any line had after any step. */
    public double worstRatio() {
        return worstRatio;
    }
}
