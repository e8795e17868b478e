package io.linematch.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.spi.Section;
import io.linematch.pipeline.wire.Translation;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.Codec;
import io.linematch.schemas.WireFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The line operator on real RocksDB, against the same lines matched with no state backend at all. */
class MatchingOperatorTest {
    private static final long ROOMY = 1 << 28;

    private final Codec<Arrival> arrivals = Codec.arrivals();
    private final List<Assignment> output = new ArrayList<>();
    private KeyedOneInputStreamOperatorTestHarness<String, Tuple2<String, byte[]>, Tuple3<byte[], byte[], byte[]>>
            harness;
    private LineFunction function;
    private final JobOptions options = new JobOptions();

    @AfterEach
    void stop() throws Exception {
        harness.close();
    }

    @ParameterizedTest(name = "cache of {0} bytes, restore every {1} events")
    @CsvSource({"268435456, 1, 22", "1, 1000000, 300", "40000, 97, 300"})
    void restoresAndEvictionsChangeNoOutput(long cacheBytes, int restoreEvery, int rounds) throws Exception {
        start(cacheBytes, null, 0);
        Map<String, LineMatcher> plain = new HashMap<>();
        List<Assignment> expected = new ArrayList<>();
        Random random = new Random(cacheBytes);
        int sent = 0;
        for (int round = 0; round < rounds; round++) {
            for (Policy policy : Policy.values()) {
                String line = policy.label();
                Event event = event(policy, round, rounds, random);
                plain.computeIfAbsent(line, name -> new LineMatcher(Settings.defaults()))
                        .apply(event)
                        .forEach(change -> expected.add(Translation.toAssignment(line, null, change)));
                send(line, event);
                if (++sent % restoreEvery == 0) {
                    restart(cacheBytes, 0);
                }
            }
        }
        drain();
        output.sort(Comparator.comparing(Assignment::getLine));
        expected.sort(Comparator.comparing(Assignment::getLine));
        assertThat(output).isEqualTo(expected).anyMatch(event -> event.getType() == AssignmentType.reassigned);
    }

    private static Event event(Policy policy, int round, int rounds, Random random) {
        int servers = rounds / 3;
        if (round == 0) {
            return Event.open(Settings.defaults().withPolicy(policy));
        } else if (round <= servers) {
            return Event.server("s" + round, random.nextInt(servers), 1 + round % 2);
        } else if (round > rounds * 5 / 6) {
            return round % 2 == 0 ? Event.release("r" + (round - servers)) : Event.retire("s" + (rounds - round));
        }
        return Event.request("r" + round, random.nextInt(servers));
    }

    @Test
    void aSmallCacheServesLinesThatTakeTurnsAndFollowsTheTraffic() throws Exception {
        start(200_000, null, 0);
        hitsOfTurns(0, 200, 2);
        assertThat(hitsOfTurns(0, 200, 5)).isBetween(100L, 400L);
        hitsOfTurns(50, 60, 100);
        assertThat(hitsOfTurns(50, 60, 5)).isEqualTo(50);
        assertThat(function.cache.bytes()).isLessThan(210_000);
    }

    private long hitsOfTurns(int fromLine, int toLine, int rounds) throws Exception {
        long before = function.cache.hits();
        for (int round = 0; round < rounds; round++) {
            for (int line = fromLine; line < toLine; line++) {
                send("line" + line, Event.server("s", 1, 1));
            }
            drain();
        }
        return function.cache.hits() - before;
    }

    @Test
    void closingLeavesNoState() throws Exception {
        options.idleTimeout = Duration.ofHours(1);
        start(1, null, 0);
        for (String line : List.of("cut", "whole")) {
            send(line, Event.open(Settings.defaults().withRegions(line.equals("cut") ? List.of(5.0) : null)));
            send(line, Event.server("s", 1, 1));
            send(line, Event.request("r", 2));
        }
        restart(1, 0);
        assertThat(keysWithState()).containsOnly("cut", "whole");
        send("cut", Event.close());
        send("whole", Event.close());
        send("never opened", Event.release("r"));
        assertThat(keysWithState()).isEmpty();
        assertThat(harness.numProcessingTimeTimers()).isZero();
    }

