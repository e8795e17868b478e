package io.linematch.matcher;

import java.util.Locale;

/** What one of the paper's policies does with a change that it cannot take, such as a cancellation. */
public enum OnChange {
    /** A policy that copes with change takes the line over. */
    HAND_OVER,
    /** The event is a {@code conflict}, so the policy's theorem holds for the line's life. */
    REJECT;

    /** Returns the name as events spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Finds one by its label.
     *
     * @throws RejectedEventException if there is none
     */
    public static OnChange of(String label) {
        return NamedValues.choice("onChange", label, values());
    }
}
