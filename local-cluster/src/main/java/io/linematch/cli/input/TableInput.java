package io.linematch.cli.input;

import io.linematch.cli.terminal.UserError;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of servers and a table of requests, as events in the order of their times. */
final class TableInput implements Input {
    private final List<InputRecord> records;
    private final Axis axis;
    private final List<String> notes = new ArrayList<>();

    TableInput(TextFile serverFile, TextFile requestFile, TableOptions options) throws IOException {
        if (options.capacity < 1) {
            throw new UserError("--capacity is " + options.capacity + "; use a whole number from 1 up");
        }
        notes.addAll(serverFile.notes());
        notes.addAll(requestFile.notes());
        Sheet serverSheet = Sheet.read(serverFile, options.serverPosition, "--server-position");
        Sheet requestSheet = Sheet.read(requestFile, options.requestPosition, "--request-position");
        Entries.Columns serverColumns = serverColumns(serverSheet, options);
        Entries.Columns requestColumns = requestColumns(requestSheet, options);
        if ((serverColumns.line() < 0) != (requestColumns.line() < 0)) {
            boolean serversLack = serverColumns.line() < 0;
            throw new UserError("only one table has a line column; name the one in "
                    + (serversLack
                            ? serverFile.name() + " with --server-line"
                            : requestFile.name() + " with --request-line"));
        }
        Entries servers = new Entries(serverSheet, serverColumns, options);
        Entries requests = new Entries(requestSheet, requestColumns, options);
        axis = serverSheet.rows.isEmpty() ? requests.positionAxis : servers.positionAxis;
        if (!requestSheet.rows.isEmpty() && requests.positionAxis != axis) {
            throw new UserError("a server's position is " + axis.description + ", but a request's is "
                    + requests.positionAxis.description + "; check --server-position and --request-position");
        }
        if ((serverColumns.time() >= 0 || serverColumns.end() >= 0)
                && (requestColumns.time() < 0 || servers.timeAxis != requests.timeAxis)) {
            throw new UserError(
                    "the servers have times, so the requests need times of the same kind; name them with --request-time");
        }
        if (axis != Axis.NUMBER) {
            notes.add("the positions are times, so distances are in seconds");
        }
        records = Stream.concat(servers.events(true).stream(), requests.events(false).stream())
                .sorted(Comparator.comparing(
                                Entries.Timed::time, Comparator.nullsFirst(Comparator.<BigDecimal>naturalOrder()))
                        .thenComparingInt(Entries.Timed::rank))
                .map(Entries.Timed::record)
                .toList();
    }

    /** A slot's start and end are not a shift, so a server's times are used only when asked for. */
    private static Entries.Columns serverColumns(Sheet sheet, TableOptions options) {
        return new Entries.Columns(
                sheet.required(options.serverPosition, "--server-position"),
                column(sheet, options.serverId, "--server-id", "id"),
                column(sheet, options.serverLine, "--server-line", "line"),
                column(sheet, options.serverCapacity, "--server-capacity", "capacity"),
                column(sheet, options.serverTime, "--server-time"),
                column(sheet, options.serverEnd, "--server-end"));
    }

    private Entries.Columns requestColumns(Sheet sheet, TableOptions options) {
        int position = sheet.required(options.requestPosition, "--request-position");
        int time = column(sheet, options.requestTime, "--request-time", "time");
        int end = column(sheet, options.requestEnd, "--request-end", "end", "end time");
        if (time == position && options.requestTime == null) {
            time = -1;
        }
        if (time < 0 && end >= 0) {
            if (options.requestEnd != null) {
                throw new UserError("--request-end needs the times of arrival too; name them with --request-time");
            }
            notes.add("column '" + sheet.header.cell(end)
                    + "' is not used, as the requests have no times of arrival; name those with --request-time");
            end = -1;
        }
        return new Entries.Columns(
                position,
                column(sheet, options.requestId, "--request-id", "id"),
                column(sheet, options.requestLine, "--request-line", "line"),
                -1,
                time,
                end);
    }

    /** Returns the column that a flag names, or else one that has a usual name and is not empty, or -1. */
    private static int column(Sheet sheet, @Nullable String given, String flag, String... usualNames) {
        return given != null
                ? sheet.required(given, flag)
                : Stream.of(usualNames)
                        .mapToInt(sheet::optional)
                        .filter(found -> sheet.rows.stream()
                                .anyMatch(row -> !row.cell(found).isEmpty()))
                        .findFirst()
                        .orElse(-1);
    }

    @Override
    public void read(Consumer<InputRecord> reader) {
        records.forEach(reader);
    }

    @Override
    public Axis axis() {
        return axis;
    }

    @Override
    public List<String> notes() {
        return notes;
    }
}
