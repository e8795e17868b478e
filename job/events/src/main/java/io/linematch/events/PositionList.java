package io.linematch.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The value of a flag such as {@code --turns}: numbers with commas between, or a table with a column {@code position}. */
final class PositionList {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern PADDING =
            Pattern.compile("^[\\s\\p{Z}\\u200B\\uFEFF]+|[\\s\\p{Z}\\u200B\\uFEFF\\u001A]+$");

    private PositionList() {}

    static boolean isList(String value) {
        return Stream.of(value.split(",", -1)).map(String::strip).allMatch(NUMBER.asMatchPredicate());
    }

    static List<Double> of(String flag, String value) {
        if (isList(value)) {
            return Stream.of(value.split(",", -1))
                    .map(String::strip)
                    .map(Double::valueOf)
                    .toList();
        }
        try {
            String text = decode(Files.readAllBytes(Path.of(value)));
            // The tab is first, so that a table of one column is not split at its decimal commas.
            for (char delimiter : new char[] {'\t', ';', ',', '|'}) {
                List<Double> positions = column(text, delimiter, flag + " " + value);
                if (!positions.isEmpty()) {
                    return positions;
                }
            }
        } catch (IOException | UncheckedIOException | java.nio.file.InvalidPathException e) {
            throw new IllegalArgumentException(
                    flag + " " + Messages.quote(value)
                            + " is neither a list such as 0,10,20 nor a CSV file that can be read",
                    e);
        }
        throw new IllegalArgumentException(
                flag + " " + value + " has no column 'position' with any rows; save it as CSV with that header");
    }

    /** Only digits matter here, so any encoding but UTF-16 can be read as UTF-8. */
    private static String decode(byte[] bytes) {
        boolean little = bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[1] == 0);
        boolean big = bytes.length > 1 && (bytes[0] == (byte) 0xFE || bytes[0] == 0);
        return new String(
                        bytes,
                        little
                                ? java.nio.charset.StandardCharsets.UTF_16LE
                                : big ? java.nio.charset.StandardCharsets.UTF_16BE : UTF_8)
                .replace("\uFEFF", "");
    }

    private static List<Double> column(String text, char delimiter, String source) throws IOException {
        List<Double> positions = new ArrayList<>();
        int column = -1;
        int width = 0;
        try (CSVParser rows = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setTrailingData(true)
                .setLenientEof(true)
                .get()
                .parse(new StringReader(text))) {
            for (CSVRecord row : rows) {
                List<String> cells = row.stream()
                        .map(cell -> PADDING.matcher(cell).replaceAll("").toLowerCase(Locale.ROOT))
                        .toList();
                if (cells.contains("position") && cells.contains("line")) {
                    throw new IllegalArgumentException(
                            source
                                    + " has a column 'line', but here every line gets these places; leave it out, and give each line its own in its open");
                } else if (cells.contains("position")) {
                    column = cells.indexOf("position");
                    width = cells.size();
                } else if (column >= 0 && !cells.stream().allMatch(String::isEmpty)) {
                    boolean fits =
                            column < cells.size() && cells.stream().skip(width).allMatch(String::isEmpty);
                    positions.add(number(
                            fits ? cells.get(column) : String.join(String.valueOf(delimiter), cells),
                            fits && delimiter != ',',
                            source + " row " + row.getRecordNumber()));
                }
            }
        }
        return positions;
    }

    /** A comma before three digits could also set thousands apart. */
    private static double number(String cell, boolean mayHaveDecimalComma, String where) {
        String plain = (mayHaveDecimalComma && !cell.matches("-?[1-9]\\d{0,2},\\d{3}") ? cell.replace(',', '.') : cell)
                .replace('−', '-');
        if (!NUMBER.matcher(plain).matches()) {
            throw new IllegalArgumentException(
                    where + ": position " + Messages.quote(cell) + " is not a plain number; write it like 12.5");
        }
        return Double.parseDouble(plain);
    }
}
