package io.linematch.logs.table;

import static java.util.Objects.requireNonNull;

import io.linematch.logs.input.Axis;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads when one table's rows start and end. */
final class Times {
    /** In seconds on the table's {@link #axis}. No start is before everything, and no end is never. */
    record Span(@Nullable BigDecimal start, @Nullable BigDecimal end) {}

    static final BigDecimal DAY = BigDecimal.valueOf(86_400);

    /** A request that would last longer by ending on the next day is more likely a slip. */
    private static final BigDecimal LONGEST_OVERNIGHT = BigDecimal.valueOf(12 * 3600);

    private static final Pattern HOUR = Pattern.compile("(\\d{1,4}):\\d\\d");

    final Axis axis;
    private final Cells cells;
    private final Columns columns;
    private final TableOptions options;
    private final boolean shifts;
    final TableOptions.TimeNumbers numbers;
    private final Durations durations;
    private final Notes notes;
    private final boolean endsAreWholeDays;

    Times(Cells cells, Columns columns, TableOptions options, boolean shifts, Notes notes) {
        this.cells = cells;
        this.columns = columns;
        this.options = options;
        this.shifts = shifts;
        this.notes = notes;
        Column leading = columns.time().exists() ? columns.time() : columns.end();
        Axis written = cells.commonestAxis(leading);
        numbers = written != Axis.NUMBER || !leading.exists()
                ? TableOptions.TimeNumbers.PLAIN
                : Objects.requireNonNullElseGet(options.timeNumbers, () -> NumberedTimes.guess(cells, leading));
        axis = switch (numbers) {
            case PLAIN -> written;
            case HHMM -> Axis.TIME_OF_DAY;
            case SERIAL, SECONDS, MILLISECONDS -> Axis.TIMESTAMP;
        };
        if (numbers != TableOptions.TimeNumbers.PLAIN && options.timeNumbers == null) {
            notes.once(
                    "numbers",
                    "column '" + leading.name + "' is read as " + numbers.description
                            + "; if it is plain numbers, pass --time-numbers plain");
        }
        endsAreWholeDays = numbers == TableOptions.TimeNumbers.SERIAL
                && cells.sheet.sample(columns.end()).stream().allMatch(cell -> cell.matches("\\d+"));
        durations = new Durations(cells, columns.duration(), options.durationUnit, axis, numbers, notes);
    }

    Span of(Sheet.Row row) {
        TimeStyle.Moment start =
                !columns.time().exists() || (shifts && columns.time().isMissingIn(row))
                        ? null
                        : moment(row, columns.time());
        BigDecimal from = start == null ? null : start.seconds();
        if (from != null && !columns.duration().isMissingIn(row)) {
            return new Span(from, from.add(durations.of(row)));
        }
        return new Span(
                from,
                columns.end().isMissingIn(row)
                        ? null
                        : start == null ? endMoment(row).seconds() : end(row, start));
    }

    private TimeStyle.Moment moment(Sheet.Row row, Column column) {
        if (cells.read(cells.text(row, column)) == null) {
            throw Cells.invalid(
                    row,
                    column,
                    "is an unknown time; write it like " + (axis == Axis.TIME_OF_DAY ? "14:30" : "2025-01-31 14:30"));
        }
        TimeStyle.Moment moment = numbers == TableOptions.TimeNumbers.PLAIN
                ? cells.measure(row, column, axis)
                : NumberedTimes.read(cells.measure(row, column, Axis.NUMBER).seconds(), numbers, cells.times);
        if (moment == null) {
            throw Cells.invalid(row, column, "does not fit " + numbers.description + "; correct it");
        }
        ZoneNames.namedIn(column.cell(row))
                .ifPresent(zone -> notes.once(
                        "zone " + zone,
                        cells.sheet.where(row) + ": " + zone + " is read as UTC" + ZoneNames.offsetOf(zone)
                                + "; if it means another zone, write the offset in its place"));
        ZoneOffsetTransition change = clockChangeAt(moment);
        if (change != null) {
            notes.once(
                    "clock change",
                    cells.sheet.where(row) + ": " + Cells.describe(row, column) + " falls in a clock change in "
                            + options.zone
                            + (change.isGap()
                                    ? ", so it is read as after the skipped hour"
                                    : ", so it is read as the first of two, unless it is an end that would then come too early"));
        }
        return moment;
    }

    private BigDecimal end(Sheet.Row row, TimeStyle.Moment start) {
        String cell = columns.end().cell(row);
        boolean isClock =
                axis != Axis.NUMBER && NumberedTimes.HHMM.matcher(cell).matches();
        TimeStyle.Moment written = isClock
                ? NumberedTimes.read(new BigDecimal(cell), TableOptions.TimeNumbers.HHMM, cells.times)
                : cells.read(cell);
        if (written != null && written.axis() == Axis.TIME_OF_DAY && axis != Axis.NUMBER) {
            return endOfDay(row, start, written.seconds());
        }
        return notBefore(row, start, endMoment(row));
    }

