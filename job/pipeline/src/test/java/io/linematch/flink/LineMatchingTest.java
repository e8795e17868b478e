package io.linematch.flink;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The public operator in a job of a user's, which fails while events flow and checkpoints follow each other closely. */
class LineMatchingTest {
    private static final Settings SETTINGS = Settings.defaults().withPolicy(Policy.BOUNDED);
    private static final int LINES = 40;
    private static final int EVENTS = 40_000;
    private static final int FAILURES = 3;

    private static final Set<Assignment> SEEN = ConcurrentHashMap.newKeySet();
    private static final AtomicInteger FAILED = new AtomicInteger();

    @ParameterizedTest
    @ValueSource(strings = {"execution.checkpointing.unaligned.enabled", "execution.state-recovery.from-local"})
    void everyRestartRepeatsAndContinuesTheLibrarysAnswers(String option, @TempDir Path checkpoints) throws Exception {
        SEEN.clear();
        FAILED.set(0);
        Configuration config = Configuration.fromMap(Map.of(
                "state.backend.type", "rocksdb",
                "execution.checkpointing.incremental", "true",
                "execution.checkpointing.interval", "10ms",
                "execution.checkpointing.max-concurrent-checkpoints", option.contains("unaligned") ? "1" : "3",
                "restart-strategy.type", "fixed-delay",
                "restart-strategy.fixed-delay.attempts", Integer.toString(FAILURES),
                "restart-strategy.fixed-delay.delay", "0s",
                "rest.bind-address", "127.0.0.1",
                "jobmanager.bind-host", "127.0.0.1",
                "taskmanager.bind-host", "127.0.0.1"));
        config.setString("execution.checkpointing.dir", checkpoints.toUri().toString());
        config.setString(option, "true");
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(2, config);
        LineMatching.defaults()
                .withSettings(SETTINGS)
                .match(env.fromSequence(0, EVENTS - 1)
                        .setParallelism(1)
                        .map(LineMatchingTest::slowlyUntilFailed, LineMatching.eventType())
                        .setParallelism(1))
                .assignments()
                .rebalance()
                .map(new FailingReader())
                .setParallelism(1)
                .sinkTo(new DiscardingSink<>());
        env.execute();

        assertThat(FAILED).hasValue(FAILURES);
        assertThat(SEEN).isEqualTo(answersOfTheLibrary());
    }

    private static Set<Assignment> answersOfTheLibrary() {
        Map<String, LineMatcher> lines = new HashMap<>();
        Set<Assignment> answers = new HashSet<>();
        for (long index = 0; index < EVENTS; index++) {
            String line = line(index);
            lines.computeIfAbsent(line, unused -> new LineMatcher(SETTINGS))
                    .apply(event(index))
                    .forEach(change -> answers.add(Translation.toAssignment(line, null, change)));
        }
        return answers;
    }

    private static LineEvent slowlyUntilFailed(long index) throws InterruptedException {
        if (FAILED.get() < FAILURES) {
            Thread.sleep(1);
        }
        return Translation.toRecord(line(index), event(index));
    }

    private static String line(long index) {
        return "line" + index % LINES;
    }

    private static Event event(long index) {
        double position = new SplittableRandom(index).nextInt(1000);
        return index / LINES % 2 == 0 ? Event.server("s" + index, position, 1) : Event.request("r" + index, position);
    }

    /** Notes each answer, and fails once it has had some on both sides of a few checkpoints. */
    private static final class FailingReader implements MapFunction<Assignment, Long>, CheckpointListener {
        private static final long serialVersionUID = 1;

        private int answers;
        private int checkpoints;

        @Override
        public Long map(Assignment answer) {
            SEEN.add(answer);
            answers++;
            if (checkpoints >= 3 && FAILED.get() < FAILURES) {
                throw new IllegalStateException("failure " + FAILED.incrementAndGet());
            }
            return answer.getSeq();
        }

        @Override
        public void notifyCheckpointComplete(long checkpointId) {
            if (answers >= 2 * LINES) {
                checkpoints++;
            }
        }
    }
}
