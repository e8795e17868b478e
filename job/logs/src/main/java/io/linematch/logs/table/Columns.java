package io.linematch.logs.table;

import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of a table's columns hold what. Either the position exists, or the latitude and the longitude do. */
record Columns(
        Column position,
        Column latitude,
        Column longitude,
        Column id,
        Column line,
        Column capacity,
        Column priority,
        Column time,
        Column end,
        Column duration) {
    private record Place(Column position, Column latitude, Column longitude) {}

    private static final String[] LATITUDES = {
        "latitude", "lat", "latitude deg", "lat dd", "stop lat", "start lat", "gps lat", "decimal latitude", "y"
    };
    private static final String[] LONGITUDES = {
        "longitude",
        "lon",
        "lng",
        "long",
        "longitud",
        "longitude deg",
        "lon dd",
        "long dd",
        "stop lon",
        "start lng",
        "start lon",
        "gps lon",
        "decimal longitude",
        "x"
    };

    /** Returns the names by which a table's header is found. */
    static List<String> keyNames(@Nullable String position, TableOptions options) {
        if (position != null) {
            return List.of(position, position.split("\\+", -1)[0]);
        }
        return Stream.concat(
                        Stream.of("position"),
                        options.route.file == null
                                ? Stream.of()
                                : options.latitude != null ? Stream.of(options.latitude) : Stream.of(LATITUDES))
                .toList();
    }

    /** A slot's start and end are not a shift, so a server's times are used only when asked for, or in a simulation. */
    static Columns ofServers(Sheet sheet, TableOptions options, List<String> notes) {
        boolean hasClockNumbers = sheet.count("from") == 1
                && (options.timeNumbers == TableOptions.TimeNumbers.HHMM
                        || NumberedTimes.lookLikeClocks(sheet.sample(sheet.optional("from"))));
        boolean roster = options.simulated
                && options.serverTime == null
                && options.serverEnd == null
                && Stream.of("from", "to")
                        .allMatch(name -> sheet.count(name) == 1
                                && !sheet.sample(sheet.optional(name)).isEmpty()
                                && sheet.sample(sheet.optional(name)).stream()
                                        .allMatch(cell -> cell.contains(":")
                                                || (hasClockNumbers
                                                        && NumberedTimes.HHMM
                                                                .matcher(cell)
                                                                .matches())));
        if (roster) {
            notes.add(sheet.file.name() + ": the columns from and to are read as the crews' shifts");
        }
        Place place = place(sheet, options.serverPosition, "--server-position", options);
        return new Columns(
                place.position,
                place.latitude,
                place.longitude,
                sheet.column(options.serverId, "--server-id", "id"),
                sheet.column(options.serverLine, "--server-line", "line"),
                sheet.column(options.serverCapacity, "--server-capacity", "capacity"),
                Column.NONE,
                sheet.column(roster ? "from" : options.serverTime, "--server-time"),
                sheet.column(roster ? "to" : options.serverEnd, "--server-end"),
                Column.NONE);
    }

    static Columns ofRequests(Sheet sheet, TableOptions options, List<String> notes) {
        if (options.requestEnd != null && options.requestDuration != null) {
            throw new UserError("give --request-end or --request-duration, not both");
        }
        Place place = place(sheet, options.requestPosition, "--request-position", options);
        Column time = options.requestTime != null
                ? sheet.required(options.requestTime, "--request-time")
                : usualTime(sheet, place.position, notes);
        Column end = options.requestDuration != null
                ? Column.NONE
                : sheet.column(options.requestEnd, "--request-end", "end", "end time");
        Column duration =
                end.exists() ? Column.NONE : sheet.column(options.requestDuration, "--request-duration", "duration");
        if (options.requestDuration == null
                && options.durationUnit == null
                && !sheet.sample(duration).stream().allMatch(Durations::namesItsUnit)) {
            duration = Column.NONE;
        }
        if (!time.exists() && (end.exists() || duration.exists())) {
            if (options.requestEnd != null || options.requestDuration != null) {
                throw new UserError((end.exists() ? "--request-end" : "--request-duration")
                        + " needs the times of arrival too; name them with --request-time");
            }
            notes.add("column '" + end.plus(duration).name
                    + "' is not used, as the requests have no times of arrival; name those with --request-time");
            end = Column.NONE;
            duration = Column.NONE;
        }
        return new Columns(
                place.position,
                place.latitude,
                place.longitude,
                sheet.column(options.requestId, "--request-id", "id"),
                sheet.column(options.requestLine, "--request-line", "line"),
                Column.NONE,
                sheet.column(options.requestPriority, "--request-priority"),
                time,
                end,
                duration);
    }

    /** Returns the columns that hold numbers or times. */
    List<Column> measured() {
        return Stream.of(position, latitude, longitude, capacity, priority, time, end, duration)
                .filter(Column::exists)
                .toList();
    }

    boolean uses(Column other) {
        return id.overlaps(other) || line.overlaps(other) || measured().stream().anyMatch(other::overlaps);
    }

    boolean uses(int place) {
        return id.includes(place)
                || line.includes(place)
                || measured().stream().anyMatch(column -> column.includes(place));
    }

    private static Place place(Sheet sheet, @Nullable String given, String flag, TableOptions options) {
        Column latitude =
                options.latitude == null ? sheet.column(null, "", LATITUDES) : sheet.optional(options.latitude);
        Column longitude =
                options.longitude == null ? sheet.column(null, "", LONGITUDES) : sheet.optional(options.longitude);
        boolean located = given == null && latitude.exists() && longitude.exists();
        if (located && options.route.file != null) {
            return new Place(Column.NONE, latitude, longitude);
        }
        String remedy = located
                ? flag + ", or place its latitude and longitude on a road with --route"
                : options.route.file != null && given == null
                        ? flag + ", or two with --latitude and --longitude"
                        : flag;
        Column position = sheet.required(requireNonNullElse(given, "position"), remedy);
        return new Place(position.withRangesIn(sheet.sample(position)), Column.NONE, Column.NONE);
    }

    /** A time of day goes with any date beside it, or the days would overlap. */
    private static Column usualTime(Sheet sheet, Column position, List<String> notes) {
        Column clock = sheet.column(null, "", "time");
        if (!clock.exists() && sheet.column(null, "", "hour").exists()) {
            clock = joined(sheet, "hour", "minute", "second");
        }
        if (clock.overlaps(position)) {
            return Column.NONE;
        }
        Column date = sheet.column(null, "", "date");
        if (!date.exists()
                && Stream.of("year", "month", "day")
                        .allMatch(part -> sheet.column(null, "", part).exists())) {
            date = joined(sheet, "year", "month", "day");
        }
        boolean lacksDate = clock.exists()
                && sheet.sample(clock).stream()
                        .limit(20)
                        .anyMatch(cell -> cell.matches("(?i)\\d{1,4}(:\\d\\d.{0,16}| ?[ap]\\.?m\\.?)|\\d{1,2}|0\\.\\d+")
                                || NumberedTimes.HHMM.matcher(cell).matches());
        if (!date.exists() || !lacksDate || date.overlaps(position)) {
            return clock;
        }
        notes.add("the requests' times are read from the columns " + date.plus(clock).name);
        return date.plus(clock);
    }

    private static Column joined(Sheet sheet, String... names) {
        return Stream.of(names).map(name -> sheet.column(null, "", name)).reduce(Column.NONE, Column::plus);
    }
}
