package io.linematch.flink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.events.route.RouteOptions;
import io.linematch.events.route.Routes;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.pipeline.match.MatchingConfig;
import io.linematch.pipeline.match.Skips;
import io.linematch.pipeline.match.StateTopic;
import io.linematch.pipeline.match.Topology;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.records.OutgoingOrder;
import io.linematch.pipeline.records.RecordType;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Order;
import io.linematch.schemas.Rejection;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.jspecify.annotations.Nullable;

/**
 * The matcher inside a Flink job of your own, with the state, timers and metrics of linematch's job and no Kafka.
 *
 * <pre>{@code
 * LineMatching.Result result = LineMatching.defaults()
 *         .withSettings(Settings.defaults().withPolicy(Policy.BOUNDED))
 *         .match(events);
 * result.assignments().print();
 * }</pre>
 *
 * <p>Immutable. The job must run in streaming mode, and one subtask must deliver all of a line's events, in order.
 */
public final class LineMatching {
    /** The streams that matching gives. */
    public static final class Result {
        private final DataStream<Assignment> assignments;
        private final DataStream<Rejection> rejections;

        private final Supplier<DataStream<Order>> unwrapOrders;
        private @Nullable DataStream<Order> orders;

        private Result(
                DataStream<Assignment> assignments,
                DataStream<Rejection> rejections,
                Supplier<DataStream<Order>> unwrapOrders) {
            this.unwrapOrders = unwrapOrders;
            this.assignments = assignments;
            this.rejections = rejections;
        }

        /** Returns the changes. Those of one line and region come from one subtask, in the order of their {@code seq}. */
        public DataStream<Assignment> assignments() {
            return assignments;
        }

        /** Returns the orders of the lines under {@code soonest}. Those of one line come from one subtask, in the order of their {@code seq}. */
        public DataStream<Order> orders() {
            if (orders == null) {
                orders = unwrapOrders.get();
            }
            return orders;
        }

        /** Returns the events that could not be used. */
        public DataStream<Rejection> rejections() {
            return rejections;
        }
    }

    private static final LineMatching DEFAULTS = new LineMatching(
            Settings.defaults(),
            Limits.defaults(),
            MemorySize.ofMebiBytes(256),
            Duration.ZERO,
            Set.of(),
            "linematch-",
            Routes.NONE);

    private final Settings settings;
    private final Limits limits;
    private final MemorySize cacheSize;
    private final Duration idleTimeout;
    private final Set<String> skippedLines;
    private final String uidPrefix;
    private final Routes routes;

    private LineMatching(
            Settings settings,
            Limits limits,
            MemorySize cacheSize,
            Duration idleTimeout,
            Set<String> skippedLines,
            String uidPrefix,
            Routes routes) {
        this.routes = routes;
        this.settings = settings;
        this.limits = limits;
        this.cacheSize = cacheSize;
        this.idleTimeout = idleTimeout;
        this.skippedLines = Set.copyOf(skippedLines);
        this.uidPrefix = uidPrefix;
    }

    public static LineMatching defaults() {
        return DEFAULTS;
    }

    /** Returns the type to give a stream of events, so that Flink needs neither Kryo nor flink-avro for it. */
    public static TypeInformation<LineEvent> eventType() {
        return RecordType.of(LineEvent.class);
    }

    /**
     * Sets the settings of lines whose {@code open} leaves them out.
     *
     * @throws io.linematch.matcher.RejectedEventException if they make no sense
     */
    public LineMatching withSettings(Settings defaults) {
        LineSettings.of(Settings.defaults(), defaults);
        return new LineMatching(defaults, limits, cacheSize, idleTimeout, skippedLines, uidPrefix, routes);
    }

    /** Sets the limits. Unless they bound a line's heap, the bound is worked out from the TaskManager's. */
    public LineMatching withLimits(Limits lineLimits) {
        return new LineMatching(settings, lineLimits, cacheSize, idleTimeout, skippedLines, uidPrefix, routes);
    }

