package io.linematch.matcher;

import io.linematch.matcher.text.Messages;
import java.util.Locale;

/** A carriageway, and the way that its traffic goes. */
public enum Direction {
    /** Towards greater positions. */
    UP,
    /** Towards lesser positions. */
    DOWN;

    /** Returns the direction as events spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Finds a direction by its label, in any letter case.
     *
     * @throws RejectedEventException if there is none
     */
    public static Direction of(String label) {
        for (Direction direction : values()) {
            if (direction.name().equalsIgnoreCase(label)) {
                return direction;
            }
        }
        throw RejectionCode.INVALID_FIELD.because("direction " + Messages.quote(label)
                + " is not understood; send up, towards greater positions, or down, or leave it out");
    }
}
