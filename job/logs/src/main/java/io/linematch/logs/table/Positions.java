package io.linematch.logs.table;

import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import io.linematch.events.route.Route;
import io.linematch.logs.input.Axis;
import io.linematch.matcher.RejectedEventException;
import java.math.BigDecimal;
import java.time.zone.ZoneOffsetTransition;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads where one table's rows are: numbers, chainage, times, or coordinates on a route. */
final class Positions {
    /** A marker, a plus, and how far past it: 12+345, or a reference post as in 012+0.345. */
    private static final Pattern CHAINAGE = Pattern.compile(
            "(?i)(?:(?:km|pk|k|ch|sta|rp|mp)\\.? ?)?(-?)(\\d{1,9})(?:km?)? ?\\+ ?(\\d{1,4})(?:[.,](\\d{1,12}))?");

    /** A number with a unit, or after a marker's letters: 13.5 km, km 13.5, MP 14.2, or a realigned postmile such as R14.2. */
    private static final Pattern LABELLED = Pattern.compile(
            "(?i)(?:(?<marker>km|pk|mp|mm|rp|pm)\\.? ?|(?<letter>(?-i:[CDGHLMNRST])))?(?<number>-?\\d[\\d.,' ]*?)(?: ?(?<unit>km|mi|miles?|m|ft))?");

    final Axis axis;

    /** The unit that the cells name, or nothing. */
    String unit = "";

    private final boolean servers;
    private final TableOptions.TimeNumbers numbers;
    private final Notes notes;
    private final Cells cells;
    private final Columns columns;
    private final TableOptions options;
    private final @Nullable Function<String, Route> routes;

    Positions(
            Cells cells,
            Columns columns,
            TableOptions options,
            boolean servers,
            @Nullable Function<String, Route> routes,
            Notes notes) {
        this.servers = servers;
        this.notes = notes;
        this.cells = cells;
        this.columns = columns;
        this.options = options;
        this.routes = columns.latitude().exists() ? routes : null;
        Column column = columns.position();
        Axis written = cells.commonestAxis(column);
        TableOptions.TimeNumbers asked = requireNonNullElse(options.timeNumbers, TableOptions.TimeNumbers.PLAIN);
        boolean clocks = NumberedTimes.lookLikeClocks(cells.sheet.sample(column));
        // The flag may be meant for the times alone, and 120 to 950 are kilometres as often as hours and minutes.
        boolean areTimes = written == Axis.NUMBER
                && !options.simulated
                && NumberedTimes.fit(cells, column, asked)
                && (asked != TableOptions.TimeNumbers.HHMM
                        || cells.sheet.sample(column).stream().allMatch(cell -> cell.length() == 4)
                        || (!servers && !columns.time().exists()));
        numbers = areTimes ? asked : TableOptions.TimeNumbers.PLAIN;
        axis = !areTimes ? written : asked == TableOptions.TimeNumbers.HHMM ? Axis.TIME_OF_DAY : Axis.TIMESTAMP;
        String where = cells.sheet.file.name() + ": column '" + column.name + "' ";
        if (clocks && options.timeNumbers == null) {
            notes.once(
                    "clocks", where + "is read as plain numbers; if it is hours and minutes, pass --time-numbers hhmm");
        }
        if (column.hasRanges) {
            notes.once("ranges", where + "has ranges of time, and each stands for its start");
        }
    }

    private BigDecimal measure(Sheet.Row row, Column column) {
        TimeStyle.Moment moment = numbers == TableOptions.TimeNumbers.PLAIN
                ? cells.measure(row, column, axis)
                : NumberedTimes.read(cells.measure(row, column, Axis.NUMBER).seconds(), numbers, cells.times);
        if (moment == null) {
            throw Cells.invalid(row, column, "does not fit " + numbers.description + "; correct it");
        }
        ZoneOffsetTransition change =
                moment.local() == null ? null : options.zone.getRules().getTransition(moment.local());
        if (change == null) {
            return moment.seconds();
        }
        RejectedEventException fault = Cells.invalid(
                row,
                column,
                (change.isGap() ? "does not exist" : "comes twice") + " in " + options.zone
                        + " because of a clock change; "
                        + (change.isGap()
                                ? "correct it"
                                : "write it with its offset, "
                                        + change.getOffsetBefore().getId() + " for the first or "
                                        + change.getOffsetAfter().getId() + " for the second"));
        // Without two slots that are real, others would be matched wrongly.
        throw servers && change.isOverlap() ? new UserError(cells.sheet.where(row) + ": " + fault.getMessage()) : fault;
    }

