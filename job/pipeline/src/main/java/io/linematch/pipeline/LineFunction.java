package io.linematch.pipeline;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Settings;
import io.linematch.matcher.spi.Command;
import io.linematch.matcher.spi.Line;
import io.linematch.matcher.spi.PageStore;
import io.linematch.pipeline.wire.Translation;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.util.Collector;

/** Keyed by line: applies each event, and sends on the commands for a cut line's further regions. */
final class LineFunction extends MatchingFunction<Line> {
    private static final long serialVersionUID = 1;

    private transient Codec<Arrival> arrivals;
    private transient Codec<Rejection> earlyRejections;
    private transient IdleTimer idleTimer;

    LineFunction(MatchingConfig config) {
        super(config);
    }

    @Override
    public void open(OpenContext context) {
        super.open(context);
        arrivals = Codec.arrivals();
        earlyRejections = Codec.rejections();
        idleTimer = new IdleTimer(getRuntimeContext(), config.idleMillis());
    }

    @Override
    protected Line load(String key, PageStore store) {
        return Line.load(store);
    }

    @Override
    protected void process(
            String line, Envelope envelope, Context context, Collector<Tuple3<byte[], byte[], byte[]>> out)
            throws IOException {
        if (envelope.kind == Envelope.Kind.REJECTION) {
            reject(earlyRejections.decode(envelope.content), envelope, context);
            return;
        }
        StateCache.Entry<Line> entry = cache.take(line);
        if (entry.partition >= 0 && entry.partition != envelope.partition) {
            metrics.splitLine.raise(line);
        }
        entry.partition = envelope.partition;
        try {
            Event event = Translation.toEvent(arrivals.decode(envelope.content));
            boolean fresh = entry.state.apply(event, host(line, envelope, context, out));
            metrics.countEvent(event.type(), fresh);
            idleTimer.afterEvent(entry, context.timerService());
        } catch (RejectedEventException e) {
            reject(e, line, envelope, context);
        }
        cache.putBack(line, entry);
    }

    @Override
    public void onTimer(long timestamp, OnTimerContext context, Collector<Tuple3<byte[], byte[], byte[]>> out)
            throws IOException {
        if (idleTimer.isDue(timestamp, context.timerService())) {
            String line = context.getCurrentKey();
            StateCache.Entry<Line> entry = cache.take(line);
            if (entry.state.isOpen()) {
                entry.state.close("idle", host(line, Envelope.NONE, context, out));
            }
            cache.putBack(line, entry);
        }
    }

    private Line.Host host(
            String line, Envelope cause, Context context, Collector<Tuple3<byte[], byte[], byte[]>> out) {
        return new Line.Host() {
            @Override
            public Settings defaults() {
                return config.defaults();
            }

            @Override
            public Limits limits() {
                return config.limits();
            }

            @Override
            public long generation() {
                return cause.offset + 1;
            }

            @Override
            public void emit(Change change) {
                output(line, cause, out).accept(change);
            }

            @Override
            public void forward(int region, Command command) {
                context.output(
                        Topology.ROUTED,
                        Tuple2.of(
                                RegionFunction.keyOf(line, region),
                                cause.carrying(command).toBytes()));
            }
        };
    }
}
