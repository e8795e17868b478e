package io.linematch.logs.table;

import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import io.linematch.logs.input.Axis;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a table spells its times: ISO 8601 and the common forms, with the day before or after the month. */
final class TimeStyle {
    private static final Pattern CLOCK = Pattern.compile(
            "(?:^|(?<=\\d)t|,? (?:at )?)(?<hour>\\d{1,4})(?::(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?|(?= ?[ap]\\.?m))"
                    + " ?(?:(?<half>[ap])\\.?m\\.?)? ?(?<zone>z|(?:utc|gmt)?[+-]\\d\\d(?::?\\d\\d)?|utc|gmt)?$");
    private static final Pattern WEEKDAY = Pattern.compile("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.] ?(\\d{1,2})[-/.] ?(\\d{1,2})\\.?");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4}|\\d\\d)\\.?");

    /** Epoch milliseconds as .NET writes them in JSON. The offset says only where the writer was. */
    private static final Pattern DOT_NET = Pattern.compile("\\\\?/Date\\((-?\\d{1,14})(?:[+-]\\d{4})?\\)\\\\?/");

    private static final Pattern DAY_NAME = Pattern.compile(
            "(?<day>\\d{1,2})(?:st|nd|rd|th|\\.)?[- ](?<month>[a-z]{3,9})\\.?,?[- ](?<year>\\d{4}|\\d\\d)");
    private static final Pattern NAME_DAY =
            Pattern.compile("(?<month>[a-z]{3,9})\\.?[- ](?<day>\\d{1,2})(?:st|nd|rd|th)?,?[- ](?<year>\\d{4}|\\d\\d)");
    private static final Pattern YEAR_NAME =
            Pattern.compile("(?<year>\\d{4})[- /](?<month>[a-z]{3,9})\\.?[- /](?<day>\\d{1,2})");

    /** A clock with dots after a date, as Oracle and Db2 write it. */
    private static final Pattern DOTTED_CLOCK =
            Pattern.compile("(?<=\\d)[ -](\\d{1,2})\\.(\\d\\d)\\.(\\d\\d)(?=$|[. ])");

    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final int MONTHS = 12;
    private static final int LONGEST = 80;

    private static final Pattern PLAIN_ISO = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d(:\\d\\d)?");

    /**
     * A time as it was written, or a plain number.
     *
     * @param seconds from midnight, or from 1970
     * @param local on a timestamp that names no zone: what the clock showed
     */
    record Moment(Axis axis, BigDecimal seconds, @Nullable LocalDateTime local) {}

    private final boolean dayFirst;
    private final ZoneId zone;

    private TimeStyle(boolean dayFirst, ZoneId zone) {
        this.dayFirst = dayFirst;
        this.zone = zone;
    }

    /** Finds the order of day and month from the dates that can be read in one way only. */
    static TimeStyle of(Sheet sheet, List<Column> columns, TableOptions options) {
        if (options.dateOrder != null) {
            return new TimeStyle(options.dateOrder == TableOptions.DateOrder.DMY, options.zone);
        }
        boolean dayFirst = false;
        boolean monthFirst = false;
        String doubt = null;
        for (Sheet.Row row : sheet.rows) {
            for (Column column : columns) {
                String cell = column.cell(row);
                if (cell.indexOf('/') < 0
                        && (cell.lastIndexOf('-') == cell.indexOf('-') || cell.indexOf('-') == 4)
                        && cell.lastIndexOf('.') == cell.indexOf('.')) {
                    continue;
                }
                Matcher date = YEAR_LAST.matcher(normal(cell));
                if (date.lookingAt()) {
                    int first = Integer.parseInt(date.group(1));
                    int second = Integer.parseInt(date.group(3));
                    // Nobody writes the month first with dots.
                    dayFirst |=
                            second <= MONTHS && (first > MONTHS || date.group(2).equals("."));
                    monthFirst |= second > MONTHS && first <= MONTHS;
                    doubt = doubt == null && first != second ? sheet.where(row) + ": '" + cell + "'" : doubt;
                }
            }
        }
        if (dayFirst == monthFirst && doubt != null) {
            throw new UserError(doubt
                    + " may have the day or the month first; settle it with --date-order dmy or --date-order mdy");
        }
        return new TimeStyle(dayFirst, options.zone);
    }

    /** Returns the cell's time, or null if it is none. */
    @Nullable
    Moment parse(String cell) {
        Matcher dotNet = cell.endsWith("/") ? DOT_NET.matcher(cell) : null;
        if (dotNet != null && dotNet.matches()) {
            return new Moment(Axis.TIMESTAMP, BigDecimal.valueOf(Long.parseLong(dotNet.group(1)), 3), null);
        }
        try {
            return PLAIN_ISO.matcher(cell).matches()
                    ? parsePlain(cell)
                    : parseAny(DOTTED_CLOCK
                            .matcher(normal(ZoneNames.withOffset(cell)))
                            .replaceFirst(" $1:$2:$3"));
        } catch (DateTimeException notATime) {
            return null;
        }
    }

    /** Returns whether a cell that is a timestamp has no time of day. */
    static boolean isOnlyADate(String cell) {
        return cell.indexOf(':') < 0
                && !CLOCK.matcher(normal(cell)).find()
                && !DOTTED_CLOCK.matcher(cell).find();
    }

    /** Returns the moment at which the clocks of the tables' zone show a time; the first, if they show it twice. */
    Moment at(LocalDateTime local) {
        return new Moment(Axis.TIMESTAMP, seconds(local.atZone(zone)), local);
    }

    static BigDecimal seconds(ZonedDateTime time) {
        BigDecimal whole = BigDecimal.valueOf(time.toEpochSecond());
        return time.getNano() == 0 ? whole : whole.add(BigDecimal.valueOf(time.getNano(), 9));
    }

    static Duration duration(BigDecimal seconds) {
        return Duration.ofNanos(seconds.movePointRight(9).longValue());
    }

    private Moment parsePlain(String cell) {
        IntUnaryOperator twoDigits = at -> at < cell.length() ? Integer.parseInt(cell, at, at + 2, 10) : 0;
        return at(LocalDate.of(Integer.parseInt(cell, 0, 4, 10), twoDigits.applyAsInt(5), twoDigits.applyAsInt(8))
                .atTime(0, twoDigits.applyAsInt(14), twoDigits.applyAsInt(17))
                .plusHours(twoDigits.applyAsInt(11)));
    }

    private @Nullable Moment parseAny(String text) {
        Matcher clock = CLOCK.matcher(text);
        boolean timed = clock.find();
        Duration time = timed ? sinceMidnight(clock) : Duration.ZERO;
        String dateText = timed ? text.substring(0, clock.start()) : text;
        String offset = timed ? clock.group("zone") : null;
        if (timed && dateText.isEmpty()) {
            return offset != null ? null : new Moment(Axis.TIME_OF_DAY, BigDecimal.valueOf(time.toNanos(), 9), null);
        }
        LocalDateTime local = date(dateText).atStartOfDay().plus(time);
        return offset == null
                ? at(local)
                : new Moment(Axis.TIMESTAMP, seconds(local.atZone(ZoneId.of(offset.toUpperCase(Locale.ROOT)))), null);
    }

    private static String normal(String cell) {
        return cell.length() > LONGEST
                ? ""
                : WEEKDAY.matcher(SPACES.matcher(cell).replaceAll(" ").toLowerCase(Locale.ROOT))
                        .replaceFirst("");
    }

    /** Timetables go on past 24 hours, to stay on the day on which a service began. */
    private static Duration sinceMidnight(Matcher clock) {
        int hour = number(clock.group("hour"));
        if (clock.group("half") != null) {
            if (hour > 12) {
                throw new DateTimeException("not a 12-hour time");
            }
            hour = hour % 12 + (clock.group("half").equals("p") ? 12 : 0);
        }
        String nanos = (requireNonNullElse(clock.group("fraction"), "") + "000000000").substring(0, 9);
        return Duration.ofHours(hour)
                .plusNanos(LocalTime.of(0, number(clock.group("minute")), number(clock.group("second")), number(nanos))
                        .toNanoOfDay());
    }

    private LocalDate date(String text) {
        Matcher date = YEAR_FIRST.matcher(text);
        if (date.matches()) {
            return LocalDate.of(number(date.group(1)), number(date.group(2)), number(date.group(3)));
        }
        if (date.usePattern(YEAR_LAST).matches()) {
            return LocalDate.of(
                    year(date.group(4)), number(date.group(dayFirst ? 3 : 1)), number(date.group(dayFirst ? 1 : 3)));
        }
        if (date.usePattern(DAY_NAME).matches()
                || date.usePattern(NAME_DAY).matches()
                || date.usePattern(YEAR_NAME).matches()) {
            for (Month month : Month.values()) {
                if (month.name().toLowerCase(Locale.ROOT).startsWith(date.group("month"))) {
                    return LocalDate.of(year(date.group("year")), month, number(date.group("day")));
                }
            }
        }
        throw new DateTimeException("not a date");
    }

    /** Two digits mean 1970 to 2069. */
    private static int year(String digits) {
        return digits.length() == 2 ? 1970 + (number(digits) + 30) % 100 : number(digits);
    }

    private static int number(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
