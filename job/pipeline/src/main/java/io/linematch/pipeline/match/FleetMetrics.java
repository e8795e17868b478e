package io.linematch.pipeline.match;

import io.linematch.matcher.CrewOrder;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;
import org.jspecify.annotations.Nullable;

/** What fleets are told, and how soon their crews come. Each metric appears with its first use. */
final class FleetMetrics {
    /** A target is most often one of these, and counters add up over subtasks as percentiles do not. */
    private static final int[] TARGET_MINUTES = {5, 10, 15, 20, 30, 45, 60, 120};

    /** Priorities are the user's own numbers, so any beyond the first few share a label. */
    private static final int MOST_PRIORITIES = 16;

    private static final int CASES_KEPT = 1024;

    private record Responses(
            Counter reached, Counter seconds, List<Counter> within, Histogram latest, Histogram etaError) {}

    private final MetricGroup group;
    private final Map<CrewOrder.Type, Counter> orders = new EnumMap<>(CrewOrder.Type.class);
    private final Map<String, Responses> byPriority = new HashMap<>();

    FleetMetrics(MetricGroup group) {
        this.group = group;
    }

    void count(CrewOrder order) {
        orders.computeIfAbsent(
                        order.type(),
                        type -> group.addGroup("type", type.label()).counter("orders"))
                .inc();
    }

    void reached(int priority, long responseMillis, @Nullable Long lateMillis) {
        String label = Integer.toString(priority);
        Responses responses = byPriority.computeIfAbsent(
                byPriority.containsKey(label) || byPriority.size() < MOST_PRIORITIES ? label : "other", this::register);
        long seconds = Math.round((double) responseMillis / 1000);
        responses.reached.inc();
        responses.seconds.inc(seconds);
        responses.latest.update(seconds);
        for (int i = 0; i < TARGET_MINUTES.length; i++) {
            responses.within.get(i).inc(responseMillis <= TARGET_MINUTES[i] * 60_000L ? 1 : 0);
        }
        if (lateMillis != null) {
            responses.etaError.update(Math.round((double) lateMillis / 1000));
        }
    }

    private Responses register(String priority) {
        MetricGroup own = group.addGroup("priority", priority);
        return new Responses(
                own.counter("reached"),
                own.counter("totalResponseSeconds"),
                IntStream.of(TARGET_MINUTES)
                        .mapToObj(minutes -> own.addGroup("minutes", Integer.toString(minutes))
                                .counter("reachedWithin"))
                        .toList(),
                own.histogram("responseSeconds", new DescriptiveStatisticsHistogram(CASES_KEPT)),
                own.histogram("etaErrorSeconds", new DescriptiveStatisticsHistogram(CASES_KEPT)));
    }
}
