package io.linematch.matcher;

import java.util.Locale;

/** Where a line's clock comes from. */
public enum ClockType {
    /** The events' own times. */
    EVENTS,
    /** The times at which the events were received, which one clock stamps. */
    RECEIVED;

    /** Returns the name as events spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Finds one by its label.
     *
     * @throws RejectedEventException if there is none
     */
    public static ClockType of(String label) {
        return NamedValues.choice("clock", label, values());
    }
}
