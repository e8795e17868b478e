package io.linematch.logs.table;

import io.linematch.logs.input.Axis;
import io.linematch.logs.input.Serials;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times that are written as numbers. */
final class NumberedTimes {
    static final Pattern HHMM = Pattern.compile("([01]?\\d|2[0-4])[0-5]\\d");

    // The years 1990 and 2050.
    private static final double FIRST_SERIAL = 32_874;
    private static final double LAST_SERIAL = 54_789;
    private static final double FIRST_SECOND = 631_152_000;
    private static final double LAST_SECOND = 2_524_608_000.0;

    private NumberedTimes() {}

    static TableOptions.TimeNumbers guess(Cells cells, Column column) {
        List<String> sample = cells.sheet.sample(column).stream()
                .filter(cell -> cells.numbers.parse(cell) != null)
                .toList();
        List<BigDecimal> values = sample.stream()
                .map(cells.numbers::parse)
                .filter(Objects::nonNull)
                .toList();
        if (allBetween(values, FIRST_SERIAL, LAST_SERIAL)
                && (Sheet.normal(column.name).contains("date")
                        || values.stream()
                                .anyMatch(value -> value.stripTrailingZeros().scale() > 0))) {
            return TableOptions.TimeNumbers.SERIAL;
        } else if (allBetween(values, FIRST_SECOND, LAST_SECOND)) {
            return TableOptions.TimeNumbers.SECONDS;
        } else if (allBetween(values, 1000 * FIRST_SECOND, 1000 * LAST_SECOND)) {
            return TableOptions.TimeNumbers.MILLISECONDS;
        }
        return lookLikeClocks(sample) ? TableOptions.TimeNumbers.HHMM : TableOptions.TimeNumbers.PLAIN;
    }

    /** Only a leading zero tells hours and minutes from other numbers. */
    static boolean lookLikeClocks(List<String> cells) {
        return cells.stream().allMatch(HHMM.asMatchPredicate())
                && cells.stream().anyMatch(cell -> cell.length() == 4 && cell.startsWith("0"));
    }

    /** Returns whether numbers could be times of a kind, and hardly places along a line. */
    static boolean fit(Cells cells, Column column, TableOptions.TimeNumbers kind) {
        List<String> sample = cells.sheet.sample(column);
        List<BigDecimal> values = sample.stream()
                .map(cells.numbers::parse)
                .filter(Objects::nonNull)
                .toList();
        return switch (kind) {
            case HHMM -> !sample.isEmpty() && sample.stream().allMatch(HHMM.asMatchPredicate());
            case SERIAL -> allBetween(values, FIRST_SERIAL, LAST_SERIAL);
            case SECONDS, MILLISECONDS -> guess(cells, column) == kind;
            case PLAIN -> false;
        };
    }

    /** Returns null if a number cannot be of its kind. */
    static TimeStyle.@Nullable Moment read(BigDecimal number, TableOptions.TimeNumbers kind, TimeStyle style) {
        double value = number.doubleValue();
        return switch (kind) {
            case PLAIN -> new TimeStyle.Moment(Axis.NUMBER, number, null);
            case SERIAL -> Serials.isInRange(value) ? style.at(Serials.timeOf(value)) : null;
            case SECONDS -> Math.abs(value) < 1e11 ? new TimeStyle.Moment(Axis.TIMESTAMP, number, null) : null;
            case MILLISECONDS ->
                Math.abs(value) < 1e14 ? new TimeStyle.Moment(Axis.TIMESTAMP, number.movePointLeft(3), null) : null;
            case HHMM ->
                value >= 0 && value < 1e4 && value == Math.rint(value) && value % 100 < 60
                        ? new TimeStyle.Moment(
                                Axis.TIME_OF_DAY,
                                BigDecimal.valueOf(number.intValue() / 100 * 3600L + number.intValue() % 100 * 60L),
                                null)
                        : null;
        };
    }

    private static boolean allBetween(List<BigDecimal> values, double least, double beyond) {
        return !values.isEmpty()
                && values.stream().allMatch(value -> value.doubleValue() >= least && value.doubleValue() < beyond);
    }
}
