package io.linematch.logs.table;

import static java.util.Objects.requireNonNull;

import io.linematch.events.Translation;
import io.linematch.logs.input.InputRecord;
import io.linematch.matcher.Event;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.LineEvent;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns stays into events in the order of their times. A row that will be rejected gets no end, which would be another's. */
final class Timeline {
    /** At one time, what ends makes room for what starts, but nothing ends before it has started. */
    private enum Rank {
        RELEASE,
        SERVER,
        RETIRE,
        REQUEST,
        INSTANT_END
    }

    /** A record is made only when it is read, since it is far larger than its row. */
    private record Timed(@Nullable BigDecimal time, Rank rank, Supplier<InputRecord> record) {}

    private record Name(String line, String id) {}

    private static final Comparator<@Nullable BigDecimal> EARLIEST_FIRST =
            Comparator.nullsFirst(Comparator.<BigDecimal>naturalOrder());

    /** Beyond this, milliseconds would not fit a long. */
    private static final double LATEST_SECONDS = 1e15;

    private final List<Timed> events = new ArrayList<>();
    private final @Nullable Double giveUpAfter;
    private final double largestPosition;

    /** @param giveUpAfter in minutes */
    Timeline(@Nullable Double giveUpAfter, double largestPosition) {
        this.giveUpAfter = giveUpAfter;
        this.largestPosition = largestPosition;
    }

    void add(TableRows table, List<TableRows.Stay> stays, boolean servers) {
        String file = table.sheet.file.name();
        table.unusable.forEach(
                record -> events.add(new Timed(null, servers ? Rank.SERVER : Rank.REQUEST, () -> record)));
        // Rows that are numbered, or never end, cannot be mistaken for each other.
        boolean idsRecur = stays.stream().anyMatch(stay -> stay.span().end() != null)
                && (servers || table.columns.id().exists());
        Map<Name, TableRows.Stay> latest = new HashMap<>();
        Set<TableRows.Stay> ending = Collections.newSetFromMap(new IdentityHashMap<>());
        List<TableRows.Stay> inOrder = stays.stream()
                .sorted(Comparator.comparing(stay -> stay.span().start(), EARLIEST_FIRST))
                .toList();
        for (TableRows.Stay stay : inOrder) {
            Name name = new Name(stay.line(), stay.arrival().id());
            TableRows.Stay earlier = latest.get(name);
            int gap = earlier == null ? 1 : gapBetween(earlier, stay);
            boolean accepted = gap >= 0
                    && Math.abs(stay.arrival().position()) <= largestPosition
                    && (!servers || stay.arrival().capacity() > 0);
            Supplier<InputRecord> start =
                    () -> record(table, stay, stay.arrival(), stay.span().start());
            if (accepted && servers && gap == 0) {
                // The same server works on, and keeps its requests.
                ending.remove(earlier);
                start = () -> record(
                        table,
                        stay,
                        Event.updateServer(
                                name.id,
                                stay.arrival().position(),
                                stay.arrival().capacity()),
                        stay.span().start());
            } else if (gap < 0
                    && requireNonNull(earlier).arrival().equals(stay.arrival())
                    && EARLIEST_FIRST.compare(earlier.span().end(), stay.span().end()) != 0) {
                // The matcher would take it for a repeat.
                start = () -> InputRecord.unusable(
                        file,
                        stay.row().number(),
                        stay.row().text(),
                        RejectionCode.CONFLICT.because("id " + Messages.quote(name.id) + " is still there from row "
                                + earlier.row().number() + "; give each row its own id, or correct the times"));
            }
            events.add(new Timed(stay.span().start(), servers ? Rank.SERVER : Rank.REQUEST, start));
            if (accepted && idsRecur) {
                latest.put(name, stay);
            }
            if (accepted && stay.span().end() != null) {
                ending.add(stay);
            }
        }
        inOrder.stream().filter(ending::contains).forEach(stay -> addEnd(table, stay, servers));
    }

    List<Supplier<InputRecord>> records() {
        return events.stream()
                .sorted(Comparator.comparing(Timed::time, EARLIEST_FIRST).thenComparing(Timed::rank))
                .map(Timed::record)
                .toList();
    }

    /** Returns whether a stay starts before (-1), as (0) or after (1) an earlier one with its id has ended. */
    private static int gapBetween(TableRows.Stay earlier, TableRows.Stay later) {
        BigDecimal end = earlier.span().end();
        int order = end == null ? -1 : EARLIEST_FIRST.compare(later.span().start(), end);
        return order == 0 && isInstant(earlier) ? -1 : order;
    }

    static boolean isInstant(TableRows.Stay stay) {
        return EARLIEST_FIRST.compare(stay.span().start(), stay.span().end()) == 0;
    }

    private void addEnd(TableRows table, TableRows.Stay stay, boolean server) {
        String id = stay.arrival().id();
        events.add(new Timed(
                stay.span().end(),
                isInstant(stay) ? Rank.INSTANT_END : server ? Rank.RETIRE : Rank.RELEASE,
                () -> record(
                        table,
                        stay,
                        server ? Event.retire(id) : Event.release(id),
                        stay.span().end())));
    }

    /** A request that may give up ends by its {@code releaseAt}, since a release would then be rejected. */
    private InputRecord record(TableRows table, TableRows.Stay stay, Event event, @Nullable BigDecimal seconds) {
        boolean timed = seconds != null && Math.abs(seconds.doubleValue()) < LATEST_SECONDS;
        boolean expires = timed && giveUpAfter != null && event.type() == Event.Type.RELEASE;
        LineEvent record = Translation.toRecord(stay.line(), expires ? Event.tick(0) : event);
        if (seconds != null && timed) {
            record.setTime(seconds.movePointRight(3).longValue());
            if (giveUpAfter != null && event.type() == Event.Type.REQUEST) {
                record.setGiveUpAt(record.getTime() + Math.round(60_000 * giveUpAfter));
                BigDecimal end = stay.span().end();
                record.setReleaseAt(
                        end == null || end.doubleValue() >= LATEST_SECONDS
                                ? null
                                : end.movePointRight(3).longValue());
            }
        }
        if (event.hasPosition()) {
            table.addFleetFields(record, stay.row());
        }
        return InputRecord.of(
                        table.sheet.file.name(),
                        stay.row().number(),
                        stay.row().text(),
                        record,
                        seconds == null ? Double.NaN : seconds.doubleValue())
                .withObserved(event.type() == Event.Type.REQUEST ? table.observedMinutes(stay) : Double.NaN);
    }
}
