package io.linematch.analysis.simulation;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where a mean would lie nineteen times in twenty, on other days like the log's. Calls of one day share their queues and
 * their weather, so whole days are resampled.
 */
public record Interval(double low, double high) {
    /** With fewer days, resampling them says little. */
    public static final int FEWEST_DAYS = 5;

    private static final int RESAMPLES = 400;
    private static final long DAY_MILLIS = 86_400_000;

    public static long dayOf(Call call) {
        return Math.floorDiv(call.time(), DAY_MILLIS);
    }

    /** Returns null if the responses span too few days. */
    public static @Nullable Interval ofMean(List<Response> responses, ToDoubleFunction<Response> value) {
        Map<Long, DoubleSummaryStatistics> byDay = new TreeMap<>();
        responses.forEach(
                response -> byDay.computeIfAbsent(dayOf(response.call()), day -> new DoubleSummaryStatistics())
                        .accept(value.applyAsDouble(response)));
        if (byDay.size() < FEWEST_DAYS) {
            return null;
        }
        double[] sums = byDay.values().stream()
                .mapToDouble(DoubleSummaryStatistics::getSum)
                .toArray();
        long[] counts = byDay.values().stream()
                .mapToLong(DoubleSummaryStatistics::getCount)
                .toArray();
        SplittableRandom random = new SplittableRandom(1);
        double[] means = new double[RESAMPLES];
        for (int i = 0; i < RESAMPLES; i++) {
            double sum = 0;
            long count = 0;
            for (int drawn = 0; drawn < sums.length; drawn++) {
                int day = random.nextInt(sums.length);
                sum += sums[day];
                count += counts[day];
            }
            means[i] = sum / (double) count;
        }
        Arrays.sort(means);
        return new Interval(means[RESAMPLES / 40], means[RESAMPLES - 1 - RESAMPLES / 40]);
    }
}
