package io.linematch.pipeline.match;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.events.Translation;
import io.linematch.events.route.Routes;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.pipeline.records.Cause;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.records.RecordType;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A checkpoint holds the state as of its barrier, under each state backend and size of cache. */
@Timeout(value = 2, unit = TimeUnit.MINUTES)
class CheckpointTest {
    private static final int LINES = 12;

    /** An event, or else a move of the clock, at which timers fire. */
    private record Step(String line, Event event, long time) {}

    @ParameterizedTest(name = "{0}, cache of {1} bytes, idle after {2} ms, closing {3}")
    @CsvSource({
        "rocksdb, 268435456, 0, false",
        "rocksdb, 268435456, 0, true",
        "rocksdb, 268435456, 800, false",
        "rocksdb, 268435456, 800, true",
        "rocksdb, 40000, 0, false",
        "rocksdb, 1, 800, true",
        "heap timers, 268435456, 800, true",
        "hashmap, 268435456, 800, true"
    })
    void aRestoreRepeatsWhatFollowedTheBarrier(String backend, long cacheBytes, long idleMillis, boolean closing)
            throws Exception {
        Random random = new Random(cacheBytes + idleMillis);
        List<Step> steps = traffic(random, closing);
        int[] barriers = IntStream.rangeClosed(1, 5)
                .map(i -> 100 * i - random.nextInt(90))
                .toArray();
        List<OperatorSubtaskState> checkpoints = new ArrayList<>();
        List<Integer> written = new ArrayList<>();
        List<Integer> timers = new ArrayList<>();
        List<Assignment> output;
        try (Subtask first = new Subtask(backend, cacheBytes, idleMillis, null)) {
            int from = 0;
            for (int barrier : barriers) {
                first.run(steps, from, barrier);
                checkpoints.add(first.checkpoint());
                timers.add(first.harness.numProcessingTimeTimers());
                written.add(first.output().size());
                from = barrier;
            }
            first.run(steps, from, steps.size());
            output = first.output();
        }
        assertThat(output).anyMatch(event -> event.getType() == AssignmentType.reassigned);
        try (Subtask undisturbed = new Subtask(backend, cacheBytes, idleMillis, null)) {
            undisturbed.run(steps, 0, steps.size());
            assertThat(output).isEqualTo(undisturbed.output());
        }
        for (int i = 0; i < barriers.length; i++) {
            try (Subtask restored = new Subtask(backend, cacheBytes, idleMillis, checkpoints.get(i))) {
                assertThat(restored.harness.numProcessingTimeTimers()).isEqualTo(timers.get(i));
                restored.run(steps, barriers[i], steps.size());
                assertThat(byLine(restored.output())).isEqualTo(byLine(output.subList(written.get(i), output.size())));
            }
        }
    }

    /** No line goes idle, as a restore rightly puts that off. Its timer moves all the same. */
    private static List<Step> traffic(Random random, boolean closing) {
        List<Step> steps = new ArrayList<>();
        List<Policy> policies = List.of(Policy.values());
        for (int i = 0; i < 600; i++) {
            int line = random.nextInt(LINES);
            double position = random.nextInt(100);
            Event event = switch (i < LINES ? -1 : random.nextInt(20)) {
                case -1 ->
                    Event.open(Settings.defaults()
                            .withPolicy(policies.get(i % policies.size()))
                            .withSpeed(
                                    policies.get(i % policies.size()) == Policy.SOONEST ? Double.valueOf(60) : null));
                case 0 -> closing ? Event.close() : null;
                case 1 -> null;
                case 2, 3, 4 -> Event.release("r" + random.nextInt(30));
                case 5, 6, 7, 8, 9, 10, 11 -> Event.server("s" + i, position, 1);
                default -> Event.request("r" + random.nextInt(30), position);
            };
            steps.add(new Step("line" + (i < LINES ? i : line), event, i));
        }
        steps.add(new Step("", null, steps.size()));
        return steps;
    }

    private static List<Assignment> byLine(List<Assignment> events) {
        return events.stream().sorted(Comparator.comparing(Assignment::getLine)).toList();
    }

    private static final class Subtask implements AutoCloseable {
        final KeyedOneInputStreamOperatorTestHarness<String, KeyedInput.ForLine, Outgoing> harness;
        private long checkpoints;

        Subtask(String backend, long cacheBytes, long idleMillis, OperatorSubtaskState saved) throws Exception {
            LineFunction function = new LineFunction(new MatchingConfig(
                    Settings.defaults(), Limits.defaults(), cacheBytes, idleMillis, 0, Skips.NONE, null, Routes.NONE));
            harness = new KeyedOneInputStreamOperatorTestHarness<>(
                    new MatchingOperator<>(function), KeyedInput::key, Types.STRING);
            harness.setStateBackend(backend(backend));
            harness.setup(RecordType.of(Outgoing.class)
                    .createSerializer(harness.getExecutionConfig().getSerializerConfig()));
            harness.setProcessingTime(0);
            harness.initializeState(saved);
            harness.open();
        }

        private static StateBackend backend(String name) {
            EmbeddedRocksDBStateBackend rocks = new EmbeddedRocksDBStateBackend(false);
            if (name.equals("heap timers")) {
                rocks.setPriorityQueueStateType(EmbeddedRocksDBStateBackend.PriorityQueueStateType.HEAP);
            }
            return name.equals("hashmap") ? new HashMapStateBackend() : rocks;
        }

        void run(List<Step> steps, int from, int to) throws Exception {
            for (Step step : steps.subList(from, to)) {
                if (step.event() == null) {
                    harness.setProcessingTime(step.time());
                } else {
                    send(step.line(), step.event());
                }
            }
        }

        void send(String line, Event event) throws Exception {
            harness.processElement(
                    new KeyedInput.ForLine(
                            line, Cause.of(0, 0, null, new byte[1]), Translation.toRecord(line, event), null, false),
                    0);
        }

        OperatorSubtaskState checkpoint() throws Exception {
            harness.prepareSnapshotPreBarrier(++checkpoints);
            return harness.snapshot(checkpoints, 0);
        }

        List<Assignment> output() {
            return harness.extractOutputValues().stream()
                    .map(Outgoing::assignment)
                    .toList();
        }

        @Override
        public void close() throws Exception {
            harness.close();
        }
    }
}
