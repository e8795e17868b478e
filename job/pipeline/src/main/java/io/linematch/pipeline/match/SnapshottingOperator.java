package io.linematch.pipeline.match;

import io.linematch.matcher.pages.Section;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.state.DeferredSnapshot;
import io.linematch.pipeline.state.KeyedBackend;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SnapshotType;
import org.apache.flink.runtime.state.AbstractKeyedStateBackend;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateBackendLoader;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/**
 * The half of the matching operator that takes checkpoints without stopping for them.
 *
 * <p>Events change the cache, not RocksDB. So RocksDB can be brought to the state of a barrier after that has passed: the
 * keys that are owed are saved between events, and then the backend's snapshot is taken, all on the subtask's thread. Any other
 * write must come after both, so it either waits for them or is postponed.
 *
 * @param <I> the input
 */
abstract class SnapshottingOperator<I extends KeyedInput> extends KeyedProcessOperator<String, I, Outgoing>
        implements KeyedBackend {
    private static final long serialVersionUID = 1;

    /** Each millisecond or so, saving gets this long even if input is waiting. It also gets all idle time. */
    private static final long SAVING_TURN_NANOS = TimeUnit.MICROSECONDS.toNanos(300);

    private static final long BETWEEN_TURNS_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /** This long after the barrier, the rest is saved at once, however much input is waiting. */
    private static final long LONGEST_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** A system property that has every snapshot taken at its barrier. */
    static final String AT_THE_BARRIER = "linematch.snapshotAtBarrier";

    protected final MatchingFunction<I, ?> function;
    private final List<Runnable> postponed = new ArrayList<>();
    private transient @Nullable DeferredSnapshot snapshot;

    private transient boolean finished;
    private transient long barrierAt;
    private transient long lastTurnAt;

    SnapshottingOperator(MatchingFunction<I, ?> function) {
        super(function);
        this.function = function;
    }

    /** Returns whether a record would be answered later if a key were saved now. */
    protected abstract boolean isAnswerUrgent();

    @Override
    public void open() throws Exception {
        function.useBackend(this);
        super.open();
    }

    @Override
    public final void switchTo(String key) {
        setCurrentKey(key);
    }

    @Override
    public final Set<String> allKeys() {
        try (Stream<String> keys =
                this.<String>getKeyedStateBackend().getKeys(Section.HEADER.stateName(), VoidNamespace.INSTANCE)) {
            return keys.collect(Collectors.toCollection(LinkedHashSet::new));
        }
    }

    @Override
    public final void beforeWrite() {
        if (snapshot == null) {
            return;
        }
        Object key = getCurrentKey();
        function.cache.saveAllOwed();
        snapshot.take();

        snapshot = null;
        postponed.forEach(Runnable::run);
        postponed.clear();
        if (key != null) {
            setCurrentKey(key);
        }
    }

    @Override
    public final void writeWithoutWaiting(Runnable write) {
        if (snapshot == null) {
            write.run();
            return;
        }
        Object key = getCurrentKey();
        postponed.add(() -> {
            setCurrentKey(key);
            write.run();
        });
    }

    /** Runs an action on the subtask's thread, between records. */
    @SuppressWarnings("FutureReturnValueIgnored") // A timer's failure fails the task.
    protected final void runAfter(long millis, ThrowingRunnable<Exception> action) {
        processingTimeService.registerTimer(
                processingTimeService.getCurrentProcessingTime() + millis, time -> action.run());
    }

    /** Flink gives this one to the keyed timers. Those of {@link #runAfter} are no keyed state, and need no guard. */
    @Override
    public final ProcessingTimeService getProcessingTimeService() {
        return new GuardedTimeService(processingTimeService, this::beforeWrite);
    }

    /** There are no event-time timers, and looking for one may write to RocksDB. */
    @Override
    public void processWatermark(Watermark mark) throws Exception {
        output.emitWatermark(mark);
    }

    @Override
    public final OperatorSnapshotFutures snapshotState(
            long checkpointId, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
            throws Exception {
        beforeWrite();
        AbstractKeyedStateBackend<?> backend = backendThatCanWait(options.getCheckpointType());
        if (backend == null) {
            return super.snapshotState(checkpointId, timestamp, options, streams);
        }
        function.reachBarrier();
        OperatorSnapshotFutures futures = new OperatorSnapshotFutures();
        futures.setOperatorStateManagedFuture(
                getOperatorStateBackend().snapshot(checkpointId, timestamp, streams, options));
        DeferredSnapshot deferred =
                new DeferredSnapshot(() -> backend.snapshot(checkpointId, timestamp, streams, options));
        futures.setKeyedStateManagedFuture(deferred.asFuture(getContainingTask().getCancelables()));
        snapshot = deferred;
        barrierAt = System.nanoTime();
        scheduleSaving(deferred);
        return futures;
    }

    /**
     * Returns null if the snapshot must be taken at the barrier. A savepoint may be the subtask's last act, and a finished
     * subtask gets no timers. Other backends are not safe to read during a snapshot, and timers on the heap are written
     * at the barrier.
     */
    private @Nullable AbstractKeyedStateBackend<?> backendThatCanWait(SnapshotType type) {
        return !type.isSavepoint()
                        && !finished
                        && !Boolean.getBoolean(AT_THE_BARRIER)
                        && getKeyedStateBackend() instanceof AbstractKeyedStateBackend<?> backend
                        && StateBackendLoader.ROCKSDB_STATE_BACKEND_NAME.equals(backend.getBackendTypeIdentifier())
                        && !backend.requiresLegacySynchronousTimerSnapshots(type)
                ? backend
                : null;
    }

    private void scheduleSaving(DeferredSnapshot deferred) {
        if (!function.cache.hasOwed()) {
            beforeWrite();
            return;
        }
        runAfter(0, () -> {
            if (snapshot == deferred) {
                takeTurn();
            }
            if (snapshot == deferred) {
                scheduleSaving(deferred);
            }
        });
    }

    /** Call it between records: a subtask that is working off a backlog runs no timers. It keeps the current key. */
    protected final void saveIfItsTurn() {
        if (snapshot != null && System.nanoTime() - lastTurnAt >= BETWEEN_TURNS_NANOS) {
            Object key = getCurrentKey();
            takeTurn();
            setCurrentKey(key);
        }
    }

    private void takeTurn() {
        save(SAVING_TURN_NANOS);
        lastTurnAt = System.nanoTime();
        if (!function.cache.hasOwed() || lastTurnAt - barrierAt >= LONGEST_DELAY_NANOS) {
            beforeWrite();
        }
    }

    /** Saves keys that are owed, until an answer is urgent. It changes the current key. */
    protected final void saveWhileIdle() {
        save(0);
    }

    private void save(long leastNanos) {
        if (!function.cache.hasOwed()) {
            return;
        }
        long started = System.nanoTime();
        while (function.cache.hasOwed() && (System.nanoTime() - started < leastNanos || !isAnswerUrgent())) {
            function.cache.saveNextOwed();
        }
    }

    @Override
    public void finish() throws Exception {
        beforeWrite();
        finished = true;
        super.finish();
    }

    @Override
    public void close() throws Exception {
        if (snapshot != null) {
            snapshot.abandon();
        }
        super.close();
    }
}
