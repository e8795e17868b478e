package io.linematch.logs.table;

import static java.util.Objects.requireNonNullElse;

import io.linematch.logs.input.Axis;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a column of real responses: as lengths of time, or as the times at which crews arrived. */
final class ResponseColumn {
    private static final Pattern TWO_PARTS = Pattern.compile("\\d{1,4}:\\d\\d");

    /** An arrival that would be later than this on the next day is more likely a slip. */
    private static final double LONGEST_SECONDS = 12 * 3600;

    /** Where times are numbers, one this large is such a time. */
    private static final double LEAST_TIME_NUMBER = 10_000;

    private final Cells cells;
    private final Column column;
    private final Times times;
    private final TableOptions.DurationUnit unit;
    private final boolean areLengths;
    private final boolean areClockNumbers;
    private final boolean areMinutesAndSeconds;

    ResponseColumn(Cells cells, Column column, Times times, Notes notes) {
        this.cells = cells;
        this.column = column;
        this.times = times;
        TableOptions.DurationUnit named = Durations.unitIn(column.name);
        List<String> sample = cells.sheet.sample(column);
        unit = requireNonNullElse(named, TableOptions.DurationUnit.MINUTES);
        areLengths = named != null || Sheet.normal(column.name).matches(".*(response|duration|elapsed|wait).*");
        areClockNumbers = !areLengths
                && times.axis != Axis.NUMBER
                && sample.stream().allMatch(cell -> cell.matches("\\d{1,4}"))
                && sample.stream().filter(NumberedTimes.HHMM.asMatchPredicate()).count() > 0.9 * sample.size();
        areMinutesAndSeconds = areLengths
                && unit != TableOptions.DurationUnit.HOURS
                && sample.stream()
                                .filter(TWO_PARTS.asMatchPredicate())
                                .filter(cell -> !cell.matches("0+:.*"))
                                .count()
                        > sample.size() / 2;
        if (areClockNumbers) {
            notes.once(
                    "responses",
                    "column '" + column.name
                            + "' is read as times of arrival, as in 1512; if it is minutes, end its name with (min)");
        } else if (areMinutesAndSeconds) {
            notes.once(
                    "responses",
                    "column '" + column.name
                            + "' is read as minutes and seconds; if it is hours and minutes, end its name with (hours)");
        }
    }

    /** Returns the minutes from a start; NaN for a cell that cannot be read, or is before the start. */
    double minutes(Sheet.Row row, BigDecimal start) {
        TimeStyle.Moment value = cells.read(column.cell(row));
        if (value != null && areClockNumbers) {
            value = NumberedTimes.read(value.seconds(), TableOptions.TimeNumbers.HHMM, cells.times);
        }
        double seconds = value == null ? -1 : secondsFrom(start, value, column.cell(row));
        return seconds < 0 ? Double.NaN : seconds / 60;
    }

    private double secondsFrom(BigDecimal start, TimeStyle.Moment value, String cell) {
        double seconds = value.seconds().doubleValue();
        return switch (value.axis()) {
            case NUMBER -> {
                TimeStyle.Moment time = times.numbers == TableOptions.TimeNumbers.PLAIN
                                || times.numbers == TableOptions.TimeNumbers.HHMM
                                || seconds < LEAST_TIME_NUMBER
                        ? null
                        : NumberedTimes.read(value.seconds(), times.numbers, cells.times);
                yield time != null ? time.seconds().subtract(start).doubleValue() : seconds * unit.seconds;
            }
            case TIME_OF_DAY -> {
                if (areLengths) {
                    yield areMinutesAndSeconds && TWO_PARTS.matcher(cell).matches() ? seconds / 60 : seconds;
                }
                long startOfDay = times.axis == Axis.TIMESTAMP
                        ? times.localAt(start).toLocalTime().toSecondOfDay()
                        : start.longValue();
                double later = (double) Math.floorMod((long) seconds - startOfDay, Times.DAY.longValue());
                yield later > LONGEST_SECONDS ? -1 : later;
            }
            case TIMESTAMP -> times.axis == Axis.TIMESTAMP ? seconds - start.doubleValue() : -1;
        };
    }
}
