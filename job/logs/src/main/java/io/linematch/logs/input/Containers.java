package io.linematch.logs.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.events.UserError;
import io.linematch.matcher.text.Messages;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Takes a text file out of what it is packed in: gzip, bzip2, a zip of one file, or a workbook. The first bytes tell which. */
final class Containers {
    /** A workbook in a zip that was compressed again is as deep as anyone nests them. */
    private static final int DEEPEST = 3;

    private Containers() {}

    /** Returns the file itself, or a temporary one with its contents. */
    static Path unpack(Path file, String name, @Nullable String sheet, List<String> notes) throws IOException {
        Path path = file;
        for (int depth = 0; depth < DEEPEST; depth++) {
            byte[] start;
            try (InputStream in = Files.newInputStream(path)) {
                start = in.readNBytes(10);
            }
            String magic = HexFormat.of().formatHex(start);
            try {
                if (magic.startsWith("1f8b")) {
                    path = copy(new GZIPInputStream(Files.newInputStream(path)));
                } else if (magic.matches("425a683[1-9](314159265359|177245385090)")) {
                    path = copy(
                            new BZip2CompressorInputStream(new BufferedInputStream(Files.newInputStream(path)), true));
                } else if (magic.startsWith("504b0304") || magic.startsWith("504b0506")) {
                    try (ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1)) {
                        if (zip.getEntry("xl/workbook.xml") != null) {
                            return Workbook.toText(path, name, sheet, notes);
                        }
                        path = copy(zip.getInputStream(onlyFile(zip, name)));
                    }
                } else if (magic.startsWith("d0cf11e0")) {
                    throw new UserError(name + " is an old or password-protected workbook; save it as .xlsx or CSV");
                } else if (magic.matches("(efbbbf|fffe|feff)?(00|09|0a|0d|20)*7b.*")) {
                    // In a JSON object, a sheet is one of its lists.
                    return path;
                } else {
                    break;
                }
            } catch (IOException e) {
                throw new UserError(name + " cannot be unpacked, so it may be damaged or cut short", e);
            }
        }
        if (sheet != null) {
            notes.add(name + " is not a workbook, so it has no sheet " + Messages.quote(sheet));
        }
        return path;
    }

    /** Copies a stream to a temporary file, and closes it. */
    static Path copy(InputStream source) throws IOException {
        Path copy = temporaryFile();
        try (source;
                OutputStream out = Files.newOutputStream(copy)) {
            source.transferTo(out);
        }
        return copy;
    }

    /** Writes rows to a temporary file, one on each line, with tabs between the cells. */
    static Path asText(List<List<String>> rows) throws IOException {
        Path text = temporaryFile();
        try (CSVPrinter out = CSVFormat.DEFAULT
                .builder()
                .setDelimiter('\t')
                .setRecordSeparator('\n')
                .get()
                .print(text, UTF_8)) {
            for (List<String> row : rows) {
                out.printRecord(row.stream()
                        .map(cell -> cell.replaceAll("[\\r\\n]+", " "))
                        .toList());
            }
        }
        return text;
    }

    private static Path temporaryFile() throws IOException {
        Path file = Files.createTempFile("linematch", ".input");
        file.toFile().deleteOnExit();
        return file;
    }

    private static ZipEntry onlyFile(ZipFile zip, String name) {
        if (zip.getEntry("mimetype") != null) {
            throw new UserError(name + " is an OpenDocument file; save it as .xlsx or CSV");
        }
        List<? extends ZipEntry> files = zip.stream()
                .filter(entry -> !entry.isDirectory() && !entry.getName().matches("__MACOSX/.*|(.*/)?\\.DS_Store"))
                .toList();
        if (files.size() != 1) {
            throw new UserError(name + " holds " + files.size() + " files "
                    + files.stream().limit(10).map(ZipEntry::getName).toList() + "; unpack it, and name one");
        }
        return files.get(0);
    }
}
