package io.linematch.matcher;

import java.util.Locale;

/** Where a fleet's crews can turn round. Later releases may add more. */
public enum RoadType {
    /** Anywhere, at once. */
    PLAIN,
    /** Only at the road's turns: a crew drives in its direction until it takes one. */
    DIVIDED;

    /** Returns the type as events spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Finds a type by its label.
     *
     * @throws RejectedEventException if there is none
     */
    public static RoadType of(String label) {
        return NamedValues.choice("road", label, values());
    }
}