    double of(Sheet.Row row, String line) {
        return routes == null
                ? in(row, columns.position())
                : routes.apply(line)
                        .locate(degrees(row, columns.latitude()), degrees(row, columns.longitude()))
                        .position();
    }

    /** Reads a column that is spelled like the positions. */
    double in(Sheet.Row row, Column column) {
        String cell = cells.text(row, column);
        Matcher labelled = axis == Axis.NUMBER && hasLabel(cell) ? LABELLED.matcher(cell) : null;
        BigDecimal number =
                labelled != null && labelled.matches() ? cells.numbers.parse(labelled.group("number")) : null;
        if (labelled != null && number != null) {
            noteLabel(row, labelled);
            return number.doubleValue();
        }
        Matcher chainage = axis == Axis.NUMBER && cell.indexOf('+') > 0 ? CHAINAGE.matcher(cell) : null;
        return (chainage != null && chainage.matches() ? chainage(row, chainage) : measure(row, column)).doubleValue();
    }

    /** Returns a cell without any unit or marker. */
    static String unlabelled(String cell) {
        Matcher labelled = hasLabel(cell) ? LABELLED.matcher(cell) : null;
        return labelled != null && labelled.matches() ? labelled.group("number") : cell;
    }

    private static boolean hasLabel(String cell) {
        return !cell.isEmpty()
                && (Character.isLetter(cell.charAt(0)) || Character.isLetter(cell.charAt(cell.length() - 1)));
    }

    private void noteLabel(Sheet.Row row, Matcher cell) {
        String named = requireNonNullElse(cell.group("unit"), "km".equalsIgnoreCase(cell.group("marker")) ? "km" : "")
                .toLowerCase(Locale.ROOT)
                .replaceFirst("miles?", "mi");
        if (!named.isEmpty() && !unit.isEmpty() && !named.equals(unit)) {
            throw Cells.invalid(
                    row,
                    columns.position(),
                    "is in " + named + ", but an earlier row is in " + unit + "; use one unit");
        }
        unit = named.isEmpty() ? unit : named;
        if (cell.group("letter") != null) {
            notes.once(
                    "letter",
                    cells.sheet.where(row) + ": " + Cells.describe(row, columns.position()) + " is read as "
                            + cell.group("number")
                            + ", without its letter; if that marks a realigned stretch with its own count, correct such rows");
        }
    }

    private double degrees(Sheet.Row row, Column column) {
        return cells.measure(row, column, Axis.NUMBER).seconds().doubleValue();
    }

    private BigDecimal chainage(Sheet.Row row, Matcher parts) {
        BigDecimal marker = new BigDecimal(parts.group(2));
        BigDecimal past = new BigDecimal(parts.group(3) + "." + requireNonNullElse(parts.group(4), "0"));
        BigDecimal position = switch (options.chainage != null ? options.chainage : kindOf(row, parts)) {
            case THOUSANDTHS -> marker.add(past.movePointLeft(3));
            case STATION -> marker.movePointRight(2).add(past);
            case OFFSET -> marker.add(past);
        };
        return parts.group(1).isEmpty() ? position : position.negate();
    }

    private TableOptions.Chainage kindOf(Sheet.Row row, Matcher parts) {
        int digits = parts.group(3).length();
        if (digits == 3) {
            return TableOptions.Chainage.THOUSANDTHS;
        }
        if (digits == 1 && (parts.group(4) != null || parts.group(3).equals("0"))) {
            return TableOptions.Chainage.OFFSET;
        }
        throw new UserError(
                cells.sheet.where(row) + ": " + Cells.describe(row, columns.position())
                        + " is ambiguous; settle it with --chainage thousandths (12+34 is 12.034), station (1234) or offset (46)");
    }
}
