package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.Percentiles;
import io.linematch.matcher.Settings;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The speed and turnout at which simulated responses are spread most like the real ones.
 *
 * @param gapMinutes the mean difference that is left between the two, decile by decile
 * @param errorMinutes the mean difference between each call's own two responses
 * @param pinnedDown whether every speed that is far from this one fits clearly worse
 */
public record Calibration(
        double speed, double turnout, double gapMinutes, double meanMinutes, double errorMinutes, boolean pinnedDown) {
    /** A speed this many times another is far from it. */
    private static final double FAR = 2;

    /** A fit is no worse than another within this share of the mean response. */
    private static final double ALIKE = 0.02;

    private static final int MOST_CALLS = 3000;
    private static final int ROUNDS = 14;

    /** Searches from the best of a coarse grid, in steps that it halves whenever none helps. */
    public static @Nullable Calibration of(List<LineLog> lines, Travel travel, Settings settings) {
        int most = Math.max(200, MOST_CALLS / lines.size());
        List<LineLog> sample = lines.stream()
                .limit(MOST_CALLS / 200)
                .map(line -> line.withCalls(
                        line.calls().subList(0, Math.min(most, line.calls().size()))))
                .toList();
        Map<List<Double>, Calibration> tried = new ConcurrentHashMap<>();
        Function<List<Double>, Calibration> trial = point ->
                tried.computeIfAbsent(point, unused -> tryOut(sample, travel, settings, point.get(0), point.get(1)));
        // A higher speed and a longer turnout nearly cancel, so a search from one point can stop anywhere along that
        // valley.
        Calibration best = DoubleStream.of(requireNonNullElse(travel.world().turnout(), 0.0), 0, 2, 5, 10)
                .boxed()
                .flatMap(turnout -> DoubleStream.of(1, 0.5, 0.75, 1.33)
                        .mapToObj(factor ->
                                List.of(factor == 1 ? travel.speed() : twoDigits(factor * travel.speed()), turnout)))
                .distinct()
                .toList()
                .parallelStream()
                .map(trial)
                .min(Comparator.comparingDouble(Calibration::gapMinutes))
                .orElseThrow();
        double step = 0.5;
        for (int round = 0; round < ROUNDS && step > 0.1 && Double.isFinite(best.gapMinutes); round++) {
            List<List<Double>> points = new ArrayList<>();
            for (int[] way : new int[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}}) {
                points.add(List.of(
                        twoDigits(best.speed * Math.pow(1.3, way[0] * step)),
                        Math.max(0, best.turnout + way[1] * 4 * step)));
            }
            Calibration next = points.parallelStream()
                    .map(trial)
                    .min(Comparator.comparingDouble(Calibration::gapMinutes))
                    .orElseThrow();
            if (next.gapMinutes < best.gapMinutes) {
                best = next;
            } else {
                step /= 2;
            }
        }
        Calibration fit = best;
        boolean pinnedDown = DoubleStream.of(FAR, 1 / FAR).allMatch(factor -> {
            // The same mean response, with the drives scaled.
            double turnout = Math.max(0, fit.meanMinutes - (fit.meanMinutes - fit.turnout) / factor);
            return trial.apply(List.of(factor * fit.speed, turnout)).gapMinutes
                    > fit.gapMinutes + ALIKE * fit.meanMinutes;
        });
        return Double.isFinite(fit.gapMinutes)
                ? new Calibration(fit.speed, fit.turnout, fit.gapMinutes, fit.meanMinutes, fit.errorMinutes, pinnedDown)
                : null;
    }

    private static Calibration tryOut(
            List<LineLog> lines, Travel given, Settings settings, double speed, double turnout) {
        Travel travel = given.with(given.world().withSpeed(speed).withTurnout(turnout));
        List<Response> known = lines.stream()
                .flatMap(line ->
                        Simulation.run(line, travel, settings.withSpeed(speed).withTurnout(turnout))
                                .responses()
                                .stream())
                .filter(response -> !Double.isNaN(response.call().observed()))
                .toList();
        // A call that was really reached and now is not counts as the longest, or a model would gain by stranding
        // calls.
        double longest = known.stream()
                .mapToDouble(
                        response -> Math.max(response.call().observed(), response.isReached() ? response.minutes() : 0))
                .max()
                .orElse(0);
        DoubleList simulated = DoubleList.of(known.stream()
                .mapToDouble(response -> response.isReached() ? response.minutes() : longest)
                .sorted()
                .toArray());
        DoubleList real = DoubleList.of(known.stream()
                .mapToDouble(response -> response.call().observed())
                .sorted()
                .toArray());
        double gap = IntStream.range(0, 10)
                .mapToDouble(decile ->
                        Math.abs(Percentiles.of(simulated, 10L * decile + 5) - Percentiles.of(real, 10L * decile + 5)))
                .average()
                .orElseThrow();
        return new Calibration(
                speed,
                turnout,
                known.stream().anyMatch(Response::isReached) ? gap : Double.POSITIVE_INFINITY,
                simulated.doubleStream().average().orElse(0),
                known.stream()
                        .filter(Response::isReached)
                        .mapToDouble(response ->
                                Math.abs(response.minutes() - response.call().observed()))
                        .average()
                        .orElse(0),
                true);
    }

    private static double twoDigits(double value) {
        return new BigDecimal(value, new MathContext(2)).doubleValue();
    }
}
