package io.linematch.pipeline.match;

import static java.util.Objects.requireNonNull;

import io.linematch.events.FleetFields;
import io.linematch.events.Translation;
import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Settings;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.spi.Line;
import io.linematch.matcher.spi.Region;
import io.linematch.pipeline.records.Cause;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.records.OutgoingOrder;
import io.linematch.pipeline.state.IdleTimer;
import io.linematch.pipeline.state.StateCache;
import io.linematch.pipeline.wire.RegionKeys;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.MalformedRecordException;
import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Keyed by line: applies each event, and sends on the commands for a cut line's further regions. */
final class LineFunction extends MatchingFunction<KeyedInput.ForLine, Line> {
    private static final long serialVersionUID = 1;

    /** A line is named in the log once it needs this share of the heap that it may take. */
    private static final double NEARLY_FULL = 0.8;

    private transient IdleTimer idleTimer;
    private transient Limits limits;
    private transient Codec<LineEvent> codec;

    LineFunction(MatchingConfig config) {
        super(config);
    }

    @Override
    public void open(OpenContext context) {
        super.open(context);
        idleTimer = new IdleTimer(getRuntimeContext(), config.idleMillis());
        limits = config.limits();
        codec = Codec.lineEvents();
    }

    @Override
    protected Line load(String key, PageStore store) {
        return Line.load(store);
    }

    @Override
    protected String lineOf(String key) {
        return key;
    }

    @Override
    protected Region regionOf(Line line) {
        return line.firstRegion();
    }

    @Override
    protected boolean requestHasLeft(String key, Line line, String request) {
        return line.regionOfRequest(request) < 0;
    }

    @Override
    protected boolean serverHasLeft(Line line, String server) {
        return line.regionOfServer(server) < 0;
    }

    @Override
    protected void process(KeyedInput.ForLine arrived, Context context, Collector<Outgoing> out) {
        KeyedInput.ForLine input = arrived.isEncoded() ? decode(arrived) : arrived;
        LineEvent event = input.event();
        if (event == null) {
            reject(input.cause().locate(requireNonNull(input.rejection())), context);
        } else if (!skip(input, context)) {
            StateCache.Entry<Line> entry = cache.take(input.key());
            boolean wasOpen = entry.state.isOpen();
            warn(input, entry);
            apply(event, entry, new Step(input.key(), entry.state, input.cause(), context, out));
            putBack(input.key(), entry, wasOpen);
        }
    }

    private KeyedInput.ForLine decode(KeyedInput.ForLine input) {
        Cause cause = input.cause();
        try {
            LineEvent event = codec.decode(cause.payload());
            Translation.checkNames(event);
            return new KeyedInput.ForLine(input.key(), cause.withTime(event.getTime()), event, null, false);
        } catch (MalformedRecordException e) {
            return KeyedInput.ForLine.rejected(cause, cause.rejection(e.code(), e.getMessage(), null));
        } catch (RejectedEventException e) {
            return KeyedInput.ForLine.rejected(cause, cause.rejection(e.code(), e.getMessage(), null));
        }
    }

    private void apply(LineEvent record, StateCache.Entry<Line> entry, Step step) {
        try {
            LineEvent located = config.routes().locate(record);
            FleetFields.check(
                    located,
                    entry.state.isFleet(config.defaults()),
                    located.getPosition() != null && record.getPosition() == null,
                    field -> metrics.unknownField.raise(step.name, field));
            Event event = Translation.toEvent(located);
            boolean fresh = entry.state.apply(event, step);
            if (fresh || !step.wasOld) {
                metrics.countEvent(event.type(), fresh);
            }
            idleTimer.afterEvent(entry, step.context.timerService());
        } catch (RejectedEventException e) {
            reject(step.cause.rejection(e.code(), e.getMessage(), step.name), step.context);
        }
    }

    private void warn(KeyedInput.ForLine input, StateCache.Entry<Line> entry) {
        if (input.wrongKey()) {
            metrics.wrongKey.raise(input.key());
        }
        if (entry.partition >= 0 && entry.partition != input.cause().partition()) {
            metrics.splitLine.raise(input.key());
        }
        entry.partition = input.cause().partition();
        if ((double) entry.state.expectedHeapBytes()
                > NEARLY_FULL * (double) currentLimits().heapBytes()) {
            metrics.nearHeapLimit.raise(input.key());
        }
    }

    private Limits currentLimits() {
        if (config.limits().heapBytes() == Limits.defaults().heapBytes()
                && limits.heapBytes() != cache.roomForOneLine()) {
            limits = limits.withHeapBytes(cache.roomForOneLine());
        }
        return limits;
    }

    @Override
    public void onTimer(long timestamp, OnTimerContext context, Collector<Outgoing> out) throws IOException {
        String name = context.getCurrentKey();
        if (isSkipped(name) || !idleTimer.isDue(timestamp, context.timerService())) {
            return;
        }
        try {
            StateCache.Entry<Line> entry = cache.take(name);
            boolean wasOpen = entry.state.isOpen();
            if (wasOpen) {
                entry.state.close("idle", new Step(name, entry.state, Cause.NONE, context, out));
            }
            putBack(name, entry, wasOpen);
        } catch (RuntimeException e) {
            throw failure(name, Cause.NONE, e);
        }
    }

    /** What a line sees of the job while it applies one event. */
    private final class Step implements Line.Host {
        final String name;
        final Line line;
        final Cause cause;
        final Context context;
        final Collector<Outgoing> out;

        boolean wasOld;

        Step(String name, Line line, Cause cause, Context context, Collector<Outgoing> out) {
            this.name = name;
            this.line = line;
            this.cause = cause;
            this.context = context;
            this.out = out;
        }

        @Override
        public Settings defaults() {
            return config.defaults();
        }

        @Override
        public Limits limits() {
            return limits;
        }

        /** Offsets only grow, also across a start without state, and a replay gives the same ones. */
        @Override
        public long generation() {
            return cause.offset() + 1;
        }

        @Override
        public void emit(Change change) {
            LineFunction.this.emit(name, line.firstRegion(), change, cause, out);
        }

        @Override
        public void found(Output.Finding finding) {
            metrics.count(name, finding);
        }

        @Override
        public void found(Output.Finding finding, String id) {
            wasOld |= finding == Output.Finding.OLD_REPORT;
            metrics.count(name, finding, id);
        }

        @Override
        public void order(CrewOrder order) {
            metrics.fleet.count(order);
            sendOn(
                    Topology.ORDERS,
                    new OutgoingOrder(
                            config.routes()
                                    .withCoordinates(Translation.toOrder(
                                            name, line.firstRegion().generation(), order)),
                            cause.withoutPayload()),
                    context);
        }

        @Override
        public void reached(int priority, long responseMillis, @Nullable Long lateMillis) {
            metrics.fleet.reached(priority, responseMillis, lateMillis);
        }

        @Override
        public void forward(int region, Command command, boolean mayBeRejected) {
            sendOn(
                    Topology.ROUTED,
                    new KeyedInput.ForRegion(
                            RegionKeys.of(name, region), mayBeRejected ? cause : cause.withoutPayload(), command),
                    context);
        }
    }
}
