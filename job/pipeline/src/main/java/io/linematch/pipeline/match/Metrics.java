package io.linematch.pipeline.match;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.output.Output;
import io.linematch.pipeline.state.StateCache;
import io.linematch.pipeline.state.SubtaskTotals;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;

/** A matching operator's metrics. None is labelled by line: there may be millions. */
final class Metrics {
    /** Reading the clock costs as much as a small event, so only one in this many is timed: a prime, to fall in step with no workload. */
    private static final int TIMED_ONE_IN = 17;

    private static final int TIMINGS_KEPT = 4096;

    final Warning wrongKey;
    final Warning splitLine;
    final Warning slowLine;
    final Warning nearHeapLimit;

    final Warning unknownField;
    final FleetMetrics fleet;
    final Counter ownTicks;

    private final MetricGroup group;
    private final Map<Output.Finding, Warning> findings = new EnumMap<>(Output.Finding.class);
    private final Map<Event.Type, Counter> events = new EnumMap<>(Event.Type.class);
    private final Map<String, Counter> rejections = new HashMap<>();
    private final Counter retries;
    private final Counter moves;
    private final Counter handOvers;
    private final Warning notAlternating;

    private final Counter diverted;
    private final Counter gaveUp;
    private final Histogram eventNanos;
    private long seen;

    Metrics(MetricGroup group, StateCache<?> cache, SubtaskTotals totals) {
        this.group = group;
        retries = group.counter("retries");
        moves = group.counter("moves");
        handOvers = group.counter("handOvers");
        eventNanos = group.histogram("eventNanos", new DescriptiveStatisticsHistogram(TIMINGS_KEPT));
        diverted = group.counter("diverted");
        gaveUp = group.counter("gaveUp");
        fleet = new FleetMetrics(group);
        ownTicks = group.counter("ownTicks");
        for (Output.Finding finding : Output.Finding.values()) {
            findings.put(finding, warningOf(finding, group));
        }
        unknownField = new Warning(
                group, "unknownFields", "Line '{}' ignores the field {}, which only a line with other settings reads");
        wrongKey = new Warning(
                group,
                "wrongKeys",
                "A record for line '{}' does not have that name as its key, so the line's events may come out of order");
        splitLine = new Warning(
                group,
                "partitionChanges",
                "Line '{}' arrives on more than one partition, so its order is not fixed; key its records by the line, and give kcat, Python and other librdkafka producers partitioner=murmur2_random");
        slowLine = new Warning(
                group, "slowLines", "Line '{}' has held its subtask for over a second, and other lines wait behind it");
        nearHeapLimit = new Warning(
                group,
                "nearHeapLimit",
                "Line '{}' is near the heap that one line may take, beyond which it gets no more servers or requests; see --max-line-heap");
        notAlternating = new Warning(
                group,
                "notAlternating",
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
            counter = group.addGroup("type", type.label()).counter("events");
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
        if ("not_alternating".equals(change.notice())) {
            notAlternating.raise(line);
        }
        if ("diverted".equals(change.reason())) {
            diverted.inc();
        } else if ("gave_up".equals(change.reason())) {
            gaveUp.inc();
        }
    }

    void count(String line, Output.Finding finding) {
        count(line, finding, "");
    }

    void count(String line, Output.Finding finding, String id) {
        requireNonNull(findings.get(finding)).raise(line, id);
    }

    private static Warning warningOf(Output.Finding finding, MetricGroup group) {
        return switch (finding) {
            case OVER_BOUND ->
                new Warning(
                        group,
                        "overBound",
                        "Line '{}' is above its cost bound, held there by a limit on moves or on distance. Later events and ticks repair what the limits allow; with one move a step, a swap needs a free place");
            case PASSED_NEARER ->
                new Warning(
                        group,
                        "passedNearer",
                        "Line '{}' sends freed servers past nearer requests, as it serves in the order of arrival. If servers must travel, that can make it fall behind; see the policy soonest");
            case UNTIMED_WAIT ->
                new Warning(
                        group,
                        "untimedWaits",
                        "Line '{}' has a waitWeight, which does nothing while its events have no time");
            case OLD_REPORT ->
                new Warning(
                        group, "oldReports", "Line '{}' ignores a position of crew '{}' that is older than its last");
            case SKEWED_TIME ->
                new Warning(
                        group,
                        "skewedTimes",
                        "Line '{}' does not believe the time of an event about '{}', which is more than maxSkew from its clock; check that producer's clock");
            case SILENT_CREW ->
                new Warning(
                        group,
                        "silentCrews",
                        "Line '{}' has not heard of crew '{}' for silentAfter, so it is out of service until an event names it");
            case JUMP ->
                new Warning(
                        group,
                        "jumps",
                        "Line '{}' ignores a position that crew '{}' could not have reached at maxSpeed");
            case OFF_ROUTE ->
                new Warning(
                        group,
                        "offRouteReports",
                        "Line '{}' ignores a position of crew '{}' that is too far from the route");
            case STALLED_CREW ->
                new Warning(
                        group,
                        "stalledCrews",
                        "On line '{}', crew '{}' reports, but has made no progress towards its call for stalledAfter");
            case DEAD_FEED ->
                new Warning(
                        group,
                        "deadFeeds",
                        "Line '{}' has heard of none of its crews for silentAfter, the last being '{}'; check the trackers' feed");
            case DECLINED -> new Warning(group, "declines", "On line '{}', crew '{}' has declined a call");
            case SHIFT_ENDED ->
                new Warning(group, "shiftEnds", "On line '{}', crew '{}' has retired, as its retireAt has come");
        };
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
