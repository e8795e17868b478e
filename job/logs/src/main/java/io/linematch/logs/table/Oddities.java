package io.linematch.logs.table;

import io.linematch.events.ShellWords;
import io.linematch.logs.input.Axis;
import io.linematch.matcher.text.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notes on what in a table may not be what its owner meant. None stops the run. */
final class Oddities {
    private static final Pattern DURATION = Pattern.compile(".*(duration|dwell|elapsed|dauer|durée).*");
    private static final Pattern SIDE =
            Pattern.compile("dir|side|bound|.*(direction|carriageway|richtung|richting|traveldir).*");
    private static final Pattern KIND =
            Pattern.compile("(vehicle|veh|truck|unit|crew|service)?(type|class|kind)|vehicle|equipment|skill|need");
    private static final Pattern ARRIVAL = Pattern.compile(".*(response|onscene|arrived).*");
    private static final Pattern PRIORITY = Pattern.compile(".*(priority|urgency|severity).*");
    private static final Pattern END =
            Pattern.compile("to|until|.*(end|stop|finish|clear|clos|depart|releas|disconnect).*");

    private static final Pattern PARTY = Pattern.compile(
            "(number|num|no)?(of)?(seats|party|partysize|people|persons|guests|covers|pax|quantity|qty|places|groupsize)");

    /** A request is far out beyond this many times the servers' own spread. */
    private static final int FAR = 10;

    private Oddities() {}

    static List<String> of(Cells cells, Columns columns, boolean servers, IntPredicate used, boolean simulated) {
        Sheet sheet = cells.sheet;
        List<String> notes = new ArrayList<>();
        if (sheet.rows.isEmpty()) {
            notes.add(sheet.file.name() + " has a header but no rows");
        }
        sheet.rows.stream()
                .filter(row -> swallowedRows(sheet, row) > 0)
                .findFirst()
                .ifPresent(row -> notes.add(
                        sheet.where(row) + ": a quoted cell runs on over what look like " + swallowedRows(sheet, row)
                                + " more rows, which are not read; if they are rows, close or double its quote"));

        if (!sheet.totals.isEmpty()) {
            notes.add(sheet.where(sheet.totals.get(0)) + " looks like a total of other rows, so it is left out"
                    + (sheet.totals.size() > 1 ? ", as are " + (sheet.totals.size() - 1) + " more" : "")
                    + "; if it is none, rename it");
        }
        Column end = columns.end().plus(columns.duration());
        List<Sheet.Row> endless = servers || simulated
                ? List.of()
                : sheet.rows.stream().filter(end::isMissingIn).toList();
        if (!endless.isEmpty() && endless.size() < sheet.rows.size()) {
            notes.add(sheet.where(endless.get(0)) + " has no " + end.name + ", unlike others; " + endless.size()
                    + " of " + sheet.rows.size() + " rows have none, and keep their servers for good");
        }
        Set<String> flags = new HashSet<>();
        for (int place = 0; place < sheet.header.cells().size(); place++) {
            String plain = used.test(place) ? null : forPositions(cells, columns, sheet.at(place), servers);
            if (plain != null) {
                notes.add(sheet.file.name() + ": column '" + sheet.header.cell(place) + "' is not used; " + plain);
                continue;
            }
            String forFleets = simulated && !used.test(place) ? forFleets(sheet, sheet.at(place), servers) : null;
            String advice = used.test(place)
                    ? null
                    : forFleets != null
                            ? forFleets
                            : servers
                                    ? forServers(cells, columns, sheet.at(place))
                                    : forRequests(cells, columns, sheet.at(place));
            if (advice != null
                    && flags.add(advice.substring(advice.indexOf("--")).split(" ", -1)[0])) {
                notes.add(sheet.file.name() + ": column '" + sheet.header.cell(place) + "' is not used; " + advice);
            }
        }
        return notes;
    }

    /** Points out codes for "unknown", such as 99999, that pass for positions. */
    static Optional<String> farRequests(@Nullable TableRows servers, TableRows requests) {
        DoubleSummaryStatistics range = (servers != null ? positions(servers) : middleOf(requests)).summaryStatistics();
        ToDoubleFunction<TableRows.Stay> beyond = stay -> Math.max(
                range.getMin() - stay.arrival().position(), stay.arrival().position() - range.getMax());
        double spread = range.getMax() - range.getMin();
        List<TableRows.Stay> far = requests.stays.stream()
                .filter(stay -> range.getCount() > 0
                        && beyond.applyAsDouble(stay) > FAR * spread
                        && (spread > 0
                                || (beyond.applyAsDouble(stay) > 0
                                        && isAllNines(stay.arrival().position()))))
                .toList();
        return far.stream()
                .max(Comparator.comparingDouble(beyond))
                .map(stay -> requests.sheet.where(stay.row()) + ": "
                        + (requests.columns.position().exists()
                                ? Cells.describe(stay.row(), requests.columns.position())
                                : "its position")
                        + (servers != null ? " lies far beyond all the servers" : " lies far beyond the other requests")
                        + (far.size() > 1 ? ", as do those of " + (far.size() - 1) + " more rows" : "")
                        + "; if that is a code for unknown, remove such rows, or they will swamp the distances");
    }