    /** Sets the heap for lines, for each of the two operators and each subtask; 256 MiB by default. */
    public LineMatching withCacheSize(MemorySize size) {
        return new LineMatching(settings, limits, size, idleTimeout, skippedLines, uidPrefix, routes);
    }

    /** Closes a line that has had no event for this long. Zero, the default, is never. */
    public LineMatching withIdleTimeout(Duration timeout) {
        return new LineMatching(settings, limits, cacheSize, timeout, skippedLines, uidPrefix, routes);
    }

    /** Rejects all the events of these lines, and leaves their state unread: the way past a line that fails the job. */
    public LineMatching withSkippedLines(Set<String> lines) {
        return new LineMatching(settings, limits, cacheSize, idleTimeout, lines, uidPrefix, routes);
    }

    /** Sets the start of the operators' uids, {@code linematch-} by default. Each use in one job needs its own. */
    public LineMatching withUidPrefix(String prefix) {
        return new LineMatching(settings, limits, cacheSize, idleTimeout, skippedLines, prefix, routes);
    }

    /**
     * Has a latitude and longitude stand for the kilometres along a route, up to a kilometre off it.
     *
     * @param geoJson a feature's property {@code line} names the line that it is for; one with none is for all the others
     * @throws IllegalArgumentException if the pieces do not make one line
     */
    public LineMatching withRoute(String geoJson) {
        return withRoute(geoJson, "km", 1000);
    }

    /** The same in a unit of {@code km}, {@code m} or {@code mi}, and up to some metres off it. */
    public LineMatching withRoute(String geoJson, String unit, double toleranceMetres) {
        RouteOptions options = new RouteOptions();
        options.unit = RouteOptions.Unit.valueOf(unit.toUpperCase(Locale.ROOT));
        options.tolerance = toleranceMetres;
        return withRoutes(options.of("text", Routes.parse(geoJson.getBytes(UTF_8), "text")));
    }

    /** Only for linematch's own job, and free to change. */
    @Internal
    public LineMatching withRoutes(Routes ofLines) {
        return new LineMatching(settings, limits, cacheSize, idleTimeout, skippedLines, uidPrefix, ofLines);
    }

    /** Adds the matching operators to the stream's job. */
    public Result match(DataStream<LineEvent> events) {
        // At the stream's own parallelism no event overtakes another on its way to its key.
        Topology matched = matchRecords(
                events.map(new ToKeyedInput(), RecordType.of(KeyedInput.ForLine.class))
                        .setParallelism(events.getParallelism())
                        .name(uidPrefix + "events")
                        .uid(uidPrefix + "events"),
                Set.of(),
                null,
                Duration.ZERO);
        return new Result(
                unwrap(matched.assignments(), "assignments")
                        .union(unwrap(matched.regionAssignments(), "region-assignments")),
                matched.rejections(),
                () -> matched.orders()
                        .map(OutgoingOrder::order, RecordType.of(Order.class))
                        .name(uidPrefix + "orders")
                        .uid(uidPrefix + "orders"));
    }

    /** The same for records that know their place in Kafka. Only for linematch's own job, and free to change. */
    @Internal
    public Topology matchRecords(
            DataStream<KeyedInput.ForLine> records,
            Set<String> skippedRecords,
            @Nullable StateTopic stateTopic,
            Duration tickEvery) {
        return new Topology(
                records,
                new MatchingConfig(
                        settings,
                        limits,
                        cacheSize.getBytes(),
                        idleTimeout.toMillis(),
                        tickEvery.toMillis(),
                        new Skips(skippedRecords, skippedLines),
                        stateTopic,
                        routes),
                uidPrefix);
    }

    private DataStream<Assignment> unwrap(DataStream<Outgoing> outgoing, String name) {
        return outgoing.map(Outgoing::assignment, RecordType.of(Assignment.class))
                .name(uidPrefix + name)
                .uid(uidPrefix + name);
    }
}
