package io.linematch.cli.result;

import io.linematch.cli.input.InputScan;
import io.linematch.matcher.spi.Resolution;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** A CSV file with a row for each request. */
final class RequestTable implements Closeable {
    private static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
    private static final String FORMULA_STARTS = "=+-@\t\r\n＝＋－＠";
    private static final Pattern PLAIN_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

    private final Writer out;
    private final StringBuilder row = new StringBuilder();

    RequestTable(Path file) throws IOException {
        out = Files.newBufferedWriter(file);
        FORMAT.printRecord(
                out,
                "line",
                "request",
                "server",
                "distance",
                "request_position",
                "server_position",
                "region",
                "moves",
                "status");
    }

    void write(String line, LineView.Request request, String status) {
        LineView.Server server = request.server;
        try {
            row.setLength(0);
            FORMAT.printRecord(
                    row,
                    text(line),
                    text(request.id),
                    server == null ? null : text(server.id()),
                    server == null ? null : number(request.distance),
                    number(request.position),
                    server == null ? null : number(server.position()),
                    request.region,
                    request.moves,
                    status);
            out.append(row);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Puts an apostrophe before what a spreadsheet would take for a formula. */
    private static String text(String cell) {
        char first = cell.isBlank() ? ' ' : cell.stripLeading().charAt(0);
        boolean formula = FORMULA_STARTS.indexOf(first) >= 0 || FORMULA_STARTS.indexOf(cell.charAt(0)) >= 0;
        return formula && !PLAIN_NUMBER.matcher(cell).matches() ? "'" + cell : cell;
    }

    private static String number(double value) {
        return value == Math.rint(value) && Math.abs(value) < Resolution.MAX_TICKS
                ? Long.toString((long) value)
                : InputScan.spell(value);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
