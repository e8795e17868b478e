package io.linematch.logs.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.events.Rejections;
import io.linematch.events.Translation;
import io.linematch.matcher.RejectedEventException;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Rejection;
import org.jspecify.annotations.Nullable;

/** One row of a file: an event, or the reason why it is none. */
public final class InputRecord {
    private final String file;
    private final long row;
    private final String text;
    private final @Nullable LineEvent event;
    private final double clock;
    private double observed = Double.NaN;
    private final @Nullable RejectedEventException fault;

    private InputRecord(
            String file,
            long row,
            String text,
            @Nullable LineEvent event,
            double clock,
            @Nullable RejectedEventException fault) {
        this.file = file;
        this.row = row;
        this.text = text;
        this.event = event;
        this.clock = clock;
        this.fault = fault;
    }

    /** Makes a record that happens at its event's own time, if it has one. */
    public static InputRecord of(String file, long row, String text, LineEvent event) {
        return of(file, row, text, event, clockOf(event));
    }

    public static InputRecord of(String file, long row, String text, LineEvent event, double clock) {
        try {
            Translation.checkNames(event);
            return new InputRecord(file, row, text, event, clock, null);
        } catch (RejectedEventException e) {
            return unusable(file, row, text, e);
        }
    }

    public static InputRecord unusable(String file, long row, String text, RejectedEventException fault) {
        return new InputRecord(file, row, text, null, Double.NaN, fault);
    }

    /** Returns an event's time in seconds from 1970, or NaN. */
    public static double clockOf(LineEvent event) {
        return event.getTime() == null ? Double.NaN : (double) event.getTime() / 1000;
    }

    public InputRecord rejectedFor(RejectedEventException why) {
        return unusable(file, row, text, why);
    }

    public InputRecord with(LineEvent other) {
        return of(file, row, text, other, clock);
    }

    /** Notes, on a record that has just been made, the minutes that its request really waited. */
    public InputRecord withObserved(double minutes) {
        observed = minutes;
        return this;
    }

    /** Returns those minutes, or NaN. */
    public double observed() {
        return observed;
    }

    /** Returns the event, or null if the row could not be read as one. */
    public @Nullable LineEvent event() {
        return event;
    }

    /** Returns when it happens, on the input's {@linkplain Input#units clock}; NaN if that is not known. */
    public double clock() {
        return clock;
    }

    /** Returns why the row could not be read. */
    public Rejection rejection() {
        return rejection(requireNonNull(fault).code(), fault.getMessage());
    }

    /** Returns this row's rejection for a given reason. */
    public Rejection rejection(String code, String message) {
        byte[] payload = text.getBytes(UTF_8);
        Rejection rejection =
                Rejections.of(code, message, event == null ? null : event.getLine(), payload, payload.length);
        rejection.setFile(file);
        rejection.setRow(row);
        return rejection;
    }
}
