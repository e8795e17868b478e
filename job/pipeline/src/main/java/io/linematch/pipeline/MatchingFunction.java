package io.linematch.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Change;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.spi.PageStore;
import io.linematch.matcher.spi.Storable;
import io.linematch.pipeline.wire.Rejections;
import io.linematch.pipeline.wire.Translation;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * What matching a line and matching a region share: cached state, output and metrics.
 *
 * @param <S> one key's state
 */
abstract class MatchingFunction<S extends Storable>
        extends KeyedProcessFunction<String, Tuple2<String, byte[]>, Tuple3<byte[], byte[], byte[]>>
        implements CheckpointedFunction {
    private static final long serialVersionUID = 1;

    protected final MatchingConfig config;
    protected transient StateCache<S> cache;
    protected transient Metrics metrics;
    private transient Codec<Assignment> assignments;
    private transient Codec<Rejection> rejections;
    private transient @Nullable Consumer<String> keySwitch;
    private transient @Nullable SubtaskTotals totals;

    MatchingFunction(MatchingConfig config) {
        this.config = config;
    }

    protected abstract S load(String key, PageStore store);

    protected abstract void process(
            String key, Envelope envelope, Context context, Collector<Tuple3<byte[], byte[], byte[]>> out)
            throws IOException;

    final void switchKeysWith(Consumer<String> switcher) {
        keySwitch = switcher;
    }

    @Override
    public final void initializeState(FunctionInitializationContext context) throws Exception {
        totals = new SubtaskTotals(context.getOperatorStateStore());
    }

    @Override
    public void open(OpenContext context) {
        cache = new StateCache<>(
                new KeyedPages(getRuntimeContext()),
                requireNonNull(keySwitch),
                this::load,
                config.cacheBytes(),
                requireNonNull(totals));
        metrics = new Metrics(getRuntimeContext().getMetricGroup().addGroup("linematch"), cache, totals);
        assignments = config.wire().assignmentCodec();
        rejections = config.wire().rejectionCodec();
    }

    @Override
    public final void processElement(
            Tuple2<String, byte[]> record, Context context, Collector<Tuple3<byte[], byte[], byte[]>> out)
            throws IOException {
        long started = metrics.startTiming();
        process(record.f0, Envelope.fromBytes(record.f1), context, out);
        metrics.stopTiming(started);
    }

    @Override
    public final void snapshotState(FunctionSnapshotContext context) throws Exception {
        cache.flush();
        requireNonNull(totals).snapshot();
    }

    /** Returns where to send the changes that an envelope causes on a line. */
    protected final Consumer<Change> output(
            String line, Envelope cause, Collector<Tuple3<byte[], byte[], byte[]>> out) {
        return change -> {
            metrics.count(line, change);
            Assignment assignment =
                    Translation.toAssignment(line, cause.time == Envelope.NO_TIME ? null : cause.time, change);
            String key = change.region() == 0 ? line : RegionFunction.keyOf(line, change.region());
            out.collect(Tuple3.of(
                    key.getBytes(UTF_8),
                    assignments.encode(assignment, config.wire().format()),
                    header(cause)));
        };
    }

    protected final void reject(RejectedEventException why, String line, Envelope cause, Context context) {
        reject(Rejections.of(why.code(), why.getMessage(), line, cause.payload(), cause.payloadLength), cause, context);
    }

    protected final void reject(Rejection rejection, Envelope cause, Context context) {
        metrics.countRejection(rejection.getCode());
        rejection.setTopic(config.wire().topics().arrivals);
        rejection.setPartition(cause.partition);
        rejection.setOffset(cause.offset);
        byte[] key = requireNonNullElse(rejection.getLine(), "").getBytes(UTF_8);
        context.output(
                Topology.REJECTED,
                Tuple3.of(key, rejections.encode(rejection, config.wire().format()), header(cause)));
    }

    private static byte[] header(Envelope cause) {
        return cause.partition < 0 ? new byte[0] : (cause.partition + ":" + cause.offset).getBytes(UTF_8);
    }
}
