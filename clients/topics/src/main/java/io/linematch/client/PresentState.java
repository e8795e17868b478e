package io.linematch.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.client.wire.WireConfig;
import io.linematch.matcher.Inspection;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineState;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Reads the state topic. */
public final class PresentState {
    private static final Comparator<LineState> IN_ORDER = Comparator.comparingInt(LineState::getRegion)
            .thenComparing(state -> state.getRequest() != null)
            .thenComparing(LineState::getPosition, Comparator.nullsFirst(Comparator.naturalOrder()))
            .thenComparing(state -> state.getRequest() + " " + state.getServer());

    private PresentState() {}

    /** Returns the wanted lines that are open: each region, followed by any servers and then its requests, in order along the line. */
    public static Map<String, List<LineState>> read(Properties client, WireConfig wire, Predicate<String> wanted) {
        return read(client, wire, wanted, (region, handOver) -> {});
    }

    /** The same, and tells of each region's record that has a change of policy. */
    public static Map<String, List<LineState>> read(
            Properties client,
            WireConfig wire,
            Predicate<String> wanted,
            BiConsumer<LineState, Inspection.HandOver> handedOver) {
        Codec<LineState> codec = wire.stateCodec();
        Map<ByteBuffer, LineState> latest = new HashMap<>();
        try (TopicReader reader = new TopicReader(client, List.of(requireNonNull(wire.topics().state)))) {
            reader.readToEnd(record -> {
                LineState state = decode(codec, record);
                Inspection.HandOver handOver = Headers.handOver(record);
                if (state != null && handOver != null) {
                    handedOver.accept(state, handOver);
                }
                latest.compute(
                        ByteBuffer.wrap(requireNonNullElse(record.key(), new byte[0])),
                        (key, earlier) -> state != null && wanted.test(state.getLine()) ? state : null);
            });
        }
        Map<String, List<LineState>> lines = latest.values().stream()
                .sorted(IN_ORDER)
                .collect(Collectors.groupingBy(
                        LineState::getLine, TreeMap::new, Collectors.toCollection(ArrayList::new)));
        lines.values().forEach(PresentState::dropEarlierLives);
        return lines;
    }

    /** Returns a record's value, with the notice that its header may carry; null for a tombstone. */
    public static @Nullable LineState decode(Codec<LineState> codec, ConsumerRecord<byte[], byte[]> record) {
        LineState state = record.value() == null ? null : codec.decode(record.value());
        String notice = Headers.text(record, HeaderNames.NOTICE);
        if (state != null && notice != null) {
            state.setNotice(notice);
        }
        return state;
    }

    /** A job that starts again without state never learns of what it wrote before, and so leaves that in the topic. */
    private static void dropEarlierLives(List<LineState> line) {
        long latest = line.stream().mapToLong(LineState::getGeneration).max().orElseThrow();
        line.removeIf(state -> state.getGeneration() != latest);
    }
}
