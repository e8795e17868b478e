package io.linematch.matcher.internal.rules;

import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;

/** Who is present on a whole line: all that is needed to accept or refuse an event. */
public interface Members {
    Servers servers();

    Requests requests();

    /** Returns how many requests wait in the region of a position. */
    long waitingAt(long position);
}
