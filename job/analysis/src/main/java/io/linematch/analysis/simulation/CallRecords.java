package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.logs.input.InputRecord;
import io.linematch.matcher.Event;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Rejection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One line's calls, as its events tell of them. Where crews' arrivals are recorded, work runs from the {@code pin} to the
 * {@code release}; otherwise from the call's own time.
 */
final class CallRecords {
    private static final class Recorded {
        final InputRecord record;
        final Event request;
        final long time;

        @Nullable
        Double destination;

        @Nullable
        Long pinnedAt;

        boolean pinNamedCrew;

        @Nullable
        Long end;

        boolean released;

        Recorded(InputRecord record, Event request) {
            this.record = record;
            this.request = request;
            time = requireNonNull(request.time());
            destination = request.destination();
            end = request.releaseAt();
        }

        long workBegan() {
            return requireNonNullElse(pinnedAt, time);
        }
    }

    private final List<Recorded> all = new ArrayList<>();
    private final Map<String, Recorded> unreleased = new HashMap<>();
    private boolean hasPins;
    private long lastTime;

    boolean isEmpty() {
        return all.isEmpty();
    }

    boolean hasWork() {
        return all.stream().anyMatch(call -> call.end != null);
    }

    long lastTime() {
        return lastTime;
    }

    void add(InputRecord record, Event request, boolean table) {
        Recorded earlier = unreleased.get(request.id());
        if (earlier != null && !table && earlier.request.equals(request)) {
            return;
        }
        Long giveUpAt = earlier == null ? null : earlier.request.giveUpAt();
        if (earlier != null && earlier.end == null && (giveUpAt == null || giveUpAt > requireNonNull(request.time()))) {
            throw RejectionCode.CONFLICT.because(
                    "id " + Messages.quote(request.id()) + " is that of a call which has not ended; give each its own");
        }
        all.add(new Recorded(record, request));
        unreleased.put(request.id(), all.get(all.size() - 1));
        lastTime = Math.max(lastTime, requireNonNull(request.time()));
    }

    void follow(Event event) {
        Recorded call = unreleased.get(event.id());
        Long time = event.time();
        if (call == null) {
            return;
        }
        lastTime = Math.max(lastTime, requireNonNullElse(time, lastTime));
        call.destination = event.destination() != null ? event.destination() : call.destination;
        if (event.type() == Event.Type.RELEASE) {
            unreleased.remove(event.id());
            call.end = time != null ? time : call.end;
            call.released = true;
        } else if (event.type() == Event.Type.PIN
                && time != null
                && (call.pinnedAt == null || (event.pinTo() != null && !call.pinNamedCrew))) {
            // A pin that names no crew may only have held one that was still on its way.
            call.pinnedAt = Math.max(call.time, time);
            call.pinNamedCrew = event.pinTo() != null;
            hasPins = true;
        }
    }

    /** Returns the calls in the order of their times, each with an id of its own. */
    List<Call> finish(@Nullable Long givenWork, Consumer<Rejection> rejected, Consumer<String> note) {
        Long usualWork = givenWork != null || !hasPins ? givenWork : medianWork();
        UniqueIds ids = new UniqueIds(all.stream().map(call -> call.request.id()));
        List<Call> calls = new ArrayList<>();
        long cancelled = 0;
        long guessed = 0;
        for (Recorded call : all) {
            Long work = workOf(call);
            if (hasPins && call.pinnedAt == null && call.released) {
                cancelled++;
            } else if (work == null && usualWork == null) {
                rejected.accept(
                        call.record.rejection(
                                RejectionCode.MISSING_FIELD.label(),
                                "the call has no duration or end, so its work on site is not known; fill that in, or pass --work MINUTES"));
            } else {
                guessed += work == null ? 1 : 0;
                calls.add(toCall(
                        ids.next(call.request.id()),
                        call,
                        work != null ? work : requireNonNull(usualWork),
                        work != null));
            }
        }
        if (cancelled > 0) {
            note.accept(cancelled + " of the calls were released before any crew had arrived, and are left out");
        }
        if (guessed > 0 && givenWork == null) {
            note.accept(guessed + CallLog.NO_WORK + ", so they take the median of the others; --work gives another");
        }
        calls.sort(Comparator.comparingLong(Call::time));
        return calls;
    }

    private @Nullable Long workOf(Recorded call) {
        return call.end == null || call.end < call.workBegan() || (hasPins && call.pinnedAt == null)
                ? null
                : call.end - call.workBegan();
    }

    private @Nullable Long medianWork() {
        List<Long> known =
                all.stream().map(this::workOf).filter(Objects::nonNull).sorted().toList();
        return known.isEmpty() ? null : known.get(known.size() / 2);
    }

    private static Call toCall(String id, Recorded call, long work, boolean recordedWork) {
        Event request = call.request;
        return new Call(
                id,
                request.position(),
                call.time,
                work,
                requireNonNullElse(request.queuePriority(), 0),
                request.giveUpAt(),
                request.direction(),
                requireNonNullElse(request.needs(), List.of()),
                call.destination == null ? null : new Call.Tow(call.destination, recordedWork && call.pinnedAt != null),
                call.pinnedAt == null ? call.record.observed() : (double) (call.pinnedAt - call.time) / 60_000);
    }
}
