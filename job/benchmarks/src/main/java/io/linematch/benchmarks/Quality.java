package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;

/**
 * How well a policy did on one input: its cost against the optimum, and the moves that it chose to make.
 *
 * @param meanRatio the sum of the costs after every event over the sum of the optima
 * @param mostMoves of one request
 */
record Quality(double worstRatio, double meanRatio, double movesPerRequest, int mostMoves, int mostInAStep) {
    static Settings settings(Policy policy) {
        return Settings.defaults().withPolicy(policy).withResolution(1.0);
    }

    static Quality of(Settings settings, List<Event> events) {
        LineMatcher matcher = new LineMatcher(settings);
        Map<String, Integer> moves = new HashMap<>();
        double worst = 1;
        double costs = 0;
        double optima = 0;
        long requests = 0;
        int mostInAStep = 0;
        for (Event event : events) {
            requests += event.type() == Event.Type.REQUEST ? 1 : 0;
            int inStep = 0;
            for (Change change : matcher.apply(event)) {
                if (change.type() == Change.Type.REASSIGNED && !"retired".equals(change.reason())) {
                    moves.merge(requireNonNull(change.request()), 1, Integer::sum);
                    inStep++;
                }
                worst = Math.max(worst, change.optimum() > 0 ? change.cost() / change.optimum() : 1);
            }
            mostInAStep = Math.max(mostInAStep, inStep);
            costs += matcher.cost();
            optima += matcher.optimum();
        }
        IntSummaryStatistics counts =
                moves.values().stream().mapToInt(count -> count).summaryStatistics();
        return new Quality(
                worst,
                costs / optima,
                (double) counts.getSum() / (double) requests,
                Math.max(0, counts.getMax()),
                mostInAStep);
    }
}