    /** Points out two lines whose names differ only in letter case, spaces, hyphens or underscores. */
    static Optional<String> linesSpelledAlike(@Nullable TableRows servers, TableRows requests) {
        Map<String, String> seen = new HashMap<>();
        for (String line : Stream.concat(
                        servers == null ? Stream.of() : servers.stays.stream(), requests.stays.stream())
                .map(TableRows.Stay::line)
                .distinct()
                .toList()) {
            String other = seen.putIfAbsent(Sheet.normal(line), line);
            if (other != null) {
                return Optional.of(Messages.quote(other) + " and " + Messages.quote(line)
                        + " are two lines; if they are one, spell them alike");
            }
        }
        return Optional.empty();
    }

    private static DoubleStream positions(TableRows table) {
        return table.stays.stream().mapToDouble(stay -> stay.arrival().position());
    }

    /** Leaves out the positions that are all nines, and then the outermost twentieth on each side. */
    private static DoubleStream middleOf(TableRows table) {
        double[] sorted = positions(table)
                .filter(position -> !isAllNines(position))
                .sorted()
                .toArray();
        return Arrays.stream(sorted, sorted.length / 20, sorted.length - sorted.length / 20);
    }

    private static boolean isAllNines(double position) {
        return Math.abs(position) >= 999 && Messages.spell(position).matches("-?9{3,}(\\.9+)?");
    }

    private static long swallowedRows(Sheet sheet, Sheet.Row row) {
        int delimiters = sheet.header.cells().size() - 1;
        return delimiters == 0 || row.text().indexOf('\n') < 0
                ? 0
                : row.cells().stream()
                        .flatMap(cell -> cell.lines().skip(1))
                        .filter(line ->
                                line.chars().filter(c -> c == sheet.delimiter).count() >= delimiters)
                        .count();
    }

    private static @Nullable String forPositions(Cells cells, Columns columns, Column column, boolean servers) {
        String name = Sheet.normal(column.name);
        if (!servers
                && PARTY.matcher(name).matches()
                && cells.sheet.sample(column).stream().anyMatch(cell -> cell.matches("[2-9]|\\d\\d+"))) {
            return "a request takes one place, however large its party";
        }
        boolean isDate = name.matches(".*(date|day).*") && cells.commonestAxis(column) == Axis.TIMESTAMP;
        return isDate
                        && cells.commonestAxis(columns.position()) == Axis.TIME_OF_DAY
                        && (servers || !columns.time().exists())
                ? "without it all the positions are on one day, so if it is theirs, pass "
                        + (servers ? "--server-position " : "--request-position ")
                        + ShellWords.quote(column.name + "+" + columns.position().name)
                : null;
    }

    private static @Nullable String forFleets(Sheet sheet, Column column, boolean servers) {
        String name = Sheet.normal(column.name);
        String word = ShellWords.quote(column.name);
        if (sheet.sample(column).isEmpty()) {
            return null;
        }
        if (SIDE.matcher(name).matches()) {
            return "if it is the carriageway, pass " + (servers ? "--server-direction " : "--request-direction ") + word
                    + ", --up, --down and --road divided";
        }
        if (KIND.matcher(name).matches()) {
            return servers
                    ? "if it says what a crew can do, pass --server-skills " + word
                    : "if it says which crews can do a call, pass --request-needs " + word;
        }
        return !servers && ARRIVAL.matcher(name).matches()
                ? "if it is the real response or time of arrival, pass --observed " + word
                : null;
    }

    private static @Nullable String forServers(Cells cells, Columns columns, Column column) {
        boolean mayBeClocks = Sheet.normal(column.name).matches("from|to|until|.*(start|end|shift).*")
                && NumberedTimes.fit(cells, column, TableOptions.TimeNumbers.HHMM);
        if ((cells.commonestAxis(column) == Axis.NUMBER && !mayBeClocks)
                || cells.commonestAxis(columns.position()) != Axis.NUMBER) {
            return null;
        }
        boolean isEnd = END.matcher(Sheet.normal(column.name)).matches();
        return (isEnd ? columns.end() : columns.time()).exists()
                ? null
                : "if it is when a shift " + (isEnd ? "ends, pass --server-end " : "starts, pass --server-time ")
                        + ShellWords.quote(column.name) + (mayBeClocks ? " and --time-numbers hhmm" : "");
    }

    private static @Nullable String forRequests(Cells cells, Columns columns, Column column) {
        String name = Sheet.normal(column.name);
        String word = ShellWords.quote(column.name);
        boolean ends = columns.end().exists() || columns.duration().exists();
        if (cells.sheet.sample(column).isEmpty()) {
            return null;
        }
        if (PRIORITY.matcher(name).matches()) {
            return columns.priority().exists()
                    ? null
                    : "to serve the higher numbers first, pass --request-priority " + word;
        }
        if (DURATION.matcher(name).matches()) {
            return ends
                    ? null
                    : "to release each request after that long, pass --request-duration " + word
                            + " and --duration-unit";
        }
        Axis axis = cells.commonestAxis(column);
        if (axis == Axis.NUMBER && !name.equals("date") && !name.equals("year")) {
            return null;
        }
        if (END.matcher(name).matches()) {
            return ends || !columns.time().exists() ? null : "if it is when a request ends, pass --request-end " + word;
        }
        if (!columns.time().exists()) {
            return "if it is when a request arrives, pass --request-time " + word + ", joining several columns with +";
        }
        return axis != Axis.TIME_OF_DAY && cells.commonestAxis(columns.time()) == Axis.TIME_OF_DAY
                ? "without a date the days overlap, so pass --request-time "
                        + ShellWords.quote(column.name + "+" + columns.time().name)
                : null;
    }
}
