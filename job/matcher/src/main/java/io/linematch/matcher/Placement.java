package io.linematch.matcher;

import org.jspecify.annotations.Nullable;

/** Where one request stood when it was asked for. Implemented by the matcher alone, so that later releases can add methods. */
public interface Placement {
    String request();

    /** Returns the request's position, rounded to the line's resolution. */
    double position();

    /** Returns the region, counting from 0. */
    int region();

    /** Returns the request's server, or null while it waits. */
    @Nullable
    String server();

    /** Returns the distance to that server, or null while it waits. */
    @Nullable
    Double distance();

    /** Returns that server's position, or null while the request waits. */
    @Nullable
    Double serverPosition();

    boolean pinned();

    int queuePriority();
}
