package io.linematch.pipeline.match;

import static java.util.Objects.requireNonNull;

import io.linematch.events.Intake;
import io.linematch.events.Receipts;
import io.linematch.events.RegionKeys;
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
import io.linematch.pipeline.records.OwnTick;
import io.linematch.pipeline.state.IdleTimer;
import io.linematch.pipeline.state.StateCache;
import io.linematch.pipeline.state.TickTimer;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.MalformedRecordException;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.Rejection;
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
    private transient TickTimer tickTimer;
    private transient Limits limits;
    private transient Codec<LineEvent> codec;

    LineFunction(MatchingConfig config) {
        super(config);
    }

    @Override
    public void open(OpenContext context) {
        super.open(context);
        idleTimer = new IdleTimer(getRuntimeContext(), config.idleMillis());
        tickTimer = new TickTimer(getRuntimeContext(), config.tickMillis());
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
        Rejection unread = event == null ? input.cause().locate(requireNonNull(input.rejection())) : skipped(input);
        if (unread != null) {
            reject(unread, context);
            if (input.cause().asks() != null) {
                answer(Receipts.of(unread), input.cause(), context);
            }
            return;
        }
        StateCache.Entry<Line> entry = cache.take(input.key());
        boolean wasOpen = entry.state.isOpen();
        warn(input, entry);
        apply(requireNonNull(event), entry, new Step(input.key(), entry.state, input.cause(), context, out));
        putBack(input.key(), entry, wasOpen);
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
        boolean asks = step.cause.asks() != null;
        boolean isOwnTick = Intake.isOwnTick(record);
        Receipt receipt;
        try {
            Line.Outcome outcome =
                    Intake.take(config.routes().locate(record), step.cause.stamp(), config.defaults(), step);
            if (outcome != Line.Outcome.IGNORED) {
                metrics.countEvent(Translation.typeOf(record), outcome == Line.Outcome.APPLIED);
            }
            if (!isOwnTick) {
                idleTimer.afterEvent(entry, step.context.timerService());
            }
            step.lastIsOwn = outcome == Line.Outcome.APPLIED;
            receipt = asks ? Receipts.of(outcome, step.name) : null;
        } catch (RejectedEventException e) {
            Rejection rejection = step.cause.rejection(e.code(), e.getMessage(), step.name);
            reject(rejection, step.context);
            receipt = asks ? Receipts.of(rejection) : null;
        }
        tickTimer.afterEvent(entry, isOwnTick, step.context.timerService());
        if (receipt != null) {
            receipt.setStep(step.line.step() == 0 ? null : step.line.step());
            receipt.setRequest(Translation.typeOf(record).isAboutRequest() ? record.getId() : null);
            step.finish(receipt);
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
        boolean isIdle = !isSkipped(name) && idleTimer.isDue(timestamp, context.timerService());
        if (isSkipped(name) || !(isIdle || tickTimer.isOn())) {
            return;
        }
        try {
            StateCache.Entry<Line> entry = cache.take(name);
            if (isIdle && entry.state.isOpen()) {
                entry.state.close("idle", new Step(name, entry.state, Cause.NONE, context, out));
                tickTimer.afterEvent(entry, false, context.timerService());
                putBack(name, entry, true);
                return;
            }
            OwnTick tick = isIdle ? null : tickTimer.onTimer(name, entry, context.timerService());
            if (tick != null) {
                metrics.ownTicks.inc();
                context.output(Topology.TICKS, tick);
            }
            cache.putBack(name, entry);
        } catch (RuntimeException e) {
            throw failure(name, Cause.NONE, e);
        }
    }

    /** What a line sees of the job while it applies one event. */
    private final class Step implements Line.Host, Intake.Target {
        final String name;
        final Line line;
        final Cause cause;
        final Context context;
        final Collector<Outgoing> out;

        /** Where a receipt is due, the last command for a region above 0, which may have to carry it. */
        KeyedInput.@Nullable ForRegion heldBack;

        /** Whether the line's last step was the event's own. */
        boolean lastIsOwn;

        Step(String name, Line line, Cause cause, Context context, Collector<Outgoing> out) {
            this.name = name;
            this.line = line;
            this.cause = cause;
            this.context = context;
            this.out = out;
        }

        @Override
        public Line line() {
            return line;
        }

        @Override
        public Line.Outcome apply(Event event) {
            return line.apply(event, this);
        }

        @Override
        public void ignores(String field) {
            metrics.unknownField.raise(name, field);
        }

        @Override
        public void offRoute(String crew) {
            metrics.count(name, Output.Finding.OFF_ROUTE, crew);
        }

        /** Sends the receipt. Only a region above 0 knows where its requests stand, and whether it takes a command. */
        void finish(Receipt receipt) {
            String request = receipt.getRequest();
            KeyedInput.ForRegion last = heldBack;
            Command command = last == null ? null : last.command();
            if (last != null && request != null && lastIsOwn && command != null && command.step() == line.step()) {
                sendOn(Topology.ROUTED, new KeyedInput.ForRegion(last.key(), last.cause(), command, receipt), context);
                return;
            }
            if (last != null) {
                sendOn(Topology.ROUTED, last, context);
            }
            int region = request == null ? 0 : line.regionOfRequest(request);
            if (region > 0) {
                sendOn(
                        Topology.ROUTED,
                        new KeyedInput.ForRegion(RegionKeys.of(name, region), cause.withoutPayload(), null, receipt),
                        context);
            } else {
                Receipts.addStanding(receipt, line.firstRegion());
                answer(receipt, cause, context);
            }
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
            LineFunction.this.emit(name, line.firstRegion(), change, line.timeOfOutput(cause.time()), cause, out);
        }

        @Override
        public void found(Output.Finding finding) {
            metrics.count(name, finding);
        }

        @Override
        public void found(Output.Finding finding, String id) {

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
            KeyedInput.ForRegion next = new KeyedInput.ForRegion(
                    RegionKeys.of(name, region),
                    (mayBeRejected ? cause : cause.withoutPayload()).withTime(line.timeOfOutput(cause.time())),
                    command,
                    null);
            KeyedInput.ForRegion due = cause.asks() == null ? next : heldBack;
            heldBack = next;
            if (due != null) {
                sendOn(Topology.ROUTED, due, context);
            }
        }
    }
}
