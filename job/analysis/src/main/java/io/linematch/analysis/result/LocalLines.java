package io.linematch.analysis.result;

import static java.util.Objects.requireNonNull;

import io.linematch.events.Intake;
import io.linematch.events.Translation;
import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Settings;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.settings.LineKind;
import io.linematch.matcher.spi.Line;
import io.linematch.matcher.spi.LocalLine;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Order;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/** Matches any number of lines in this process. */
public final class LocalLines {
    private final Settings defaults;
    private final Limits limits;
    private final Map<String, LocalLine> lines = new LinkedHashMap<>();
    private final List<Change> changes = new ArrayList<>();
    private long matchingNanos;

    /** How often each line has closed. A file has no offsets to tell its lives apart by, so they are counted. */
    private final Map<String, Long> closes = new HashMap<>();

    public LocalLines(Settings defaults, Limits limits) {
        this.defaults = defaults;
        this.limits = limits;
    }

    /** Applies an event, and tells the listener if it is rejected. */
    public Outcome apply(LineEvent record, double clock, Consumer<RejectedEventException> rejected) {
        LocalLine line = lines.computeIfAbsent(record.getLine(), name -> new LocalLine(defaults, limits));
        changes.clear();
        Target target = new Target(line);
        Line before = line.line();
        LineKind was = line.kind();
        long stepBefore = before.step();
        Outcome.Kind kind = Outcome.Kind.REJECTED;
        long started = System.nanoTime();
        try {
            kind = switch (Intake.take(record, Intake.AS_RECORDED, defaults, target)) {
                case APPLIED -> Outcome.Kind.APPLIED;
                case RETRY -> Outcome.Kind.RETRY;
                case IGNORED -> Outcome.Kind.IGNORED;
            };
        } catch (RejectedEventException e) {
            rejected.accept(e);
        }
        matchingNanos += System.nanoTime() - started;
        List<Assignment> assignments = new ArrayList<>(changes.size());
        changes.forEach(change -> assignments.add(
                Translation.toAssignment(record.getLine(), before.timeOfOutput(record.getTime()), change)));
        List<Outcome.RegionTotals> totals = new ArrayList<>(0);
        // Slots close in steps of their own, which may have no output either.
        if (kind != Outcome.Kind.REJECTED
                && before.step() > stepBefore
                && (was.slots() || mayBeSilent(Translation.typeOf(record)))) {
            line.forEachRegionReached(region ->
                    totals.add(new Outcome.RegionTotals(region.index(), region.lastCost(), region.lastOptimum())));
        }
        List<CrewOrder> given = target.reached ? line.orders() : List.of();
        List<Order> orders = given.isEmpty()
                ? List.of()
                : given.stream()
                        .map(order -> Translation.toOrder(record.getLine(), generation(record.getLine()), order))
                        .toList();
        if (kind == Outcome.Kind.APPLIED && Translation.typeOf(record) == Event.Type.CLOSE) {
            closes.merge(record.getLine(), 1L, Long::sum);
        }
        Set<Output.Finding> findings = target.reached ? line.findings() : Set.of();
        boolean received = before.kind(defaults).received() && before.clock() != 0;
        Long time = received
                ? timeReceived(record, before.clock())
                : findings.contains(Output.Finding.SKEWED_TIME) ? null : record.getTime();
        return new Outcome(
                record,
                received
                        ? (double) before.clock() / 1000
                        : findings.contains(Output.Finding.SKEWED_TIME) ? Double.NaN : clock,
                time,
                before.step(),
                kind,
                assignments,
                totals,
                findings,
                orders,
                before.step() == 0 ? null : before.firstRegion().policyInForce(),
                was.fleet() || line.kind().fleet(),
                was.slots() || line.kind().slots(),
                target.ignored);
    }

    private static Long timeReceived(LineEvent record, long clock) {
        return record.getTime() != null && Translation.typeOf(record) == Event.Type.REQUEST
                ? Math.min(record.getTime(), clock)
                : clock;
    }

    private final class Target implements Intake.Target {
        final LocalLine line;
        final List<String> ignored = new ArrayList<>(0);
        boolean reached;

        Target(LocalLine line) {
            this.line = line;
        }

        @Override
        public Line line() {
            return line.line();
        }

        @Override
        public Line.Outcome apply(Event event) {
            reached = true;
            return line.apply(event, changes);
        }

        @Override
        public void ignores(String field) {
            ignored.add(field);
        }

        @Override
        public void offRoute(String crew) {}
    }

    /** Returns the lines, by name. */
    public Map<String, LocalLine> lines() {
        return Collections.unmodifiableMap(lines);
    }

    /** Returns whether an event of this type can change the totals and have no output. */
    static boolean mayBeSilent(Event.Type type) {
        return switch (type) {
            case CONFIGURE, SERVER, UPDATE_SERVER, RETIRE, UPDATE_REQUEST, PIN, UNPIN, DECLINE, ASSIGN -> true;
            case OPEN, REQUEST, RELEASE, TICK, CLOSE -> false;
        };
    }

    /** Returns which life of a line this is, counting from 1. */
    long generation(String line) {
        return closes.getOrDefault(line, 0L) + 1;
    }

    /** Returns when a line should get a {@code tick}. */
    public OptionalLong nextTick(String line) {
        return requireNonNull(lines.get(line)).nextTick();
    }

    void forget(String line) {
        lines.remove(line);
    }

    public Duration matchingTime() {
        return Duration.ofNanos(matchingNanos);
    }
}
