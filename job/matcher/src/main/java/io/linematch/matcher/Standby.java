package io.linematch.matcher;

import java.util.Locale;

/** Where a fleet's free crews wait. Later releases may add more. */
public enum Standby {
    /** Wherever their last call was. */
    OFF,
    /** Where they joined the line. */
    HOME,
    /** Where they most shorten the next calls' responses, going by the line's own calls. */
    DEMAND;

    /** Returns the rule as events spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Finds a rule by its label.
     *
     * @throws RejectedEventException if there is none
     */
    public static Standby of(String label) {
        return NamedValues.choice("standby", label, values());
    }
}
