package io.linematch.pipeline.read;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;

/** Kafka's reader, with an {@link OffsetCheck} before it starts on a partition and when retention overtakes it. */
final class CheckedReader<T> implements SourceReader<T, KafkaPartitionSplit> {
    private final SourceReader<T, KafkaPartitionSplit> reader;
    private final OffsetCheck check;

    CheckedReader(SourceReader<T, KafkaPartitionSplit> reader, OffsetCheck check) {
        this.reader = reader;
        this.check = check;
    }

    @Override
    public void addSplits(List<KafkaPartitionSplit> splits) {
        reader.addSplits(check.checked(splits));
    }

    @Override
    public InputStatus pollNext(ReaderOutput<T> output) throws Exception {
        try {
            return reader.pollNext(output);
        } catch (RuntimeException e) {
            // The check throws with the offsets and the remedy, which Kafka's own exception lacks.
            ExceptionUtils.findThrowable(e, OffsetOutOfRangeException.class)
                    .ifPresent(lost -> check.checked(lost.offsetOutOfRangePartitions().entrySet().stream()
                            .map(at -> new KafkaPartitionSplit(at.getKey(), at.getValue()))
                            .toList()));
            throw e;
        }
    }

    @Override
    public void start() {
        reader.start();
    }

    @Override
    public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
        return reader.snapshotState(checkpointId);
    }

    @Override
    public void notifyCheckpointComplete(long checkpointId) throws Exception {
        reader.notifyCheckpointComplete(checkpointId);
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
        return reader.isAvailable();
    }

    @Override
    public void notifyNoMoreSplits() {
        reader.notifyNoMoreSplits();
    }

    @Override
    public void close() throws Exception {
        reader.close();
    }
}
