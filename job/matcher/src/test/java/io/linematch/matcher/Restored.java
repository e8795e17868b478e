package io.linematch.matcher;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Puts a line through a save. */
final class Restored {
    private Restored() {}

    static byte[] saved(LineMatcher line) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            line.save(bytes);
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static LineMatcher copyOf(LineMatcher line, Settings defaults) {
        try {
            return LineMatcher.restore(new ByteArrayInputStream(saved(line)), defaults, Limits.defaults());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns an event's changes, also those that stand though it is rejected. */
    static List<Change> changesOf(LineMatcher line, Event event) {
        try {
            return line.apply(event);
        } catch (RejectedEventException e) {
            return e.changes();
        }
    }
}
