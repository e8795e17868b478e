package io.linematch.analysis.result;

import io.linematch.matcher.output.Output;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.Rejection;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A run's figures, over all its lines. */
public final class RunFigures implements LineView.Reader, Outcomes {
    /** A change of policy, and the type of event that caused it. */
    public record HandOver(String line, int region, long step, String policy, String reason) {}

    private static final int REJECTIONS_KEPT = 5;
    private static final int HAND_OVERS_KEPT = 100;

    final List<HandOver> firstHandOvers = new ArrayList<>();

    /** How many lines ended under each policy. */
    final Map<String, Long> policies = new TreeMap<>();

    private long linesWithSlots;

    final List<Rejection> firstRejections = new ArrayList<>();
    final Map<String, Long> movesByReason = new TreeMap<>();
    final Map<String, Long> ordersByType = new TreeMap<>();
    final Map<String, Long> ignoredFields = new TreeMap<>();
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
    private final Map<String, Long> notices = new TreeMap<>();
    private final Map<Output.Finding, Long> findings = new EnumMap<>(Output.Finding.class);

    /** How often requests began to wait or left, for each reason. */
    final Map<String, Long> otherReasons = new TreeMap<>();

    private final Experience experience = new Experience();

    /** The number of requests on each line that never had a server, and the names of those that had one. */
    final Map<String, Long> linesWithNoServer = new TreeMap<>();

    final Set<String> linesWithServers = new TreeSet<>();

    private double costOverSteps;
    private double optimumOverSteps;
    private double cost;
    private double optimum;
    private double worstRatio = 1;
    private double mostCostAtNoOptimum;

    /** Returns cost over optimum: 1 if both are 0, and infinite if only the optimum is. */
    public static double ratio(double cost, double optimum) {
        return cost == optimum ? 1 : cost / optimum;
    }

    @Override
    public void handled(Outcome outcome) {
        outcome.orders().forEach(order -> ordersByType.merge(order.getType(), 1L, Long::sum));
        outcome.ignoredFields().forEach(field -> ignoredFields.merge(field, 1L, Long::sum));
        outcome.findings().forEach(finding -> findings.merge(finding, 1L, Long::sum));
        for (Assignment change : outcome.changes()) {
            if (change.getType() == AssignmentType.policy) {
                handOvers.merge(change.getPolicy(), 1L, Long::sum);
                if (firstHandOvers.size() < HAND_OVERS_KEPT) {
                    firstHandOvers.add(new HandOver(
                            change.getLine(),
                            change.getRegion(),
                            change.getStep(),
                            change.getPolicy(),
                            change.getReason()));
                }
            }
            if (change.getNotice() != null) {
                notices.merge(change.getNotice(), 1L, Long::sum);
            }
        }
    }

    @Override
    public void rejected(Rejection rejection) {
        if (rejected++ < REJECTIONS_KEPT) {
            firstRejections.add(rejection);
        }
    }

    @Override
    public void requestChanged(
            LineView view, LineView.Request request, LineView.Update update, @Nullable String reason) {
        if (update == LineView.Update.REASSIGNED) {
            mostMoves = Math.max(mostMoves, request.moves);
            movesByReason.merge(reason, 1L, Long::sum);
        }
        if (reason != null && update != LineView.Update.REASSIGNED) {
            otherReasons.merge(reason, 1L, Long::sum);
        }
        released += update == LineView.Update.RELEASED ? 1 : 0;
    }

    @Override
    public void requestEnded(LineView view, LineView.Request request) {
        experience.add(request);
    }

    @Override
    public void stepEnded(LineView view) {
        worstRatio = Math.max(worstRatio, ratio(view.cost(), view.optimum()));
        mostCostAtNoOptimum = Math.max(mostCostAtNoOptimum, view.optimum() == 0 ? view.cost() : 0);
        costOverSteps += view.cost();
        optimumOverSteps += view.optimum();
    }

    @Override
    public void ended(LineView view, boolean closed) {
        lines++;
        linesWithSlots += view.slots ? 1 : 0;
        if (view.policy != null) {
            policies.merge(view.policy, 1L, Long::sum);
        }
        if (view.serverCount > 0 || !view.servers.isEmpty()) {
            linesWithServers.add(view.line);
        } else if (view.requestCount > 0) {
            linesWithNoServer.merge(view.line, view.requestCount, Long::sum);
        }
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

    /** Returns whether every line's positions are times. */
    public boolean areDiaries() {
        return lines > 0 && linesWithSlots == lines;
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

    /** Returns how many steps had a notice. */
    public long notices(String notice) {
        return notices.getOrDefault(notice, 0L);
    }

    /** Returns how many events had a step with a finding. */
    public long found(Output.Finding finding) {
        return findings.getOrDefault(finding, 0L);
    }

    public Experience.Figures experience() {
        return experience.figures();
    }

    /** Returns the sum of the costs after every step, over the sum of the optima. */
    public double averageRatio() {
        return ratio(costOverSteps, optimumOverSteps);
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

    public double mostCostAtNoOptimum() {
        return mostCostAtNoOptimum;
    }

    /** Returns the highest ratio that any line had after any step. */
    public double worstRatio() {
        return worstRatio;
    }
}
