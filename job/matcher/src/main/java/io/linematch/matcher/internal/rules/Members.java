package io.linematch.matcher.internal.rules;

import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;

/** Who is present on a whole line: all that is needed to accept or reject an event. */
public interface Members {
    Servers servers();

    Requests requests();

    /** Returns how many requests wait in a region. */
    long waitingIn(int region);

    /** Returns whether a request may have given up, or been served, in a region that the line cannot see into. */
    boolean mayHaveLeft(String request);

    /** Returns the heap that one subtask needs for the line and one region, once all indexes are built. */
    long expectedHeapBytes(int region);

    /** Returns whether a request is known to wait, in a region whose policy has taken no change. */
    boolean isWaiting(int request);

    /** Returns whether any request has a server, in such a region. */
    boolean hasAssigned(int region);

    /** Returns whether a request would have to wait, in such a region. */
    boolean isFull(int region);
}
