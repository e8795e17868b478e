package io.linematch.matcher;

import java.io.Serializable;

/** How large a line may grow, and what else it refuses. Immutable. */
public final class Limits implements Serializable {
    private static final long serialVersionUID = 1;

    /** The widest table has 22 ints a row and grows by half, and must fit one array. */
    private static final int LARGEST_LINE = 20_000_000;

    private static final Limits DEFAULTS = new Limits(LARGEST_LINE, 1_000_000, Long.MAX_VALUE, 10_000, false);

    private final int lineSize;
    private final int waiting;
    private final long heapBytes;
    private final int dedupeWindow;
    private final boolean openRequired;

    private Limits(int lineSize, int waiting, long heapBytes, int dedupeWindow, boolean openRequired) {
        this.lineSize = lineSize;
        this.waiting = waiting;
        this.heapBytes = heapBytes;
        this.dedupeWindow = dedupeWindow;
        this.openRequired = openRequired;
    }

    public static Limits defaults() {
        return DEFAULTS;
    }

    /** Sets the most servers on a line, and the most requests: 20 million by default, and at most. */
    public Limits withLineSize(int most) {
        checkRange("the line size", most, LARGEST_LINE);
        return new Limits(most, waiting, heapBytes, dedupeWindow, openRequired);
    }

    /** Sets the most requests that may wait in one region; a million by default. */
    public Limits withWaiting(int most) {
        checkRange("the number who may wait", most, Integer.MAX_VALUE);
        return new Limits(lineSize, most, heapBytes, dedupeWindow, openRequired);
    }

    /** Sets the estimated heap beyond which a line takes no more servers or requests; no limit by default. */
    public Limits withHeapBytes(long most) {
        checkRange("a line's heap", most, Long.MAX_VALUE);
        return new Limits(lineSize, waiting, most, dedupeWindow, openRequired);
    }

    /** Sets how many of its latest {@code dedupeId}s a line remembers; 10,000 by default. */
    public Limits withDedupeWindow(int count) {
        checkRange("the dedupe window", count, LARGEST_LINE);
        return new Limits(lineSize, waiting, heapBytes, count, openRequired);
    }

    /** Sets whether a line's first event must be {@code open}; false by default. */
    public Limits withOpenRequired(boolean required) {
        return new Limits(lineSize, waiting, heapBytes, dedupeWindow, required);
    }

    public int lineSize() {
        return lineSize;
    }

    public int waiting() {
        return waiting;
    }

    public long heapBytes() {
        return heapBytes;
    }

    public int dedupeWindow() {
        return dedupeWindow;
    }

    public boolean openRequired() {
        return openRequired;
    }

    private static void checkRange(String what, long value, long most) {
        if (value < 1 || value > most) {
            throw new IllegalArgumentException(what + " is " + value + "; use a whole number from 1 to " + most);
        }
    }
}
