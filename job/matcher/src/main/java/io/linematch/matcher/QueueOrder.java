package io.linematch.matcher;

import java.util.Locale;

/** Which of the waiting requests of the highest priority gets a place that comes free. Later releases may add more. */
public enum QueueOrder {
    /** The one that came first, however far away it is. */
    ARRIVAL,
    /** The one with the least score: its distance, less {@code waitWeight} for each minute that it has waited. */
    DISTANCE;

    /** Returns the order's name as events spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Finds an order by its label.
     *
     * @throws RejectedEventException if there is none
     */
    public static QueueOrder of(String label) {
        return NamedValues.choice("queueOrder", label, values());
    }
}
