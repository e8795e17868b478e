package io.linematch.pipeline;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;

/** A matching operator's metrics. None is labelled by line: there may be millions. */
final class Metrics {
    /** Reading the clock costs as much as a small event, so only one in this many is timed. */
    private static final int TIMED_ONE_IN = 17;

    private static final int TIMINGS_KEPT = 4096;

    final Warning splitLine;

    private final MetricGroup group;
    private final Map<Event.Type, Counter> events = new EnumMap<>(Event.Type.class);
    private final Map<String, Counter> rejections = new HashMap<>();
    private final Counter retries;
    private final Counter moves;
    private final Counter handOvers;
    private final Warning notAlternating;
    private final Histogram eventNanos;
    private long seen;

    Metrics(MetricGroup group, StateCache<?> cache, SubtaskTotals totals) {
        this.group = group;
        retries = group.counter("retries");
        moves = group.counter("moves");
        handOvers = group.counter("handOvers");
        eventNanos = group.histogram("eventNanos", new DescriptiveStatisticsHistogram(TIMINGS_KEPT));
        splitLine = new Warning(
                group.counter("partitionChanges"),
                "Line '{}' arrives on more than one partition, so its order is not fixed; key its records by the line");
        notAlternating = new Warning(
                group.counter("notAlternating"),
                "Line '{}' is no longer alternating: policy capped still limits moves, but not the cost");
        group.gauge("waiting", totals::waiting);
        group.gauge("cost", totals::cost);
        group.gauge("optimum", totals::optimum);
        group.gauge("cacheHits", cache::hits);
        group.gauge("cacheMisses", cache::misses);
        group.gauge("cacheBytes", cache::bytes);
    }

    void countEvent(Event.Type type, boolean fresh) {
        Counter counter = fresh ? events.get(type) : retries;
        if (counter == null) {
            counter =
                    group.addGroup("type", type.name().toLowerCase(Locale.ROOT)).counter("events");
            events.put(type, counter);
        }
        counter.inc();
    }

    void count(String line, Change change) {
        if (change.type() == Change.Type.REASSIGNED) {
            moves.inc();
        } else if (change.type() == Change.Type.POLICY) {
            handOvers.inc();
        }
        if (change.notice() != null) {
            notAlternating.raise(line);
        }
    }

    void countRejection(String code) {
        rejections
                .computeIfAbsent(code, unused -> group.addGroup("code", code).counter("rejections"))
                .inc();
    }

    /** Returns what to pass to {@link #stopTiming}. */
    long startTiming() {
        return seen++ % TIMED_ONE_IN == 0 ? System.nanoTime() : 0;
    }

    void stopTiming(long started) {
        if (started != 0) {
            eventNanos.update(System.nanoTime() - started);
        }
    }
}
