package io.linematch.pipeline.match;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.streaming.runtime.streamrecord.StreamElement;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.CollectorOutput;
import org.junit.jupiter.api.Test;

class BatchingOutputTest {
    private final List<StreamElement> sent = new ArrayList<>();

    @Test
    void answersLeaveTogetherEachWithItsOwnTimestamp() {
        BatchingOutput<Integer> output = waitingAtMost(Duration.ofDays(1));
        StreamRecord<Integer> reused = new StreamRecord<>(0);
        output.collect(reused);
        output.collect(reused.replace(1, 10));
        output.sendBatchIfOverdue();
        output.collect(reused.replace(2, 20));
        assertThat(sent).isEmpty();
        output.sendBatch();
        output.sendBatch();
        assertThat(sent).containsExactly(new StreamRecord<>(0), new StreamRecord<>(1, 10), new StreamRecord<>(2, 20));
    }

    @Test
    void anOverdueBatchLeavesThoughNoAnswerFollows() {
        BatchingOutput<Integer> output = waitingAtMost(Duration.ZERO);
        output.collect(new StreamRecord<>(1));
        output.sendBatchIfOverdue();
        assertThat(sent).containsExactly(new StreamRecord<>(1));
    }

    @Test
    void oneEventWithVeryManyChangesIsNotHeldWhole() {
        BatchingOutput<Integer> output = waitingAtMost(Duration.ofDays(1));
        List<StreamRecord<Integer>> answers = IntStream.rangeClosed(0, 2 * BatchingOutput.LARGEST_BATCH)
                .mapToObj(StreamRecord<Integer>::new)
                .toList();
        answers.forEach(output::collect);
        assertThat(sent).hasSize(answers.size() - 1);
        output.sendBatch();
        assertThat(sent).isEqualTo(answers);
    }

    private BatchingOutput<Integer> waitingAtMost(Duration wait) {
        return new BatchingOutput<>(new CollectorOutput<>(sent), wait);
    }
}
