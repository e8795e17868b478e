package io.linematch.matcher;

import io.linematch.matcher.spi.Resolution;
import java.util.Locale;

/** Why a line refuses an event. The codes are part of the rejections topic. */
public enum RejectionCode {
    MISSING_FIELD,
    INVALID_FIELD,
    INVALID_SETTING,
    OUT_OF_RANGE,
    CONFLICT,
    UNKNOWN_ID,
    UNKNOWN_LINE,
    NOT_ASSIGNED,
    LIMIT_EXCEEDED;

    private static final int QUOTED_LENGTH = 60;

    public RejectedEventException because(String message) {
        return new RejectedEventException(name().toLowerCase(Locale.ROOT), message);
    }

    /** Quotes a user's text for a message, cut to a readable length. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("'");
        text.codePoints()
                .limit(QUOTED_LENGTH)
                .forEach(c -> quoted.appendCodePoint(Character.getType(c) == Character.SURROGATE ? '?' : c));
        return quoted.append(quoted.length() <= text.length() ? "...'" : "'").toString();
    }

    /** Spells a number as a user would have. */
    public static String spell(double number) {
        double size = Math.abs(number);
        return size == 0 || (size >= 1e-12 && size < 1e18)
                ? Resolution.decimal(number).toPlainString()
                : String.valueOf(number);
    }
}