    /** An end that is only a date is the end of that day. */
    private TimeStyle.Moment endMoment(Sheet.Row row) {
        TimeStyle.Moment end = moment(row, columns.end());
        if (end.local() == null
                || !(numbers == TableOptions.TimeNumbers.SERIAL
                        ? endsAreWholeDays
                        : TimeStyle.isOnlyADate(columns.end().cell(row)))) {
            return end;
        }
        notes.once(
                "date",
                cells.sheet.where(row) + ": " + Cells.describe(row, columns.end())
                        + " has no time of day, so it is read as the end of that day");
        return cells.times.at(end.local().plusDays(1));
    }

    /** An end that is only a time of day is on the start's day, or else in the night after it. */
    private BigDecimal endOfDay(Sheet.Row row, TimeStyle.Moment start, BigDecimal sinceMidnight) {
        LocalDateTime midnight = axis == Axis.TIME_OF_DAY
                ? null
                : Objects.requireNonNullElseGet(start.local(), () -> localAt(start.seconds()))
                        .truncatedTo(ChronoUnit.DAYS);
        Function<BigDecimal, TimeStyle.Moment> at = seconds -> midnight == null
                ? new TimeStyle.Moment(axis, seconds, null)
                : cells.times.at(midnight.plus(TimeStyle.duration(seconds)));
        // A start such as 25:10 has moved to the next day already, and its end of 25:40 must not move again.
        TimeStyle.Moment end = at.apply(
                midnight == null || sinceMidnight.compareTo(DAY) < 0
                        ? sinceMidnight
                        : sinceMidnight.subtract(daysPast(row)));
        BigDecimal nextDay = at.apply(sinceMidnight.add(DAY)).seconds();
        // A shift that ends when it starts goes round the clock.
        boolean overnight = end.seconds().compareTo(start.seconds()) < (shifts ? 1 : 0)
                && nextDay.compareTo(start.seconds()) > 0
                && (shifts || nextDay.subtract(start.seconds()).compareTo(LONGEST_OVERNIGHT) <= 0);
        if (overnight && !shifts) {
            notes.once(
                    "overnight",
                    cells.sheet.where(row) + ": " + Cells.describe(row, columns.end())
                            + " is before its start, so it is read as on the next day");
        }
        return overnight ? nextDay : notBefore(row, start, end);
    }

    /** Returns the whole days, in seconds, by which the start's own hour goes past 24. */
    private BigDecimal daysPast(Sheet.Row row) {
        Matcher hour = HOUR.matcher(columns.time().cell(row));
        return hour.find() ? DAY.multiply(BigDecimal.valueOf(Integer.parseInt(hour.group(1)) / 24)) : BigDecimal.ZERO;
    }

    private BigDecimal notBefore(Sheet.Row row, TimeStyle.Moment start, TimeStyle.Moment end) {
        if (end.seconds().compareTo(start.seconds()) >= 0) {
            return end.seconds();
        }
        ZoneOffsetTransition repeated = clockChangeAt(end);
        if (repeated != null && repeated.isOverlap()) {
            return TimeStyle.seconds(
                    requireNonNull(end.local()).atZone(options.zone).withLaterOffsetAtOverlap());
        }
        String cause = clockChangeAt(start) != null
                ? ", which does not exist in " + options.zone
                        + " because of a clock change; correct it, or give the times with their offsets"
                : mayBeClockChange(start, end)
                        ? ", perhaps because of a clock change that night; name the zone with --time-zone, such as Europe/Berlin"
                        : "; correct it, or give dates with the times";
        throw Cells.invalid(row, columns.end(), "is before " + Cells.describe(row, columns.time()) + cause);
    }

    /** Nearly everywhere, clocks go back by an hour early on a Sunday. */
    private boolean mayBeClockChange(TimeStyle.Moment start, TimeStyle.Moment end) {
        LocalDateTime local = start.local();
        return local != null
                && options.zone.getRules().isFixedOffset()
                && local.getDayOfWeek() == DayOfWeek.SUNDAY
                && local.getHour() < 4
                && start.seconds().subtract(end.seconds()).doubleValue() < 3600;
    }

    private @Nullable ZoneOffsetTransition clockChangeAt(TimeStyle.Moment moment) {
        return moment.local() == null ? null : options.zone.getRules().getTransition(moment.local());
    }

    LocalDateTime localAt(BigDecimal seconds) {
        return LocalDateTime.ofInstant(Instant.ofEpochSecond(seconds.longValue()), options.zone);
    }
}
