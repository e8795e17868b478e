package io.linematch.cli.input;

import io.linematch.matcher.Event;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.spi.Messages;
import io.linematch.pipeline.wire.Translation;
import io.linematch.schemas.Arrival;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of one table, servers or requests, as events with their times. */
final class Entries {
    /** Which columns hold what; -1 where there is none. */
    record Columns(int position, int id, int line, int capacity, int time, int end) {}

    /**
     * An event and when it happens.
     *
     * @param time null for before everything that has a time
     * @param rank the order among events at one time
     */
    record Timed(@Nullable BigDecimal time, int rank, InputRecord record) {}

    private static final String ONLY_LINE = "main";

    // What ends makes room for what starts at the same time, but nothing ends before it has started.
    private static final int RELEASE_RANK = 0;
    private static final int SERVER_RANK = 1;
    private static final int RETIRE_RANK = 2;
    private static final int REQUEST_RANK = 3;
    private static final int INSTANT_END_RANK = 4;

    private final Sheet sheet;
    private final Columns columns;
    private final NumberStyle numbers;
    private final TimeStyle times;
    private final int defaultCapacity;
    final Axis positionAxis;
    final Axis timeAxis;

    Entries(Sheet sheet, Columns columns, TableOptions options) {
        this.sheet = sheet;
        this.columns = columns;
        defaultCapacity = options.capacity;
        int[] measured = IntStream.of(columns.position, columns.capacity, columns.time, columns.end)
                .filter(column -> column >= 0)
                .toArray();
        numbers = NumberStyle.of(sheet, measured, options.decimal);
        times = TimeStyle.of(sheet, measured, options);
        positionAxis = commonestAxis(columns.position);
        timeAxis = commonestAxis(columns.time >= 0 ? columns.time : columns.end);
    }

    /** Returns each row's arrival and any departure; an unusable row gives the reason instead. */
    List<Timed> events(boolean servers) {
        List<Timed> events = new ArrayList<>();
        for (int i = 0; i < sheet.rows.size(); i++) {
            Sheet.Row row = sheet.rows.get(i);
            try {
                addEvents(row, i + 1, servers, events);
            } catch (RejectedEventException e) {
                events.add(new Timed(
                        null,
                        servers ? SERVER_RANK : REQUEST_RANK,
                        InputRecord.unusable(sheet.file.name(), row.number(), row.text(), e.code(), e.getMessage())));
            }
        }
        return events;
    }

    private void addEvents(Sheet.Row row, int ordinal, boolean servers, List<Timed> events) {
        if (row.cells().isEmpty() || row.width() > sheet.header.cells().size()) {
            String fault = row.cells().isEmpty()
                    ? "its quotes do not pair up"
                    : "it has " + row.width() + " cells under a header of "
                            + sheet.header.cells().size();
            throw new RejectedEventException(
                    "malformed", fault + "; quote each cell that holds a delimiter, and double the quotes inside it");
        }
        String line = columns.line < 0 ? ONLY_LINE : filled(row, columns.line);
        String id = columns.id < 0 ? Integer.toString(ordinal) : filled(row, columns.id);
        double position = measure(row, columns.position, positionAxis).doubleValue();
        Event arrival = servers ? Event.server(id, position, capacity(row)) : Event.request(id, position);
        BigDecimal start =
                columns.time < 0 || (servers && row.cell(columns.time).isEmpty())
                        ? null
                        : measure(row, columns.time, timeAxis);
        BigDecimal end = row.cell(columns.end).isEmpty() ? null : measure(row, columns.end, timeAxis);
        int order = start == null || end == null ? 1 : end.compareTo(start);
        if (order < 0) {
            throw RejectionCode.INVALID_FIELD.because(describe(row, columns.end) + " is before "
                    + describe(row, columns.time) + "; correct it, or give dates with the times");
        }
        InputRecord record = InputRecord.of(sheet.file.name(), row.number(), row.text(), timed(line, arrival, start));
        events.add(new Timed(start, servers ? SERVER_RANK : REQUEST_RANK, record));
        if (end != null && record.arrival() != null) {
            int rank = order == 0 ? INSTANT_END_RANK : servers ? RETIRE_RANK : RELEASE_RANK;
            events.add(new Timed(
                    end, rank, record.with(timed(line, servers ? Event.retire(id) : Event.release(id), end))));
        }
    }

    private Arrival timed(String line, Event event, @Nullable BigDecimal seconds) {
        Arrival arrival = Translation.toArrival(line, event);
        if (seconds != null && timeAxis == Axis.TIMESTAMP) {
            arrival.setTime(seconds.movePointRight(3).longValue());
        }
        return arrival;
    }

    private int capacity(Sheet.Row row) {
        if (row.cell(columns.capacity).isEmpty()) {
            return defaultCapacity;
        }
        BigDecimal capacity = measure(row, columns.capacity, Axis.NUMBER);
        if (capacity.compareTo(BigDecimal.valueOf(capacity.intValue())) != 0) {
            throw RejectionCode.INVALID_FIELD.because(describe(row, columns.capacity) + " is not a whole number up to "
                    + Integer.MAX_VALUE + "; correct it");
        }
        return capacity.intValue();
    }

    private BigDecimal measure(Sheet.Row row, int column, Axis axis) {
        TimeStyle.Moment value = read(filled(row, column));
        if (value == null || value.axis() != axis) {
            String example = switch (axis) {
                case NUMBER -> numbers.example();
                case TIME_OF_DAY -> "14:30";
                case TIMESTAMP -> "2025-01-31 14:30";
            };
            throw RejectionCode.INVALID_FIELD.because(
                    describe(row, column) + " is not " + axis.description + "; write it like " + example);
        }
        return value.seconds();
    }

    private TimeStyle.@Nullable Moment read(String cell) {
        BigDecimal number = numbers.parse(cell);
        return number != null ? new TimeStyle.Moment(Axis.NUMBER, number) : times.parse(cell);
    }

    private Axis commonestAxis(int column) {
        Map<Axis, Integer> counts = new EnumMap<>(Axis.class);
        sheet.rows.stream()
                .map(row -> read(row.cell(column)))
                .filter(Objects::nonNull)
                .limit(1000)
                .forEach(value -> counts.merge(value.axis(), 1, Integer::sum));
        return counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(Axis.NUMBER);
    }

    private String filled(Sheet.Row row, int column) {
        String cell = row.cell(column);
        if (cell.isEmpty()) {
            throw RejectionCode.MISSING_FIELD.because(
                    sheet.header.cell(column) + " is empty; fill it in, or remove the row");
        }
        sheet.file.checkIntact(cell);
        return cell;
    }

    private String describe(Sheet.Row row, int column) {
        return sheet.header.cell(column) + " " + Messages.quote(row.cell(column));
    }
}
