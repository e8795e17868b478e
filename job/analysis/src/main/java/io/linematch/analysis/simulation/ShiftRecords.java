package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.text.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One line's shifts, as its events tell of them. A server of capacity c is c crews. */
final class ShiftRecords {
    /** A server from one change to the next. */
    private static final class Stay {
        final Shift shift;
        final int capacity;
        long until;

        // As it last reported, which is where a pause leaves it.
        double position;

        @Nullable
        Direction direction;

        Stay(Shift shift, int capacity) {
            this.shift = shift;
            this.capacity = capacity;
            until = shift.until();
            position = shift.position();
            direction = shift.direction();
        }
    }

    /** In a table every update is a change of shift; in a feed most are reports from the road. */
    private final boolean table;

    private final List<Stay> stays = new ArrayList<>();
    private final Map<String, Stay> present = new HashMap<>();

    ShiftRecords(boolean table) {
        this.table = table;
    }

    void follow(Event event) {
        long time = requireNonNullElse(event.time(), Long.MIN_VALUE);
        Stay stay = present.get(event.id());
        if (event.type() == Event.Type.SERVER) {
            add(event, stay, time);
        } else if (stay != null && event.type() == Event.Type.RETIRE) {
            stay.until = Math.min(stay.until, time);
            present.remove(event.id());
        } else if (stay != null) {
            update(event, stay, time);
        }
    }

    void endAll(long time) {
        present.values().forEach(stay -> stay.until = Math.min(stay.until, time));
        present.clear();
    }

    private void add(Event server, @Nullable Stay earlier, long time) {
        if (server.capacity() < 1) {
            throw RejectionCode.OUT_OF_RANGE.because(
                    "capacity is " + server.capacity() + "; use a whole number from 1 up");
        }
        if (earlier != null && earlier.until > time) {
            if (!table && earlier.shift.position() == server.position()) {
                return;
            }
            throw RejectionCode.CONFLICT.because(
                    "id " + Messages.quote(server.id()) + " is already a server; give each its own");
        }
        begin(
                new Shift(
                        server.id(),
                        server.position(),
                        time,
                        requireNonNullElse(server.retireAt(), Long.MAX_VALUE),
                        server.direction(),
                        requireNonNullElse(server.skills(), List.of())),
                server.capacity());
    }

    private void update(Event update, Stay stay, long time) {
        stay.position = update.hasPosition() ? update.position() : stay.position;
        stay.direction = update.direction() != null ? update.direction() : stay.direction;
        stay.until = requireNonNullElse(update.retireAt(), stay.until);
        int capacity = update.hasCapacity() ? update.capacity() : stay.capacity;
        List<String> skills = requireNonNullElse(update.skills(), table ? List.of() : stay.shift.skills());
        if (table || capacity != stay.capacity || !skills.equals(stay.shift.skills())) {
            boolean movesBase = table || stay.capacity == 0;
            begin(
                    new Shift(
                            update.id(),
                            movesBase ? stay.position : stay.shift.position(),
                            time,
                            stay.until,
                            movesBase ? stay.direction : stay.shift.direction(),
                            skills),
                    capacity);
            requireNonNull(present.get(update.id())).position = stay.position;
            stay.until = Math.min(stay.until, time);
        }
    }

    private void begin(Shift shift, int capacity) {
        stays.add(new Stay(shift, capacity));
        present.put(shift.crew(), stays.get(stays.size() - 1));
    }

    /** No server needs more crews than there are calls. */
    List<Shift> finish(int calls) {
        UniqueIds ids = new UniqueIds(stays.stream().map(stay -> stay.shift.crew()));
        Map<String, List<String>> crewsOf = new HashMap<>();
        List<Shift> shifts = new ArrayList<>();
        for (Stay stay : stays.stream()
                .sorted(Comparator.comparingLong(each -> each.shift.from()))
                .toList()) {
            Shift shift = stay.shift;
            List<String> crews = crewsOf.computeIfAbsent(shift.crew(), id -> new ArrayList<>());
            for (int i = 0; i < Math.min(stay.capacity, calls); i++) {
                if (i == crews.size()) {
                    crews.add(ids.next(shift.crew()));
                }
                shifts.add(new Shift(
                        crews.get(i), shift.position(), shift.from(), stay.until, shift.direction(), shift.skills()));
            }
        }
        return shifts;
    }
}
