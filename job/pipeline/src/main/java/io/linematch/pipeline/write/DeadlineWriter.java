package io.linematch.pipeline.write;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.flink.util.FlinkRuntimeException;

/**
 * Kafka's writer, except that it fails the job once a transaction is too old to be sure of its commit. Kafka would
 * abort it unseen, and the next checkpoint would count its records as written.
 */
final class DeadlineWriter<T> implements PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> {
    private static final long CHECK_EVERY_MILLIS = 500;

    private final PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> writer;
    private final OpenTransactions transactions;
    private final Duration longestOpen;
    private final ProcessingTimeService timers;
    private boolean closed;

    DeadlineWriter(
            PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> writer,
            OpenTransactions transactions,
            Duration longestOpen,
            ProcessingTimeService timers) {
        this.writer = writer;
        this.transactions = transactions;
        this.longestOpen = longestOpen;
        this.timers = timers;
        scheduleCheck();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A timer's failure fails the task.
    private void scheduleCheck() {
        timers.registerTimer(timers.getCurrentProcessingTime() + CHECK_EVERY_MILLIS, time -> {
            if (!closed) {
                check();
                scheduleCheck();
            }
        });
    }

    private void check() {
        Duration age = transactions.ageOfOldest();
        if (age.compareTo(longestOpen) > 0) {
            throw new FlinkRuntimeException(
                    "a Kafka transaction has waited " + age.toSeconds()
                            + " s for a checkpoint to commit it, so the job fails before Kafka can drop its output; a restart writes that again. Flink takes no checkpoint while a task is still starting. If a restore needs this long, raise transaction.timeout.ms");
        }
    }

    @Override
    public void write(T element, Context context) throws IOException, InterruptedException {
        transactions.wrote();
        writer.write(element, context);
    }

    /** A subtask that was held up may meet the barrier before its timer. */
    @Override
    public Collection<KafkaCommittable> prepareCommit() throws IOException, InterruptedException {
        check();
        Collection<KafkaCommittable> prepared = writer.prepareCommit();
        transactions.prepared(prepared);
        return prepared;
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
        writer.flush(endOfInput);
    }

    @Override
    public void writeWatermark(Watermark watermark) throws IOException, InterruptedException {
        writer.writeWatermark(watermark);
    }

    @Override
    public List<KafkaWriterState> snapshotState(long checkpointId) throws IOException {
        return writer.snapshotState(checkpointId);
    }

    @Override
    public void close() throws Exception {
        closed = true;
        transactions.close();
        writer.close();
    }
}
