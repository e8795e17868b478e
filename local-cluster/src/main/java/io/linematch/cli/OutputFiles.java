package io.linematch.cli;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.report.Report;
import io.linematch.analysis.result.SummaryFile;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.input.CsvFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sees that nothing of the user's is replaced in silence. */
final class OutputFiles {
    /** Writes a file at a path that it is given. */
    interface Content {
        void writeTo(Path file) throws IOException;
    }

    private OutputFiles() {}

    /** Writes a table that people go on to edit. A different one of that name is kept beside it, under a number. */
    static void writeTable(Path file, List<List<String>> rows, Terminal terminal) throws IOException {
        Files.createDirectories(requireNonNullElse(file.toAbsolutePath().getParent(), file));
        byte[] old = Files.isRegularFile(file) ? Files.readAllBytes(file) : null;
        if (old == null) {
            write(file, rows);
            return;
        }
        Path kept = Files.copy(file, unusedBeside(file));
        write(file, rows);
        if (Arrays.equals(old, Files.readAllBytes(file))) {
            Files.delete(kept);
        } else {
            terminal.note("note: " + file + " was there already, and is kept as " + kept);
        }
    }

    private static void write(Path file, List<List<String>> rows) throws IOException {
        try (CsvFile table = new CsvFile(file)) {
            rows.forEach(table::write);
        }
    }

    /** Writes a report, and says where it is. */
    static void writeReport(Path file, Content report, Terminal terminal) throws IOException {
        report.writeTo(file);
        terminal.say("Report:   " + file.toAbsolutePath().normalize());
    }

    /** Makes a folder for results, and says if those of an earlier run are about to go. */
    static Path prepareFolder(Path folder, Terminal terminal) throws IOException {
        if (Stream.of(SummaryFile.NAME, Report.FILE_NAME).map(folder::resolve).anyMatch(Files::exists)) {
            terminal.note("note: this replaces the earlier results in " + folder
                    + "; to keep results, give each run its own --out");
        }
        return Files.createDirectories(folder);
    }

    private static Path unusedBeside(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(
                        number -> file.resolveSibling(name.substring(0, dot) + ".old-" + number + name.substring(dot)))
                .filter(Files::notExists)
                .findFirst()
                .orElseThrow();
    }
}
