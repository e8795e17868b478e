package io.linematch.logs.table;

import static java.util.Objects.requireNonNull;

import io.linematch.events.UserError;
import io.linematch.logs.input.Axis;
import io.linematch.logs.input.CsvFile;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputRecord;
import io.linematch.logs.input.Spellings;
import io.linematch.logs.input.TextFile;
import io.linematch.logs.input.Units;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of servers and a table of requests, as events in the order of their times. */
public final class TableInput implements Input {
    private final List<String> notes = new ArrayList<>();
    private final @Nullable TableRows servers;
    private final TableRows requests;
    private List<TableRows.Stay> shifts;
    private double largestPosition = Double.POSITIVE_INFINITY;
    private final Units units;
    private final boolean hasDatedTimes;
    private boolean areBookings;
    private final @Nullable Double giveUpAfter;
    private List<Supplier<InputRecord>> records;

    /** Reads both tables, or the requests alone. */
    public TableInput(@Nullable TextFile serverFile, TextFile requestFile, TableOptions options) throws IOException {
        if (options.capacity < 1) {
            throw new UserError("--capacity is " + options.capacity + "; use a whole number from 1 up");
        }
        Path routeFile = options.route.file;
        TableRoutes routes = routeFile == null ? null : new TableRoutes(routeFile, options.route);
        Spellings skills = new Spellings(alike -> notes.add(alike + " are read as one skill"));
        servers = serverFile == null ? null : new TableRows(serverFile, true, options, routes, skills, notes);
        requests = new TableRows(requestFile, false, options, routes, skills, notes);
        hasDatedTimes = requests.columns.time().exists() && requests.timeAxis == Axis.TIMESTAMP;
        giveUpAfter = options.giveUpAfter;
        if (giveUpAfter != null && !(giveUpAfter >= 0 && giveUpAfter <= 1e9)) {
            throw new UserError("--give-up-after is " + Messages.spell(giveUpAfter) + "; use minutes from 0 to 1e9");
        }
        if (giveUpAfter != null && !requests.columns.time().exists()) {
            throw new UserError("--give-up-after needs the times of arrival; name them with --request-time");
        }
        Axis position = servers == null || servers.sheet.rows.isEmpty() ? requests.positionAxis : servers.positionAxis;
        if (!requests.sheet.rows.isEmpty() && requests.positionAxis != position) {
            throw new UserError("a server's position is " + position.description() + ", but a request's is "
                    + requests.positionAxis.description() + "; check --server-position and --request-position");
        }
        units = new Units(
                position,
                requests.timeAxis,
                options.zone,
                routes == null ? namedUnit() : options.route.unit.name().toLowerCase(Locale.ROOT));
        if (routes != null) {
            noteRoutes(routes);
        }
        if (position != Axis.NUMBER) {
            notes.add(
                    "the positions are times, so distances are lengths of time; files and settings have them in seconds");
        }
        Oddities.farRequests(servers, requests).ifPresent(notes::add);
        Oddities.linesSpelledAlike(servers, requests).ifPresent(notes::add);
        shifts = servers == null ? List.of() : shifts(servers, 1);
        if (servers != null) {
            noteShifts(servers);
        }
        records = inOrder();
    }

    private String namedUnit() {
        String ofServers = servers == null ? "" : servers.positionUnit();
        String ofRequests = requests.positionUnit();
        if (!ofServers.isEmpty() && !ofRequests.isEmpty() && !ofServers.equals(ofRequests)) {
            throw new UserError("the servers' positions are in " + ofServers + ", but the requests' are in "
                    + ofRequests + "; use one unit");
        }
        return ofServers.isEmpty() ? ofRequests : ofServers;
    }

    private void noteRoutes(TableRoutes routes) {
        List<TableRows> tables = servers == null ? List.of(requests) : List.of(servers, requests);
        if (tables.stream().noneMatch(table -> table.columns.latitude().exists())) {
            throw new UserError(
                    "--route needs a table with latitude and longitude, and no position flag for it; name the columns with --latitude and --longitude");
        }
        notes.addAll(routes.describeUsed());
    }

