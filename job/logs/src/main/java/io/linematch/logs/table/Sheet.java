package io.linematch.logs.table;

import io.linematch.events.UserError;
import io.linematch.logs.input.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table as a person saved it. The delimiter and the header are found by looking for a column that must be there. */
final class Sheet {
    /**
     * One row that is not empty.
     *
     * @param number the line of the file on which it starts
     * @param cells none if its quotes do not pair up
     */
    record Row(long number, String text, List<String> cells) {
        String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }

        boolean isTotal() {
            for (String cell : cells) {
                if (!cell.isEmpty()) {
                    return Character.isLetter(cell.charAt(0))
                            && TOTAL.matcher(cell).matches();
                }
            }
            return false;
        }

        int width() {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).isEmpty()) {
                width--;
            }
            return width;
        }
    }

    /** The tab is first so that a table of one column is not split at its decimal commas. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');

    private static final Pattern TOTAL = Pattern.compile("(?iu)((grand |sub)?totals?|sum|summe|gesamt|somme):?");

    private static final int ROWS_SEARCHED = 50;
    private static final int CELLS_SAMPLED = 1000;

    private static final Pattern IGNORED_IN_NAMES = Pattern.compile("[\\s\\p{Z}_-]");

    final TextFile file;
    final char delimiter;
    final Row header;
    final List<Row> rows;

    /** Rows that sum up others, and are not among them. */
    final List<Row> totals;

    private Sheet(TextFile file, char delimiter, Row header, List<Row> rows) {
        this.file = file;
        this.delimiter = delimiter;
        this.header = header;
        this.rows = rows.stream().filter(row -> !row.isTotal()).toList();
        totals = rows.stream().filter(Row::isTotal).toList();
    }

    /** Reads a table, whose header should have one of these columns. */
    static Sheet read(TextFile file, List<String> keyColumns) throws IOException {
        StringWriter whole = new StringWriter();
        try (Reader reader = file.reader()) {
            reader.transferTo(whole);
        }
        String text = whole.toString().replace("\r\n", "\n").replace('\r', '\n');
        Sheet best = null;
        for (char delimiter : DELIMITERS) {
            for (Row row : CsvRows.parse(text, delimiter, ROWS_SEARCHED)) {
                Sheet candidate = new Sheet(file, delimiter, row, List.of());
                if (best == null || candidate.fit(keyColumns) > best.fit(keyColumns)) {
                    best = candidate;
                }
            }
        }
        if (best == null) {
            throw new UserError(file.name() + " is empty; it needs a header and a row for each entry");
        }
        Row header = best.header;
        List<Row> rows = CsvRows.parse(text, best.delimiter, Integer.MAX_VALUE).stream()
                .filter(row -> row.number > header.number && !row.cells.equals(header.cells))
                .toList();
        return new Sheet(file, best.delimiter, header, rows);
    }

    /** How likely this is to be the header: above all by having a key column, then by its number of names. */
    private long fit(List<String> keyColumns) {
        long names = header.cells.stream()
                .filter(cell -> cell.chars().anyMatch(Character::isLetter))
                .count();
        return (keyColumns.stream().anyMatch(column -> matching(column).length > 0) ? Integer.MAX_VALUE : 0) + names;
    }

    /** Returns the column that a flag names, or else one that has a usual name and is not empty, or none. */
    Column column(@Nullable String given, String flag, String... usualNames) {
        return given != null
                ? required(given, flag)
                : Stream.of(usualNames)
                        .map(this::optional)
                        .filter(found -> found.exists()
                                && (rows.isEmpty()
                                        || rows.stream()
                                                .anyMatch(
                                                        row -> !found.cell(row).isEmpty())))
                        .findFirst()
                        .orElse(Column.NONE);
    }

    /** Returns a column, or several joined by plus signs unless one has that very name. */
    Column required(String name, String flag) {
        Column found = optional(name);
        if (!found.exists() && name.indexOf('+') > 0) {
            return Stream.of(name.split("\\+", -1))
                    .map(part -> required(part, flag))
                    .reduce(Column.NONE, Column::plus);
        }
        if (!found.exists()) {
            throw new UserError(file.name() + " has no column '" + name + "'; name one with " + flag
                    + ". Its columns are: " + String.join(", ", header.cells));
        }
        return found;
    }

    /** Letter case, spaces, hyphens and underscores matter only to settle a tie. */
    Column optional(String name) {
        int[] found = matching(name);
        int[] exact =
                Arrays.stream(found).filter(i -> header.cell(i).equals(name)).toArray();
        if (found.length > 1 && exact.length != 1) {
            throw new UserError(
                    file.name() + " has " + found.length + " columns called '" + name + "'; rename all but one");
        }
        return found.length == 0 ? Column.NONE : at(found.length == 1 ? found[0] : exact[0]);
    }

    int count(String name) {
        return matching(name).length;
    }

    Column at(int place) {
        return new Column(header.cell(place), List.of(place));
    }

    /** Returns a column's first cells that have a value. */
    List<String> sample(Column column) {
        return !column.exists()
                ? List.of()
                : rows.stream()
                        .filter(row -> !column.isMissingIn(row))
                        .limit(CELLS_SAMPLED)
                        .map(column::cell)
                        .toList();
    }

    String where(Row row) {
        return file.name() + " row " + row.number;
    }

    private int[] matching(String column) {
        String wanted = normal(column);
        return IntStream.range(0, header.cells.size())
                .filter(i -> normal(header.cell(i)).equals(wanted))
                .toArray();
    }

    static String normal(String name) {
        return IGNORED_IN_NAMES
                .matcher(Normalizer.normalize(name, Normalizer.Form.NFC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }
}
