package io.linematch.matcher.spi;

import io.linematch.matcher.Placement;
import io.linematch.matcher.pages.PageStore;
import java.util.function.Consumer;

/** State that works on the heap and is written back as pages. */
public interface Storable {
    /** Returns false before the first event and after {@code close}. A closed instance is not used again. */
    boolean isOpen();

    /** Writes the pages that changed since the last call, or deletes them all once closed. */
    void save(PageStore store);

    /** Asks to be told the id of each request whose {@link Placement} changes, or that leaves. */
    void watch(Consumer<String> changedRequest);

    /** The same for each server whose {@link io.linematch.matcher.ServerStatus} changes, or that leaves. */
    void watchServers(Consumer<String> changedServer);

    /** Returns an estimate of the heap that this holds. */
    long heapBytes();

    /** Returns the number of requests that wait for a server. */
    int waiting();

    /** Returns the total distance, in the user's units; for a fleet, as of its last decision. */
    double lastCost();

    /** The same for the least possible total distance. */
    double lastOptimum();
}
