package io.linematch.logs.table;

import io.linematch.events.UserError;
import io.linematch.events.route.Route;
import io.linematch.logs.input.Axis;
import io.linematch.logs.input.InputRecord;
import io.linematch.logs.input.Spellings;
import io.linematch.logs.input.TextFile;
import io.linematch.matcher.Event;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.command.Names;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of one table, servers or requests, read into stays. */
final class TableRows {
    /** One usable row: a server or a request, and when it is there. */
    record Stay(Sheet.Row row, String line, Event arrival, Times.Span span) {
        Stay withoutEnd() {
            return new Stay(row, line, arrival, new Times.Span(span.start(), null));
        }
    }

    static final String ONLY_LINE = "main";

    final Sheet sheet;
    final Columns columns;
    final Axis positionAxis;
    final Axis timeAxis;
    final List<Stay> stays = new ArrayList<>();
    final List<InputRecord> unusable = new ArrayList<>();

    private final boolean servers;
    private final int defaultCapacity;
    private final Cells cells;
    private final Positions positions;
    private final Times times;
    private final FleetColumns fleet;
    private final Column observed;
    private final ResponseColumn responses;

    TableRows(
            TextFile file,
            boolean servers,
            TableOptions options,
            @Nullable Function<String, Route> routes,
            Spellings skills,
            List<String> notes)
            throws IOException {
        this.servers = servers;
        defaultCapacity = options.capacity;
        notes.addAll(file.notes());
        sheet = Sheet.read(file, Columns.keyNames(servers ? options.serverPosition : options.requestPosition, options));
        try {
            columns = servers ? Columns.ofServers(sheet, options, notes) : Columns.ofRequests(sheet, options, notes);
        } catch (UserError e) {
            // Which sheet or encoding was read may be why a column is missing.
            throw file.notes().isEmpty()
                    ? e
                    : new UserError(e.getMessage() + ". Note that " + String.join("; ", file.notes()));
        }
        for (Column column : Stream.concat(Stream.of(columns.id(), columns.line()), columns.measured().stream())
                .toList()) {
            sheet.rows.forEach(row -> file.checkHasValue(column.cell(row)));
        }
        cells = new Cells(sheet, columns, options);
        positions = new Positions(cells, columns, options, servers, routes, new Notes(notes));
        times = new Times(cells, columns, options, servers, new Notes(notes));
        positionAxis = positions.axis;
        timeAxis = times.axis;
        fleet = new FleetColumns(cells, columns, options, servers, skills);
        observed = servers ? Column.NONE : sheet.column(options.observed, "--observed");
        responses = new ResponseColumn(cells, observed, times, new Notes(notes));
        if (observed.exists() && columns.end().exists()) {
            notes.add("a call's work on site runs from its real arrival, where '" + observed.name
                    + "' gives that, to its end");
        }
        Set<Sheet.Row> repeats = servers || !(columns.time().exists() || options.dropDuplicates)
                ? Set.of()
                : repeats(options.dropDuplicates, notes);
        for (int i = 0; i < sheet.rows.size(); i++) {
            Sheet.Row row = sheet.rows.get(i);
            if (options.dropDuplicates && repeats.contains(row)) {
                continue;
            }
            try {
                stays.add(read(row, i + 1));
            } catch (RejectedEventException e) {
                unusable.add(InputRecord.unusable(file.name(), row.number(), row.text(), e));
            }
        }
        notes.addAll(Oddities.of(
                cells,
                columns,
                servers,
                place -> columns.uses(place) || fleet.uses(place) || observed.includes(place),
                options.simulated));
    }

    private Set<Sheet.Row> repeats(boolean dropped, List<String> notes) {
        Set<List<String>> seen = new HashSet<>();
        Set<Sheet.Row> repeats = sheet.rows.stream()
                .filter(row -> !seen.add(row.cells()))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        if (!repeats.isEmpty()) {
            notes.add(sheet.where(repeats.iterator().next()) + " repeats another row exactly"
                    + (repeats.size() > 1 ? ", as do " + (repeats.size() - 1) + " more" : "")
                    + (dropped
                            ? "; such duplicates are left out"
                            : "; if such duplicates are one request, pass --drop-duplicates"));
        }
        return repeats;
    }

    /** Adds what a fleet would use of a row to the event of its arrival. */
    void addFleetFields(LineEvent event, Sheet.Row row) {
        fleet.addTo(event, row, positions);
    }

    /** Returns the minutes that a row's request really waited, or NaN. */
    double observedMinutes(Stay stay) {
        return observed.isMissingIn(stay.row) || stay.span.start() == null
                ? Double.NaN
                : responses.minutes(stay.row, stay.span.start());
    }

    /** Returns the unit that its positions name, or nothing. */
    String positionUnit() {
        return positions.unit;
    }

    boolean hasTimes() {
        return columns.time().exists() || columns.end().exists();
    }

    private Stay read(Sheet.Row row, int ordinal) {
        if (row.cells().isEmpty() || row.width() > sheet.header.cells().size()) {
            String fault = row.cells().isEmpty()
                    ? "its quotes do not pair up"
                    : "it has " + row.width() + " cells under a header of "
                            + sheet.header.cells().size();
            throw new RejectedEventException(
                    "malformed", fault + "; quote each cell that holds a delimiter, and double the quotes inside it");
        }
        String line = columns.line().exists() ? cells.text(row, columns.line()) : ONLY_LINE;
        String id = columns.id().exists() ? cells.text(row, columns.id()) : Integer.toString(ordinal);
        Names.check("line", line);
        Names.check("id", id);
        double position = positions.of(row, line);
        Event arrival = servers
                ? Event.server(
                        id,
                        position,
                        columns.capacity().cell(row).isEmpty()
                                ? defaultCapacity
                                : cells.wholeNumber(row, columns.capacity()))
                : Event.request(id, position);
        return new Stay(
                row,
                line,
                columns.priority().isMissingIn(row)
                        ? arrival
                        : arrival.withQueuePriority(cells.wholeNumber(row, columns.priority())),
                spanOf(row));
    }

    /** A simulation does the drive itself, so the real one is taken off a call's time. */
    private Times.Span spanOf(Sheet.Row row) {
        Times.Span span = times.of(row);
        BigDecimal start = span.start();
        BigDecimal end = span.end();
        double drive = start == null || end == null || !columns.end().exists() || observed.isMissingIn(row)
                ? Double.NaN
                : responses.minutes(row, start);
        return start == null || end == null || Double.isNaN(drive)
                ? span
                : new Times.Span(
                        start,
                        end.subtract(BigDecimal.valueOf(Math.round(60_000 * drive), 3))
                                .max(start));
    }
}
