package io.linematch.matcher;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An event could not be used, and was not applied. The message names the field, the value and the remedy. */
public final class RejectedEventException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String code;
    private transient @Nullable List<Change> changes;

    public RejectedEventException(String code, String message) {
        super(message);
        this.code = code;
    }

    /** Returns a stable name for the cause, such as {@code unknown_id}: the label of a {@link RejectionCode}. */
    public String code() {
        return code;
    }

    /** Returns the changes made by releasing the requests that were due at the event's time. Those stand. */
    public List<Change> changes() {
        return changes == null ? List.of() : changes;
    }

    RejectedEventException after(List<Change> made) {
        changes = List.copyOf(made);
        return this;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
