package io.linematch.client.wire;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the small text files that options name. */
public final class OptionFiles {
    private OptionFiles() {}

    /** Returns a UTF-8 file's text, less any byte-order mark. */
    public static String read(String option, Path file) {
        try {
            String text = Files.readString(file);
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException(option + " " + file + " is not UTF-8; save it as that", e);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    option + " " + file + " cannot be read; check the path and its permissions", e);
        }
    }
}
