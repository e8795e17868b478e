package io.linematch.matcher.internal.distance;

import io.linematch.matcher.internal.model.Matching;

/** Finds the next waiting request that can be given a server, and frees a place for it if its priority demands one. */
interface NextServed extends Matching.Listener {
    /** Returns the request, which still waits, or -1. */
    int find();

    /** Returns whether the policy's repairs can free a place for someone who waits. */
    default boolean followsRepairs() {
        return false;
    }

    default void waits(int request) {}

    default void stopsWaiting(int request) {}

    @Override
    default void requestChanged(int request) {}

    @Override
    default void serverChanged(int server) {}

    /** Returns, and forgets, whether a freed server has been sent past a much nearer request. */
    default boolean takePassedNearer() {
        return false;
    }
}
