package io.linematch.matcher;

import java.util.Locale;

/** Why a line rejects an event. Later releases may add more. */
public enum RejectionCode {
    /** A field that the event needs is absent or empty. */
    MISSING_FIELD,
    /** A field is of the wrong kind, or not finite. */
    INVALID_FIELD,
    /** A setting is outside its range, or one that its policy or its event does not take. */
    INVALID_SETTING,
    /** A position is beyond the line or across a cut, or a capacity is too low. */
    OUT_OF_RANGE,
    /** The id is present with other values, the line is open with other settings, or a server has only pinned requests. */
    CONFLICT,
    /** There is no such server or request. */
    UNKNOWN_ID,
    /** The line is not open. */
    UNKNOWN_LINE,
    /** The request to be pinned where it is has no server. */
    NOT_ASSIGNED,
    /** One of the {@link Limits} is reached, or an id is too long. */
    LIMIT_EXCEEDED;

    /** Returns the code as {@link RejectedEventException#code} and the rejections topic spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns a rejection with this code. */
    public RejectedEventException because(String message) {
        return new RejectedEventException(label(), message);
    }
}
