package io.linematch.pipeline.match;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.runtime.event.WatermarkEvent;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.LatencyMarker;
import org.apache.flink.streaming.runtime.streamrecord.RecordAttributes;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.OutputTag;

/**
 * Hands on together the answers to records that were matched together. Given to Kafka's producer one by one, they would
 * go out in a request each millisecond however far behind the job is. Side outputs are not held.
 *
 * <p>The operator sends the batch before it returns to Flink, so that no barrier or watermark overtakes it.
 *
 * @param <T> the answers
 */
final class BatchingOutput<T> implements Output<StreamRecord<T>> {
    /** One event may change every request of a line. */
    static final int LARGEST_BATCH = 4096;

    private final Output<StreamRecord<T>> next;
    private final long longestWaitNanos;
    private final List<StreamRecord<T>> batch = new ArrayList<>();
    private long batchStarted;

    BatchingOutput(Output<StreamRecord<T>> next, Duration longestWait) {
        this.next = next;
        longestWaitNanos = longestWait.toNanos();
    }

    @Override
    public void collect(StreamRecord<T> record) {
        if (batch.isEmpty()) {
            batchStarted = System.nanoTime();
        }
        // Flink's collector reuses the record.
        batch.add(record.copy(record.getValue()));
        if (batch.size() == LARGEST_BATCH) {
            sendBatch();
        }
    }

    void sendBatchIfOverdue() {
        if (!batch.isEmpty() && System.nanoTime() - batchStarted >= longestWaitNanos) {
            sendBatch();
        }
    }

    void sendBatch() {
        for (StreamRecord<T> record : batch) {
            next.collect(record);
        }
        batch.clear();
    }

    @Override
    public <X> void collect(OutputTag<X> stream, StreamRecord<X> record) {
        next.collect(stream, record);
    }

    @Override
    public void emitWatermark(Watermark mark) {
        next.emitWatermark(mark);
    }

    @Override
    public void emitWatermark(WatermarkEvent mark) {
        next.emitWatermark(mark);
    }

    @Override
    public void emitWatermarkStatus(WatermarkStatus status) {
        next.emitWatermarkStatus(status);
    }

    @Override
    public void emitLatencyMarker(LatencyMarker marker) {
        next.emitLatencyMarker(marker);
    }

    @Override
    public void emitRecordAttributes(RecordAttributes attributes) {
        next.emitRecordAttributes(attributes);
    }

    @Override
    public void close() {
        next.close();
    }
}
