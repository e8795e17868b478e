package io.linematch.cli.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.Outcomes;
import io.linematch.analysis.result.Replica;
import io.linematch.client.Partitions;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.ArrivalReader;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.Translation;
import io.linematch.events.UserError;
import io.linematch.events.route.Routes;
import io.linematch.logs.input.InputRecord;
import io.linematch.matcher.RejectedEventException;
import io.linematch.pipeline.records.Cause;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.MalformedRecordException;
import io.linematch.schemas.Order;
import io.linematch.schemas.Rejection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** What a job's output topics hold, by the input record that caused it. */
public final class JobOutput {
    private final Properties client;
    private final WireConfig wire;
    private final Predicate<String> wanted;
    private final Codec<Assignment> codec;
    /** Still encoded, which takes a fifth of the memory. */
    private final Map<String, List<byte[]>> assignments = new HashMap<>();

    private final Map<String, List<Order>> orders = new HashMap<>();
    private final Map<String, Rejection> rejections = new HashMap<>();
    private final Set<String> truncated = new TreeSet<>();

    /** Reads the output for the wanted lines. */
    public JobOutput(Properties client, WireConfig wire, Predicate<String> wanted) {
        this.client = client;
        this.wire = wire;
        this.wanted = wanted;
        codec = wire.assignmentCodec();
        Codec<Rejection> rejectionCodec = wire.rejectionCodec();
        Map<String, String> lastCauseByKey = new HashMap<>();
        try (TopicReader reader = new TopicReader(client, List.of(wire.topics().assignments, wire.topics().rejected))) {
            truncated.addAll(reader.truncatedTopics());
            reader.readToEnd(record -> {
                Header header = record.headers().lastHeader(HeaderNames.CAUSE);
                String key = new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
                // An idle line's close has no cause, so it goes with the event before it.
                String cause = header != null ? new String(header.value(), UTF_8) : lastCauseByKey.get(key);
                if (cause != null && record.topic().equals(wire.topics().rejected)) {
                    rejections.put(cause, rejectionCodec.decode(record.value()));
                } else if (cause != null
                        && wanted.test(codec.decode(record.value()).getLine())) {
                    lastCauseByKey.put(key, cause);
                    assignments
                            .computeIfAbsent(cause, unused -> new ArrayList<>(1))
                            .add(record.value());
                }
            });
        }
        readOrders();
    }

    /** A job need not have an orders topic. */
    private void readOrders() {
        String topic = wire.topics().orders;
        if (topic == null || !Partitions.exist(client, topic)) {
            return;
        }
        Codec<Order> orderCodec = wire.orderCodec();
        try (TopicReader reader = new TopicReader(client, List.of(topic))) {
            reader.readToEnd(record -> {
                Header cause = record.headers().lastHeader(HeaderNames.CAUSE);
                Order order = orderCodec.decode(record.value());
                if (cause != null && wanted.test(order.getLine())) {
                    orders.computeIfAbsent(new String(cause.value(), UTF_8), unused -> new ArrayList<>(1))
                            .add(order);
                }
            });
        }
    }

    /** Returns an input record's orders, less the repeats of an at-least-once job. */
    public List<Order> ordersOf(int partition, long offset) {
        return orders.getOrDefault(Cause.address(partition, offset), List.of()).stream()
                .distinct()
                .sorted(Comparator.comparingLong(Order::getSeq))
                .toList();
    }

    public @Nullable Rejection rejectionOf(int partition, long offset) {
        return rejections.get(Cause.address(partition, offset));
    }

    /** Returns an input record's changes in order, less the repeats of an at-least-once job. */
    public List<Assignment> assignmentsOf(int partition, long offset) {
        return assignments.getOrDefault(Cause.address(partition, offset), List.of()).stream()
                .map(codec::decode)
                .distinct()
                .sorted(Comparator.comparingLong(Assignment::getStep)
                        .thenComparingInt(Assignment::getRegion)
                        .thenComparingLong(Assignment::getSeq))
                .toList();
    }

    /** Returns the topics read so far whose beginning has been deleted. */
    public Set<String> truncatedTopics() {
        return truncated;
    }

    /** Reads the input topic, and tells what became of each record of some of the wanted lines. */
    public void replayArrivals(Predicate<String> lines, Routes routes, Replica replica, Outcomes outcomes) {
        ArrivalReader events = new ArrivalReader(wire);
        Predicate<String> shown = wanted.and(lines);
        try (TopicReader reader = new TopicReader(client, List.of(wire.topics().arrivals))) {
            truncated.addAll(reader.truncatedTopics());
            reader.readToEnd(record -> {
                Rejection rejection = rejectionOf(record.partition(), record.offset());
                if (rejection != null && shown.test(requireNonNullElse(rejection.getLine(), ""))) {
                    outcomes.rejected(rejection);
                }
                List<Assignment> changes = assignmentsOf(record.partition(), record.offset());
                LineEvent event = decode(events, routes, record, !changes.isEmpty());
                if (event != null && shown.test(event.getLine())) {
                    outcomes.handled(replica.follow(
                            event,
                            InputRecord.clockOf(event),
                            changes,
                            ordersOf(record.partition(), record.offset()),
                            rejection != null));
                }
            });
        }
    }

    private static @Nullable LineEvent decode(
            ArrivalReader events, Routes routes, ConsumerRecord<byte[], byte[]> record, boolean hadOutput) {
        try {
            LineEvent event = routes.locate(events.decodeStamped(record));
            Translation.toEvent(event);
            return event;
        } catch (MalformedRecordException | RejectedEventException e) {
            if (hadOutput) {
                throw new UserError(
                        "the job read an arrival that this command cannot; give it the job's format flags and --route",
                        e);
            }
            return null;
        }
    }
}
