package io.linematch.pipeline.match;

import static java.util.Objects.requireNonNull;

import io.linematch.events.Translation;
import io.linematch.matcher.Change;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.spi.Region;
import io.linematch.matcher.spi.Storable;
import io.linematch.pipeline.records.Cause;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.records.OutgoingReceipt;
import io.linematch.pipeline.records.StateUpdate;
import io.linematch.pipeline.state.KeyedBackend;
import io.linematch.pipeline.state.KeyedPages;
import io.linematch.pipeline.state.StateCache;
import io.linematch.pipeline.state.SubtaskTotals;
import io.linematch.pipeline.state.UnpublishedState;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.Rejection;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/**
 * What matching a line and matching a region share: cached state, output, metrics and failures.
 *
 * @param <I> the input
 * @param <S> one key's state
 */
abstract class MatchingFunction<I extends KeyedInput, S extends Storable>
        extends KeyedProcessFunction<String, I, Outgoing> implements CheckpointedFunction {
    private static final long serialVersionUID = 1;

    protected final MatchingConfig config;
    protected transient StateCache<S> cache;
    protected transient Metrics metrics;
    private transient @Nullable KeyedBackend backend;
    private transient @Nullable SubtaskTotals totals;
    private transient @Nullable UnpublishedState unpublished;
    private transient boolean sentOn;

    MatchingFunction(MatchingConfig config) {
        this.config = config;
    }

    protected abstract S load(String key, PageStore store);

    protected abstract String lineOf(String key);

    protected abstract Region regionOf(S state);

    /** Returns whether it falls to this operator to say that a request, which is not in its region, has left the line. */
    protected abstract boolean requestHasLeft(String key, S state, String request);

    /** The same for a server. */
    protected abstract boolean serverHasLeft(S state, String server);

    protected abstract void process(I input, Context context, Collector<Outgoing> out);

    final void useBackend(KeyedBackend operator) {
        backend = operator;
    }

    private KeyedBackend backend() {
        return requireNonNull(backend);
    }

    @Override
    public final void initializeState(FunctionInitializationContext context) throws Exception {
        totals = new SubtaskTotals(context.getOperatorStateStore());
        unpublished = new UnpublishedState(
                context.getOperatorStateStore(),
                config.stateTopic() == null ? null : config.stateTopic().contents());
    }

    @Override
    public void open(OpenContext context) {
        cache = new StateCache<>(
                new KeyedPages(getRuntimeContext()),
                backend(),
                this::loadAndWatch,
                (key, fault) -> failure(key, Cause.NONE, fault),
                config.cacheBytes(),
                requireNonNull(totals));
        metrics = new Metrics(getRuntimeContext().getMetricGroup().addGroup("linematch"), cache, totals);
        requireNonNull(unpublished).start(backend()::allKeys);
    }

    @Override
    public final void processElement(I input, Context context, Collector<Outgoing> out) {
        long started = metrics.startTiming();
        try {
            process(input, context, out);
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            throw failure(input.key(), input.cause(), e);
        }
        metrics.stopTiming(started);
    }

    @Override
    public final void snapshotState(FunctionSnapshotContext context) throws Exception {
        cache.saveAll();
        requireNonNull(totals).snapshot();
        requireNonNull(unpublished).snapshot();
    }

    @Override
    public final void close() {
        if (cache != null) {
            cache.close();
        }
    }

    /** Writes the state topic's records for all that has changed since the last call. */
    final void publishState(boolean lastChance, Consumer<StateUpdate> out) {
        requireNonNull(unpublished).drain(lastChance, key -> !isSkipped(key), (key, changed, whole) -> {
            backend().switchTo(key);
            try {
                StateCache.Entry<S> entry = cache.take(key);
                publish(key, entry.state, changed, whole, out);
                cache.putBack(key, entry);
            } catch (RuntimeException e) {
                throw failure(key, Cause.NONE, e);
            }
        });
    }

    /** Puts back a key's state after a step or an attempt at one. */
    protected final void putBack(String key, StateCache.Entry<S> entry, boolean wasOpen) {
        if (wasOpen || entry.state.isOpen()) {
            requireNonNull(unpublished).keyChanged(key);
        }
        cache.putBack(key, entry);
    }

    protected final boolean isSkipped(String key) {
        return !config.skips().lines().isEmpty() && config.skips().lines().contains(lineOf(key));
    }

    /** Returns the input's rejection if the job was told to skip it. */
    protected final @Nullable Rejection skipped(I input) {
        boolean line = isSkipped(input.key());
        return line
                        || config.skips()
                                .hasRecord(
                                        input.cause().partition(), input.cause().offset())
                ? input.cause()
                        .rejection(Skips.CODE, line ? Skips.LINE_MESSAGE : Skips.RECORD_MESSAGE, lineOf(input.key()))
                : null;
    }

    protected final void answer(Receipt receipt, Cause cause, Context context) {
        context.output(Topology.RECEIPTS, new OutgoingReceipt(receipt, cause.withoutPayload()));
    }

    protected final void emit(
            String line, Region region, Change change, @Nullable Long time, Cause cause, Collector<Outgoing> out) {
        metrics.count(line, change);
        out.collect(new Outgoing(Translation.toAssignment(line, time, change), region.generation(), cause));
    }

    protected final void reject(Rejection rejection, Context context) {
        metrics.countRejection(rejection.getCode());
        sendOn(Topology.REJECTED, rejection, context);
    }

    /** Writes a record for another subtask. */
    protected final <T> void sendOn(OutputTag<T> stream, T record, Context context) {
        sentOn = true;
        context.output(stream, record);
    }

    /** Returns whether a record has been sent on since the last call. */
    final boolean takeSentOn() {
        boolean sent = sentOn;
        sentOn = false;
        return sent;
    }

    /** Blames the line, unless the fault came from the sink or the state backend, where skipping would not help. */
    protected final RuntimeException failure(String key, Cause cause, Throwable fault) {
        return fault instanceof FlinkRuntimeException flinks ? flinks : Skips.failure(lineOf(key), cause, fault);
    }

    private S loadAndWatch(String key, PageStore store) {
        S state = load(key, store);
        StateTopic topic = config.stateTopic();
        if (topic != null) {
            state.watch(request -> requireNonNull(unpublished).requestChanged(key, request));
        }
        if (topic != null) {
            state.watchServers(server -> {
                if (hasServerRecords(regionOf(state))) {
                    requireNonNull(unpublished).serverChanged(key, server);
                }
            });
        }
        return state;
    }

    private boolean hasServerRecords(Region region) {
        return requireNonNull(config.stateTopic()).withServers()
                || region.settings().isFleet()
                || region.settings().kind().slots();
    }

    private void publish(
            String key, S state, UnpublishedState.Changes changed, boolean whole, Consumer<StateUpdate> out) {
        Region region = regionOf(state);
        if (whole) {
            region.view().forEachRequestId(changed.requests()::add);
        }
        if (whole && hasServerRecords(region)) {
            region.view().servers().forEach(server -> changed.servers().add(server.server()));
        }
        StateUpdates updates = new StateUpdates(lineOf(key), region, out);
        updates.writeRequests(changed.requests(), request -> requestHasLeft(key, state, request));
        updates.writeServers(changed.servers(), server -> serverHasLeft(state, server), hasServerRecords(region));
        updates.writeRegion(state.isOpen());
    }
}