    @Test
    void anIdleLineClosesButNotBecauseTheJobWasDown() throws Exception {
        options.idleTimeout = Duration.ofMillis(800);
        start(ROOMY, null, 0);
        send("quiet", Event.request("r", 1));
        send("busy", Event.request("r", 1));
        drain();
        harness.setProcessingTime(700);
        send("busy", Event.request("q", 1));
        drain();
        harness.setProcessingTime(1000);
        assertThat(closes()).containsExactly("quiet idle");
        restart(ROOMY, 50_000);
        harness.setProcessingTime(50_001);
        assertThat(closes()).containsExactly("quiet idle");
        harness.setProcessingTime(51_000);
        assertThat(closes()).containsExactly("quiet idle", "busy idle");
        assertThat(keysWithState()).isEmpty();
    }

    @Test
    void limitsRefuseQuickly() throws Exception {
        options.maxLineSize = 2;
        options.maxWaiting = 1;
        start(ROOMY, null, 0);
        for (int i = 0; i < 3; i++) {
            send("crowded", Event.server("s" + i, i, 1));
            send("queue", Event.request("r" + i / 2, 1));
        }
        drain();
        assertThat(harness.getSideOutput(Topology.REJECTED).stream()
                        .map(record ->
                                Codec.rejections().decode(record.getValue().f1).getMessage()))
                .satisfiesExactly(
                        message -> assertThat(message).contains("limit of 2 servers"),
                        message -> assertThat(message).contains("waiting list already has its limit of 1"));
    }

    private List<String> closes() throws Exception {
        drain();
        return output.stream()
                .filter(event -> event.getType() == AssignmentType.closed)
                .map(event -> event.getLine() + " " + event.getReason())
                .toList();
    }

    private List<Object> keysWithState() throws Exception {
        drain();
        List<Object> keys = new ArrayList<>();
        for (String state : Stream.concat(
                        Stream.of(Section.values()).map(Section::stateName), Stream.of("idle-deadline"))
                .toList()) {
            try (Stream<Object> some = harness.getOperator()
                    .getKeyedStateBackend()
                    .getKeys(state, org.apache.flink.runtime.state.VoidNamespace.INSTANCE)) {
                some.forEach(keys::add);
            }
        }
        return keys;
    }

    private void start(long cacheBytes, OperatorSubtaskState saved, long now) throws Exception {
        options.cacheSize = new MemorySize(cacheBytes);
        function = new LineFunction(options.matching(Duration.ofMillis(10)));
        harness = new KeyedOneInputStreamOperatorTestHarness<>(
                new MatchingOperator(function), record -> record.f0, Types.STRING);
        // Incremental snapshots need a checkpoint coordinator, so they are left to the tests on a cluster.
        harness.setStateBackend(new EmbeddedRocksDBStateBackend(false));
        harness.setup(
                Topology.RECORD.createSerializer(harness.getExecutionConfig().getSerializerConfig()));
        harness.setProcessingTime(now);
        harness.initializeState(saved);
        harness.open();
    }

    private void restart(long cacheBytes, long now) throws Exception {
        drain();
        OperatorSubtaskState saved = harness.snapshot(1, 1);
        harness.close();
        start(cacheBytes, saved, now);
    }

    private void send(String line, Event event) throws Exception {
        byte[] value = arrivals.encode(Translation.toArrival(line, event), WireFormat.AVRO);
        Envelope envelope =
                Envelope.of(Envelope.Kind.ARRIVAL, new ConsumerRecord<>("in", 0, 0, new byte[0], value), null, value);
        harness.processElement(Tuple2.of(line, envelope.toBytes()), 0);
    }

    private void drain() throws Exception {
        harness.prepareSnapshotPreBarrier(1);
        Codec<Assignment> codec = Codec.assignments();
        harness.extractOutputValues().forEach(record -> output.add(codec.decode(record.f1)));
        harness.getOutput().clear();
    }
}