    /** Returns the servers, with the names of lines that {@code linematch plan} guarded from spreadsheets restored. */
    private List<TableRows.Stay> withRequestsLines(TableRows table) {
        boolean serversLack = !table.columns.line().exists();
        boolean onlyMain = table.stays.stream().allMatch(stay -> stay.line().equals(TableRows.ONLY_LINE));
        if (serversLack != !requests.columns.line().exists()
                && (serversLack || !onlyMain)
                && !table.sheet.rows.isEmpty()
                && !requests.sheet.rows.isEmpty()) {
            throw new UserError("only one table has a line column; name the one in "
                    + (serversLack
                            ? table.sheet.file.name() + " with --server-line"
                            : requests.sheet.file.name() + " with --request-line"));
        }
        Set<String> lines = requests.stays.stream().map(TableRows.Stay::line).collect(Collectors.toSet());
        Map<String, String> guarded = lines.stream()
                .filter(line -> !lines.contains(CsvFile.text(line)))
                .collect(Collectors.toMap(CsvFile::text, line -> line));
        return table.stays.stream()
                .map(stay -> new TableRows.Stay(
                        stay.row(), guarded.getOrDefault(stay.line(), stay.line()), stay.arrival(), stay.span()))
                .toList();
    }

    private boolean hasDailyShifts(TableRows table) {
        return table.hasTimes() && table.timeAxis == Axis.TIME_OF_DAY && requests.timeAxis == Axis.TIMESTAMP;
    }

    private void noteShifts(TableRows table) {
        if (hasDailyShifts(table)) {
            notes.add("the servers' shifts have no dates, so they are worked every day");
        }
        table.stays.stream()
                .filter(stay -> stay.span().end() != null && Timeline.isInstant(stay))
                .findFirst()
                .ifPresent(stay -> notes.add(table.sheet.where(stay.row())
                        + ": the shift ends as it starts, so nobody works it; correct its end"));
    }

    private List<TableRows.Stay> shifts(TableRows table, int moreDays) {
        List<TableRows.Stay> stays = withRequestsLines(table);
        if (!table.hasTimes() || stays.isEmpty() || requests.stays.isEmpty()) {
            return stays;
        }
        boolean daily = table.timeAxis == Axis.TIME_OF_DAY;
        if (!requests.columns.time().exists()
                || (table.timeAxis != requests.timeAxis && !(daily && requests.timeAxis == Axis.TIMESTAMP))) {
            throw new UserError(
                    "the servers have times, so the requests need times of the same kind; name them with --request-time");
        }
        List<BigDecimal> arrivals = requests.stays.stream()
                .map(stay -> requireNonNull(stay.span().start()))
                .toList();
        if (hasDailyShifts(table)) {
            return Shifts.everyDay(stays, Collections.min(arrivals), Collections.max(arrivals), moreDays, units.zone());
        }
        return daily ? Shifts.onOneDay(stays, Collections.min(arrivals)) : stays;
    }

    private List<Supplier<InputRecord>> inOrder() {
        Timeline timeline = new Timeline(giveUpAfter, largestPosition);
        if (servers != null) {
            timeline.add(servers, shifts, true);
        }
        timeline.add(
                requests,
                areBookings
                        ? requests.stays.stream()
                                .map(TableRows.Stay::withoutEnd)
                                .toList()
                        : requests.stays,
                false);
        return timeline.records();
    }

    @Override
    public void limitPositionsTo(double largest) {
        if (Stream.concat(shifts.stream(), requests.stays.stream())
                .anyMatch(stay -> Math.abs(stay.arrival().position()) > largest)) {
            largestPosition = largest;
            records = inOrder();
        }
    }

    @Override
    public boolean readAsBookings(boolean asked) {
        if (asked && (units.position() == Axis.TIME_OF_DAY || !hasDatedTimes)) {
            throw new UserError(
                    "--positions times needs positions with dates, and the date and time at which each booking was made; name that column with --request-time");
        }
        if (!areBookings && hasDatedTimes && (asked || units.position() == Axis.TIMESTAMP)) {
            areBookings = true;
            records = inOrder();
            notes.add("the servers are read as slots, which take no booking once they have started"
                    + (requests.columns.end().exists()
                                    || requests.columns.duration().exists()
                            ? "; a booking's end or duration is that of the visit, and frees nothing"
                            : "")
                    + (asked ? "" : "; --positions numbers stops that"));
        }
        return areBookings;
    }

    @Override
    public void repeatShiftsFor(int days) {
        if (servers != null && hasDailyShifts(servers)) {
            shifts = shifts(servers, days);
            records = inOrder();
        }
    }

    @Override
    public void read(Consumer<InputRecord> reader) {
        records.forEach(record -> reader.accept(record.get()));
    }

    @Override
    public Units units() {
        return units;
    }

    @Override
    public List<String> notes() {
        return notes;
    }

    @Override
    public boolean isTable() {
        return true;
    }
}
