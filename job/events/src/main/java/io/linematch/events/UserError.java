package io.linematch.events;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.NoSuchFileException;

/** Something that the user can put right. Its message is all that they see. */
public final class UserError extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UserError(String message) {
        super(message);
    }

    public UserError(String message, Throwable cause) {
        super(message + ": " + rootMessage(cause), cause);
    }

    public static String rootMessage(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return root instanceof NoSuchFileException
                ? root.getMessage() + " does not exist"
                : requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    }
}
