package io.linematch.matcher;

/** Where one server stood when it was asked for. Implemented by the matcher alone, so that later releases can add methods. */
public interface ServerStatus {
    String server();

    /** Returns the server's position, rounded to the line's resolution. */
    double position();

    /** Returns the region, counting from 0. */
    int region();

    int capacity();

    /** Returns how many requests it has. Pinned ones can keep that above the capacity. */
    int load();

    /** Returns whether it is a slot that has closed. */
    default boolean isClosed() {
        return false;
    }

    /** Returns whether it has room for another request. */
    default boolean isFree() {
        return load() < capacity() && !isClosed();
    }
}
