package io.linematch.logs.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import io.linematch.matcher.RejectedEventException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A text file and its encoding.
 *
 * @param name what the user called it
 * @param damaged whether some of its bytes do not fit the encoding
 */
public record TextFile(String name, Path path, Charset charset, boolean damaged, List<String> notes) {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final char REPLACEMENT = '\uFFFD';
    private static final int BUFFER = 1 << 16;
    private static final int SNIFFED_BYTES = 512;

    /** Opens a file, or standard input for "-", unpacks it, and finds its encoding unless one is given. */
    public static TextFile open(Path given, @Nullable Charset encoding, @Nullable String sheet) throws IOException {
        String name = given.toString();
        if (Files.isDirectory(given)) {
            throw new UserError(name + " is a folder; name a file");
        }
        // An input is read several times, so a pipe is copied.
        Path whole = name.equals("-")
                ? Containers.copy(System.in)
                : Files.isRegularFile(given) ? given : Containers.copy(Files.newInputStream(given));
        List<String> notes = new ArrayList<>();
        Path path = Containers.unpack(whole, name, sheet, notes);
        byte[] start;
        try (InputStream in = Files.newInputStream(path)) {
            start = in.readNBytes(SNIFFED_BYTES);
        }
        String magic = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));

        Charset known = magic.startsWith("efbbbf") ? UTF_8 : wideCharset(magic, start);
        Charset charset = known != null ? known : requireNonNullElse(encoding, UTF_8);
        boolean damaged = false;
        boolean soundBeyondAscii = false;
        try (Reader reader = new InputStreamReader(Files.newInputStream(path), charset)) {
            char[] chars = new char[BUFFER];
            for (int count = reader.read(chars); count > 0; count = reader.read(chars)) {
                for (int i = 0; i < count; i++) {
                    damaged |= chars[i] == REPLACEMENT;
                    soundBeyondAscii |= chars[i] > 127 && chars[i] != REPLACEMENT;
                }
            }
        }
        if (damaged && !soundBeyondAscii && known == null && encoding == null && !isValid(path)) {
            notes.add(name + " is not UTF-8, so it is read as Windows-1252; if it is not that, pass --encoding");
            return new TextFile(name, path, WINDOWS_1252, false, notes);
        }
        return new TextFile(name, path, charset, damaged && !(charset.equals(UTF_8) && isValid(path)), notes);
    }

    /** Tells broken UTF-8 from a file that really holds replacement characters. */
    private static boolean isValid(Path path) throws IOException {
        try (Reader strict = Files.newBufferedReader(path)) {
            strict.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    private static @Nullable Charset wideCharset(String magic, byte[] start) {
        if (magic.equals("fffe0000") || magic.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        int[] zeros = new int[2];
        for (int i = 0; i < start.length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }
        if (magic.startsWith("fffe") || (zeros[1] > start.length / 4 && zeros[0] < zeros[1] / 4 + 1)) {
            return StandardCharsets.UTF_16LE;
        }
        return magic.startsWith("feff") || (zeros[0] > start.length / 4 && zeros[1] < zeros[0] / 4 + 1)
                ? StandardCharsets.UTF_16BE
                : null;
    }

    /** Returns a reader that starts after any byte-order mark. */
    public BufferedReader reader() throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(Files.newInputStream(path), charset), BUFFER);
        reader.mark(1);
        if (reader.read() != '\uFEFF') {
            reader.reset();
        }
        return reader;
    }

    /** Stops at a cell from a workbook that has a formula but no value. */
    public void checkHasValue(String cell) {
        Workbook.checkHasValue(name, cell);
    }

    /** Refuses text from this file in which bytes were lost to the encoding. */
    public void checkIntact(String text) {

        if (damaged && text.indexOf(REPLACEMENT) >= 0) {
            throw new RejectedEventException(
                    "malformed", "some of its bytes are not " + charset + "; correct them, or pass --encoding");
        }
    }
}
