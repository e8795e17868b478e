package io.linematch.analysis.result;

import static java.util.Objects.requireNonNull;

import io.linematch.events.FleetFields;
import io.linematch.events.Translation;
import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Settings;
import io.linematch.matcher.spi.LocalLine;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Order;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/** Matches any number of lines in this process. */
public final class LocalLines {
    private final Settings defaults;
    private final Limits limits;
    private final Map<String, LocalLine> lines = new HashMap<>();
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
        Outcome.Kind kind = Outcome.Kind.REJECTED;
        boolean reached = false;
        List<String> ignored = new ArrayList<>(0);
        boolean wasFleet = line.isFleet();
        long started = System.nanoTime();
        try {
            FleetFields.check(
                    record, wasFleet, record.getLatitude() != null && record.getPosition() != null, ignored::add);
            Event event = Translation.toEvent(record);
            reached = true;
            kind = line.apply(event, changes) ? Outcome.Kind.APPLIED : Outcome.Kind.RETRY;
        } catch (RejectedEventException e) {
            rejected.accept(e);
        }
        matchingNanos += System.nanoTime() - started;
        List<Assignment> assignments = new ArrayList<>(changes.size());
        changes.forEach(
                change -> assignments.add(Translation.toAssignment(record.getLine(), record.getTime(), change)));
        List<Outcome.RegionTotals> totals = new ArrayList<>(0);
        if (kind == Outcome.Kind.APPLIED && mayBeSilent(Translation.typeOf(record))) {
            line.forEachRegionReached(region ->
                    totals.add(new Outcome.RegionTotals(region.index(), region.lastCost(), region.lastOptimum())));
        }
        List<CrewOrder> given = reached ? line.orders() : List.of();
        List<Order> orders = given.isEmpty()
                ? List.of()
                : given.stream()
                        .map(order -> Translation.toOrder(record.getLine(), generation(record.getLine()), order))
                        .toList();
        if (kind == Outcome.Kind.APPLIED && Translation.typeOf(record) == Event.Type.CLOSE) {
            closes.merge(record.getLine(), 1L, Long::sum);
        }
        return new Outcome(
                record,
                clock,
                kind,
                assignments,
                totals,
                reached ? line.findings() : Set.of(),
                orders,
                wasFleet || line.isFleet(),
                ignored);
    }

    /** Returns whether an event of this type can change the totals and have no output. */
    static boolean mayBeSilent(Event.Type type) {
        return switch (type) {
            case CONFIGURE, SERVER, UPDATE_SERVER, RETIRE, UPDATE_REQUEST, PIN, UNPIN, DECLINE -> true;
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
