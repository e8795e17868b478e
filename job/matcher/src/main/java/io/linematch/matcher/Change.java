package io.linematch.matcher;

import org.jspecify.annotations.Nullable;

/**
 * One net change that an event caused. The changes of one step and region are valid only together.
 *
 * <p>Implemented by the matcher alone, so that later releases can add methods.
 */
public interface Change {
    /** The kinds of change. */
    enum Type {
        ASSIGNED,
        REASSIGNED,
        WAITING,
        RELEASED,
        POLICY,
        CLOSED
    }

    Type type();

    /** Returns the region, counting from 0. */
    int region();

    /** Returns the change's number in its region, counting from 1 with no gap. */
    long seq();

    /** Returns which of the line's events caused this change, counting from 1. */
    long step();

    /** Returns whether this is the last change of its step in its region. */
    boolean last();

    @Nullable
    String request();

    /** Returns the server that the request has now. */
    @Nullable
    String server();

    /** Returns the distance from the request to the server that it has now. */
    @Nullable
    Double distance();

    /** Returns the server that the request had before this step. */
    @Nullable
    String from();

    /** Returns the new policy, on a change of type {@link Type#POLICY}. */
    @Nullable
    Policy policy();

    /** Returns why the change was made, such as {@code settled} or {@code repair}. */
    @Nullable
    String reason();

    /** Returns a warning about the line, {@code not_alternating} or {@code over_bound}, on a step's last change. */
    @Nullable
    String notice();

    /** Returns the region's total distance after the step. */
    double cost();

    /** Returns the least possible total for the same assigned requests, pins respected. */
    double optimum();
}
