package io.linematch.matcher;

import java.io.Serializable;

/**
 * How large a line may grow.
 *
 * @param lineSize the most servers on one line, and the most requests
 * @param waiting the most requests that may wait in one region
 */
public record Limits(int lineSize, int waiting) implements Serializable {
    public static final int LONGEST_ID = 1024;
    public static final int LARGEST_LINE = 20_000_000;
    public static final Limits STANDARD = new Limits(LARGEST_LINE, 1_000_000);

    /** Refuses a line's name or an id that is empty, too long, or would not survive being stored as UTF-8. */
    public static void checkName(String field, String name) {
        if (name.isEmpty()) {
            throw RejectionCode.MISSING_FIELD.because(field + " is empty; send at least one character");
        }
        if (name.length() > LONGEST_ID) {
            throw RejectionCode.LIMIT_EXCEEDED.because(field + " " + RejectionCode.quote(name) + " has " + name.length()
                    + " characters; use at most " + LONGEST_ID);
        }
        for (int i = 0; i < name.length(); i++) {
            if (Character.isSurrogate(name.charAt(i)) && !Character.isSupplementaryCodePoint(name.codePointAt(i++))) {
                throw RejectionCode.INVALID_FIELD.because(
                        field + " " + RejectionCode.quote(name) + " has half a surrogate pair; send valid Unicode");
            }
        }
    }
}
