package io.linematch.logs.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import io.linematch.logs.input.Axis;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a column of lengths of time: numbers of some unit, as a clock, as pandas and Python print them, or in ISO 8601. */
final class Durations {
    private static final Pattern CLOCK =
            Pattern.compile("(?i)(?:(\\d{1,5}) days?,? ?)?(?:(\\d{1,6}):([0-5]\\d)(?::([0-5]\\d(?:\\.\\d{1,9})?))?)?");

    private static final Pattern UNIT_IN_NAME = Pattern.compile(
            "(?i)(?:[\\s_(\\[/-]|(?-i:(?<=[a-z])(?=[A-Z]))|^)(?:(s|secs?|seconds?)|(mins?|minutes?)|(h|hrs?|hours?))\\.?[)\\]]?$");

    private final Cells cells;
    private final Column column;
    private final TableOptions.@Nullable DurationUnit unit;

    /** The seconds in one of a plain number, if anything says. */
    private final @Nullable BigDecimal scale;

    /** With no unit, a number is in that of the times, where those are a count of something. */
    Durations(
            Cells cells,
            Column column,
            TableOptions.@Nullable DurationUnit given,
            Axis clock,
            TableOptions.TimeNumbers times,
            Notes notes) {
        this.cells = cells;
        this.column = column;
        TableOptions.DurationUnit named = unitIn(column.name);
        unit = given != null ? given : named;
        scale = unit != null
                ? BigDecimal.valueOf(unit.seconds)
                : clock == Axis.NUMBER || times == TableOptions.TimeNumbers.SECONDS
                        ? BigDecimal.ONE
                        : times == TableOptions.TimeNumbers.MILLISECONDS ? new BigDecimal("0.001") : null;
        if (unit != null && named != null && named != unit) {
            notes.once(
                    "unit",
                    "column '" + column.name + "' is read in " + unit.name().toLowerCase(Locale.ROOT)
                            + ", as --duration-unit says, though its name says otherwise");
        } else if (unit != null && clock == Axis.NUMBER && column.exists()) {
            notes.once(
                    "unit",
                    "the times are plain numbers, so they are taken for seconds when a duration is added; if they are in the durations' unit, pass --duration-unit seconds, and see --time-numbers");
        } else if (unit == null && scale != null && clock != Axis.NUMBER && column.exists()) {
            notes.once(
                    "unit",
                    "column '" + column.name
                            + "' is read in the unit of the times; if it has another, pass --duration-unit");
        }
    }

    /** Returns a row's length in seconds. */
    BigDecimal of(Sheet.Row row) {
        String cell = cells.text(row, column);
        BigDecimal number = cells.numbers.parse(cell);
        if (number != null && scale == null) {
            throw new UserError(cells.sheet.where(row) + ": " + Cells.describe(row, column)
                    + " has no unit; give it with --duration-unit seconds, minutes or hours");
        }
        BigDecimal length = number == null ? seconds(cell, unit) : number.multiply(requireNonNull(scale));
        if (length == null || length.signum() < 0 || length.doubleValue() > 1e15) {
            throw Cells.invalid(row, column, "is not a length of time; write it like 90 or 1:30:00");
        }
        return length;
    }

    /** Returns the unit at the end of a column's name, as in "Duration (mins)" or "dwell_s". */
    static TableOptions.@Nullable DurationUnit unitIn(String name) {
        Matcher unit = UNIT_IN_NAME.matcher(name);
        return !unit.find()
                ? null
                : unit.group(1) != null
                        ? TableOptions.DurationUnit.SECONDS
                        : unit.group(2) != null ? TableOptions.DurationUnit.MINUTES : TableOptions.DurationUnit.HOURS;
    }

    static boolean namesItsUnit(String cell) {
        return seconds(cell, null) != null;
    }

    /** Returns null for anything else. Two parts are hours and minutes, unless the unit is a smaller one. */
    private static @Nullable BigDecimal seconds(String cell, TableOptions.@Nullable DurationUnit unit) {
        Matcher clock = CLOCK.matcher(cell);
        if (!cell.isEmpty() && clock.matches()) {
            boolean minutesAndSeconds = clock.group(1) == null
                    && clock.group(4) == null
                    && unit != null
                    && unit != TableOptions.DurationUnit.HOURS;
            long firstParts = part(clock, 2) * 60 + part(clock, 3);
            return BigDecimal.valueOf(part(clock, 1) * 86_400 + firstParts * (minutesAndSeconds ? 1 : 60))
                    .add(new BigDecimal(requireNonNullElse(clock.group(4), "0")));
        }
        try {
            return cell.startsWith("P")
                    ? BigDecimal.valueOf(Duration.parse(cell).toMillis(), 3)
                    : null;
        } catch (DateTimeException | ArithmeticException notIso) {
            return null;
        }
    }

    private static long part(Matcher clock, int group) {
        return Long.parseLong(requireNonNullElse(clock.group(group), "0"));
    }
}
