package io.linematch.logs.table;

import io.linematch.logs.input.Serials;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One column of a table, or several that spell one time between them. */
final class Column {
    /** A column that the table does not have; all its cells are empty. */
    static final Column NONE = new Column("", List.of());

    /** How R, pandas, SQL and spreadsheets write that there is no value. */
    private static final Set<String> NO_VALUE = Set.of("", "na", "n/a", "#n/a", "<na>", "null", "nat", "nan", "none");

    private static final Pattern WHOLE = Pattern.compile("(\\d{1,4})(?:\\.0+)?");
    private static final Pattern SERIAL = Pattern.compile("\\d{5}(\\.0+)?");
    private static final Pattern FRACTION_OF_DAY = Pattern.compile("0\\.\\d+");
    private static final Pattern MIDNIGHT = Pattern.compile("[T ]0?0:00(:00(\\.0+)?)?$| 12:00(:00)? ?(?i:am)$");

    private static final Pattern RANGE = Pattern.compile(
            "(?i)(?<start>(?<date>.*\\S[ T])?(?<from>\\d{1,2}:\\d\\d)(?::\\d\\d)?(?: ?[ap]m)?)(?<dash> ?[-–—] ?| to )(?<until>\\d{1,2}:\\d\\d)(?::\\d\\d)?(?: ?[ap]m)?");

    final String name;
    private final List<Integer> places;

    /** Whether a cell is a range of times, which stands for its start. */
    final boolean hasRanges;

    Column(String name, List<Integer> places) {
        this(name, places, false);
    }

    private Column(String name, List<Integer> places, boolean hasRanges) {
        this.hasRanges = hasRanges;
        this.name = name;
        this.places = places;
    }

    boolean exists() {
        return !places.isEmpty();
    }

    boolean includes(int place) {
        return places.contains(place);
    }

    boolean overlaps(Column other) {
        return !Collections.disjoint(places, other.places);
    }

    /** Returns this column followed by another. */
    Column plus(Column next) {
        return !exists()
                ? next
                : !next.exists()
                        ? this
                        : new Column(
                                name + "+" + next.name,
                                Stream.concat(places.stream(), next.places.stream())
                                        .toList());
    }

    boolean isMissingIn(Sheet.Row row) {
        return isNoValue(cell(row));
    }

    /**
     * Returns this column, with cells such as 09:00-10:00 read as their starts if they are ranges. They could be times
     * with an offset, but a zone has two of those at most, and they do not follow the time of day.
     */
    Column withRangesIn(List<String> sample) {
        List<Matcher> ranges =
                sample.stream().map(RANGE::matcher).filter(Matcher::matches).toList();
        boolean mayBeOffsets =
                ranges.stream().map(range -> range.group("until")).distinct().count() <= 2
                        && ranges.stream()
                                .allMatch(range -> range.group("date") != null
                                        && range.group("dash").equals("-")
                                        && range.group("until").matches("(0\\d|1[0-2]):[03]0"));
        boolean endAfterStart = ranges.stream()
                .allMatch(range -> range.group("from").compareTo(range.group("until")) < 0
                        && !range.group().matches(".*\\d[Tt]\\d.*"));
        return ranges.isEmpty() || (mayBeOffsets && !endAfterStart) ? this : new Column(name, places, true);
    }

    /** Returns a row's cell. Parts are joined into one time, which is missing if the last part is. */
    String cell(Sheet.Row row) {
        Matcher range = hasRanges ? RANGE.matcher(whole(row)) : null;
        return range != null && range.matches() ? range.group("start") : whole(row);
    }

    private String whole(Sheet.Row row) {
        if (places.size() < 2) {
            return places.isEmpty() ? "" : row.cell(places.get(0));
        }
        List<String> parts = places.stream().map(row::cell).toList();
        if (isNoValue(parts.get(parts.size() - 1))) {
            return "";
        }
        int dateParts = dateParts(parts);
        return (date(parts.subList(0, dateParts)) + " " + clock(parts.subList(dateParts, parts.size()))).strip();
    }

    private static boolean isNoValue(String cell) {
        return cell.length() <= 4 && NO_VALUE.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** The date is three parts if the first or the third is a year, none if the first is an hour, and else one. */
    private static int dateParts(List<String> parts) {
        if (!WHOLE.matcher(parts.get(0)).matches()) {
            return 1;
        }
        return parts.size() >= 3
                        && (wholeNumber(parts.get(0)).length() == 4
                                || wholeNumber(parts.get(2)).length() == 4)
                ? 3
                : 0;
    }

    private static String date(List<String> parts) {
        if (parts.size() == 1) {
            return SERIAL.matcher(parts.get(0)).matches()
                    ? Serials.timeOf(Double.parseDouble(parts.get(0)))
                            .toLocalDate()
                            .toString()
                    : MIDNIGHT.matcher(parts.get(0)).replaceFirst("");
        }
        List<String> numbers = parts.stream().map(Column::wholeNumber).toList();
        boolean namedMonth = parts.size() == 3 && !WHOLE.matcher(parts.get(1)).matches();
        return namedMonth && numbers.get(0).length() == 4
                ? numbers.get(2) + " " + numbers.get(1) + " " + numbers.get(0)
                : String.join(namedMonth ? " " : "-", numbers);
    }

    private static String clock(List<String> parts) {
        if (parts.size() == 1 && FRACTION_OF_DAY.matcher(parts.get(0)).matches()) {
            return Serials.timeOf(Double.parseDouble(parts.get(0)))
                    .toLocalTime()
                    .toString();
        }
        if (parts.isEmpty() || !parts.stream().allMatch(WHOLE.asMatchPredicate())) {
            return String.join(" ", parts);
        }
        String first = wholeNumber(parts.get(0));
        if (parts.size() == 1) {
            // One number is an hour, or an hour and a minute as in 0830.
            return first.length() > 2
                    ? first.substring(0, first.length() - 2) + ":" + first.substring(first.length() - 2)
                    : first + ":00";
        }
        return parts.stream()
                .map(Column::wholeNumber)
                .map(part -> part.length() < 2 ? "0" + part : part)
                .collect(Collectors.joining(":"));
    }

    private static String wholeNumber(String part) {
        Matcher number = WHOLE.matcher(part);
        return number.matches() ? number.group(1) : part;
    }
}
