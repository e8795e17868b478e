package io.linematch.matcher;

import java.util.Locale;

/** What a line's positions stand for. */
public enum PositionType {
    /** Places along a line, in any unit. */
    NUMBERS,
    /** Epoch seconds. A server is a slot that starts at its position, and closes when that time comes. */
    TIMES;

    /** Returns the name as events spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Finds one by its label.
     *
     * @throws RejectedEventException if there is none
     */
    public static PositionType of(String label) {
        return NamedValues.choice("positions", label, values());
    }
}
