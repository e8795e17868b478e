package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNullElse;

import io.linematch.events.FieldCheck;
import io.linematch.events.Translation;
import io.linematch.events.UserError;
import io.linematch.logs.input.Axis;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputRecord;
import io.linematch.matcher.Event;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.LineKind;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.spi.BelievedTimes;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads an input as calls and shifts: a table, or the events that a real or simulated fleet has sent. */
public final class CallLog {
    /**
     * What is assumed where the input is silent.
     *
     * @param work the milliseconds on site of a call that has none
     * @param heedsRoad whether a direction that is not understood matters
     * @param maxSkew for a recorded line that does not set it
     */
    public record Assumptions(
            double resolution,
            @Nullable Long work,
            boolean heedsRoad,
            @Nullable Double maxSkew) {}

    /** Is in the note about calls whose work is guessed. */
    public static final String NO_WORK = " of the calls have no recorded work";

    private record Line(CallRecords calls, ShiftRecords shifts, Set<String> dedupeIds, BelievedTimes times) {}

    private final Map<String, Line> lines = new LinkedHashMap<>();
    private final Assumptions assumptions;
    private final boolean table;
    private final Consumer<Rejection> rejected;
    private final Resolution resolution;
    private final Set<String> ignored = new TreeSet<>();
    private final List<Rejection> rejections = new ArrayList<>();
    private long untimed;
    private long skewed;

    private CallLog(Assumptions assumptions, boolean table, Consumer<Rejection> rejected) {
        this.assumptions = assumptions;
        this.table = table;
        resolution = new Resolution(assumptions.resolution);
        this.rejected = rejected.andThen(rejection -> {
            if (rejections.size() < 3) {
                rejections.add(rejection);
            }
        });
    }

    /**
     * Returns the lines that have calls, and tells of the rows that cannot be used.
     *
     * @throws UserError if the input as a whole lacks something
     */
    public static List<LineLog> read(
            Input input, Assumptions assumptions, Consumer<Rejection> rejected, Consumer<String> note)
            throws IOException {
        if (input.units().position() != Axis.NUMBER) {
            throw new UserError(
                    "the positions are times, and nobody drives between those; use run, or compare without --speed");
        }
        CallLog log = new CallLog(assumptions, input.isTable(), rejected);
        input.read(log::take);
        log.checkHasTimesAndWork();
        if (input.units().clock() == Axis.NUMBER) {
            note.accept("the times are plain numbers, so they are read as seconds");
        }
        if (!log.ignored.isEmpty()) {
            note.accept("the simulation makes its own events, so the input's " + String.join(", ", log.ignored)
                    + " are ignored");
        }
        if (log.skewed > 0) {
            note.accept(
                    log.skewed + " of the events have a time beyond maxSkew, and are taken as at their line's clock");
        }
        List<LineLog> logs = new ArrayList<>();
        log.lines.forEach((name, line) -> {
            List<Call> calls = line.calls.finish(
                    assumptions.work, log.rejected, text -> note.accept("line " + Messages.quote(name) + ": " + text));
            if (!calls.isEmpty()) {
                logs.add(new LineLog(name, calls, line.shifts.finish(calls.size())));
            }
        });
        if (logs.isEmpty()) {
            throw log.noUsableCall();
        }
        return logs;
    }

    /** Returns the settings of the first {@code open} in a file of events. */
    public static Settings settingsIn(Input input) throws IOException {
        List<Settings> found = new ArrayList<>();
        if (!input.isTable()) {
            input.read(record -> {
                LineEvent event = record.event();
                if (found.isEmpty() && event != null && Translation.typeOf(event) == Event.Type.OPEN) {
                    found.add(Translation.toEvent(event).settings());
                }
            });
        }
        return found.isEmpty() ? Settings.defaults() : found.get(0);
    }

    private void checkHasTimesAndWork() {
        List<CallRecords> withCalls = lines.values().stream()
                .map(Line::calls)
                .filter(calls -> !calls.isEmpty())
                .toList();
        if (withCalls.isEmpty()) {
            throw untimed > 0
                    ? new UserError("the calls have no times of arrival; name their column with --request-time")
                    : noUsableCall();
        }
        if (assumptions.work == null && withCalls.stream().noneMatch(CallRecords::hasWork)) {
            throw new UserError(
                    "the calls have no time of work on site; give one for all with --work MINUTES, name its column with --request-duration and give --duration-unit, or name their ends with --request-end");
        }
    }

    private UserError noUsableCall() {
        return new UserError("there is no usable call to simulate"
                + rejections.stream()
                        .map(each -> ". " + each.getFile() + " row " + each.getRow() + ": " + each.getMessage())
                        .collect(Collectors.joining()));
    }

    private void take(InputRecord record) {
        LineEvent raw = record.event();
        if (raw == null) {
            rejected.accept(record.rejection());
            return;
        }
        try {
            Event event = Translation.toEvent(raw);
            if (event.hasPosition()) {
                resolution.toTicks("position", event.position());
            }
            if (event.destination() != null) {
                resolution.toTicks("destination", event.destination());
            }
            if (assumptions.heedsRoad) {
                FieldCheck.check(raw, event.type(), new LineKind(true, false, false), field -> {});
            }
            Line line = lines.computeIfAbsent(
                    raw.getLine(),
                    name -> new Line(
                            new CallRecords(),
                            new ShiftRecords(table),
                            new HashSet<>(),
                            new BelievedTimes(Settings.defaults().withMaxSkew(table ? null : assumptions.maxSkew))));
            if (event.dedupeId() == null || line.dedupeIds.add(event.dedupeId())) {
                Event dated = line.times.follow(event);
                skewed += Objects.equals(dated.time(), event.time()) || line.times.isReceived() ? 0 : 1;
                take(record, dated, line);
            }
        } catch (RejectedEventException e) {
            rejected.accept(record.rejection(e.code(), e.getMessage()));
        }
    }

    private void take(InputRecord record, Event event, Line line) {
        switch (event.type()) {
            case REQUEST -> {
                if (event.time() == null) {
                    untimed++;
                    throw RejectionCode.MISSING_FIELD.because("the call has no time of arrival; give it one");
                }
                line.calls.add(record, event, table);
            }
            case UPDATE_REQUEST, PIN, RELEASE -> line.calls.follow(event);
            case SERVER, UPDATE_SERVER, RETIRE -> line.shifts.follow(event);
            case CLOSE -> line.shifts.endAll(requireNonNullElse(event.time(), line.calls.lastTime()));
            case OPEN, TICK -> {}
            case CONFIGURE, UNPIN, DECLINE, ASSIGN -> ignored.add(event.type().label() + " events");
        }
    }
}
