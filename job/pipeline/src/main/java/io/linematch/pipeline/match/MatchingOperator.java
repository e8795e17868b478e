package io.linematch.pipeline.match;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.pages.Section;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.state.HeapBudget;
import io.linematch.pipeline.state.KeyedBackend;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.runtime.io.network.partition.consumer.InputGate;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/**
 * Does for its function the things that need a change of key, which a function cannot make: it hands over records in
 * batches by key, and it lets the cache and the state topic visit each line under its own key.
 *
 * <p>A record is held back only while more input is waiting, so an idle job answers at once and a busy one works in large
 * batches. The backlog is emptied before every checkpoint barrier, so it is never state.
 *
 * @param <I> the input
 */
final class MatchingOperator<I extends KeyedInput> extends KeyedProcessOperator<String, I, Outgoing>
        implements KeyedBackend {
    private static final long serialVersionUID = 1;

    /** What seemed to be waiting may turn out not to be a record, so a timer looks again this often. */
    private static final long RECHECK_MILLIS = 2;

    /** Answers are handed on at least this often while a large backlog is worked off. */
    private static final Duration LONGEST_BATCH = Duration.ofMillis(10);

    private static final Duration START_UP = Duration.ofSeconds(30);

    private final MatchingFunction<I, ?> function;
    private long flushMillis;
    private transient @Nullable Backlog<I> backlog;
    private transient @Nullable BatchingOutput<Outgoing> answers;
    private transient @Nullable SlowLineWatch slowLines;
    private transient InputGate @Nullable [] gates;
    private transient boolean recheckScheduled;
    private transient boolean flushScheduled;

    MatchingOperator(MatchingFunction<I, ?> function) {
        super(function);
        this.function = function;
    }

    /** Has it flush the network's buffers this long after it has sent a record on. Call it before the job is submitted. */
    void flushAfter(long millis) {
        flushMillis = millis;
    }

    @Override
    public void open() throws Exception {
        backlog = new Backlog<>(HeapBudget.forBacklog(function.config.cacheBytes()));
        gates = getContainingTask().getEnvironment().getAllInputGates();
        answers = new BatchingOutput<>(output, LONGEST_BATCH);
        output = answers;
        function.useBackend(this);
        super.open();
        slowLines = new SlowLineWatch(START_UP, key -> function.metrics.slowLine.raise(function.lineOf(key)));
    }

    @Override
    public void switchTo(String key) {
        setCurrentKey(key);
    }

    @Override
    public Set<String> allKeys() {
        try (Stream<String> keys =
                this.<String>getKeyedStateBackend().getKeys(Section.HEADER.stateName(), VoidNamespace.INSTANCE)) {
            return keys.collect(Collectors.toCollection(LinkedHashSet::new));
        }
    }

    /** Keys are set as the backlog is drained. */
    @Override
    public boolean hasKeyContext1() {
        return false;
    }

    @Override
    public void processElement(StreamRecord<I> element) throws Exception {
        if (requireNonNull(backlog).add(element) || !isInputWaiting()) {
            drain();
        } else {
            scheduleRecheck();
        }
    }

    private void scheduleRecheck() {
        if (recheckScheduled) {
            return;
        }
        recheckScheduled = true;
        runAfter(RECHECK_MILLIS, () -> {
            recheckScheduled = false;
            if (!isInputWaiting()) {
                drain();
            } else if (!requireNonNull(backlog).isEmpty()) {
                scheduleRecheck();
            }
        });
    }

    private boolean isInputWaiting() {
        return isInputAtHand() || requireNonNull(backlog).expectsMore();
    }

    private boolean isInputAtHand() {
        for (InputGate gate : requireNonNull(gates)) {
            if (gate.isAvailable()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) throws Exception {
        drain();
        setCurrentKey(timer.getKey());
        super.onProcessingTime(timer);
        requireNonNull(answers).sendBatch();
    }

    /** In a user's job, a watermark that overtook the backlog would make its output late. */
    @Override
    public void processWatermark(Watermark mark) throws Exception {
        drain();
        super.processWatermark(mark);
    }

    /** So would the news that its input is idle, which lets other inputs' watermarks pass. */
    @Override
    public void processWatermarkStatus(WatermarkStatus status) throws Exception {
        drain();
        super.processWatermarkStatus(status);
    }

    @Override
    public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
        drain();
        publishState(false);
    }

    @Override
    public void finish() throws Exception {
        drain();
        publishState(true);
        super.finish();
    }

    @Override
    public void close() throws Exception {
        if (slowLines != null) {
            slowLines.close();
        }
        super.close();
    }

    private void publishState(boolean lastChance) {
        function.publishState(lastChance, update -> output.collect(Topology.STATE, new StreamRecord<>(update)));
    }

    private void drain() throws Exception {
        SlowLineWatch watch = requireNonNull(slowLines);
        BatchingOutput<Outgoing> batching = requireNonNull(answers);
        requireNonNull(backlog).drain((key, records) -> {
            watch.working(key);
            setCurrentKey(key);
            for (StreamRecord<I> record : records) {
                super.processElement(record);
                batching.sendBatchIfOverdue();
            }
        });
        watch.working(null);
        batching.sendBatch();
        if (function.takeSentOn() && flushMillis > 0 && !flushScheduled) {
            flushScheduled = true;
            // Flink's timers fire a millisecond late.
            runAfter(flushMillis - 1, this::flush);
        }
    }

    /** Runs an action on the subtask's thread, between records. */
    @SuppressWarnings("FutureReturnValueIgnored") // A timer's failure fails the task.
    private void runAfter(long millis, ThrowingRunnable<Exception> action) {
        processingTimeService.registerTimer(
                processingTimeService.getCurrentProcessingTime() + millis, time -> action.run());
    }

    private void flush() {
        flushScheduled = false;
        for (ResultPartitionWriter writer : getContainingTask().getEnvironment().getAllWriters()) {
            writer.flushAll();
        }
    }
}
