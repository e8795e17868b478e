package io.linematch.matcher.internal.model;

import io.linematch.matcher.internal.store.OptionalColumn;
import io.linematch.matcher.internal.store.PointTable;
import io.linematch.matcher.pages.Section;

/** A region's servers. */
public final class Servers extends PointTable {
    private static final int CAPACITY = FIRST_COLUMN;
    private static final int OPTIMAL_LOAD = CAPACITY + 1;
    private static final int STORED_WIDTH = OPTIMAL_LOAD + 1;

    private static final int LOAD = STORED_WIDTH;
    private static final int FIXED_LOAD = LOAD + 1;
    private static final int FIRST_REQUEST = FIXED_LOAD + 1;
    private static final int WIDTH = FIRST_REQUEST + 1;

    private final OptionalColumn lastAssigned = optionalColumn(3, 16);

    /** For a slot that has closed, 1 more than the capacity that it was given. */
    private final OptionalColumn closedCapacity = optionalColumn(5, 16);

    public Servers(Section section) {
        super(section, STORED_WIDTH, STORED_WIDTH, WIDTH);
        // Each request changes some server's optimal load, and no other fact here.
        storeLastColumnApart();
    }

    public int capacity(int server) {
        return get(server, CAPACITY);
    }

    public void setCapacity(int server, int capacity) {
        set(server, CAPACITY, capacity);
    }

    /** Returns whether it is a slot that has closed. Its {@link #capacity} is then 0, so that no policy need know. */
    public boolean isClosed(int server) {
        return closedCapacity.get(server) > 0;
    }

    /** Returns the capacity that its events gave it, closed or not. */
    public int statedCapacity(int server) {
        return isClosed(server) ? (int) (closedCapacity.get(server) - 1) : capacity(server);
    }

    public void markClosed(int server, int statedCapacity) {
        closedCapacity.set(server, statedCapacity + 1L);
    }

    public void markOpen(int server) {
        closedCapacity.set(server, 0);
    }

    /** Returns how many movable requests the optimum puts here. */
    public int optimalLoad(int server) {
        return get(server, OPTIMAL_LOAD);
    }

    public void setOptimalLoad(int server, int load) {
        setBusyColumn(server, load);
    }

    /** Returns how many requests are here, pinned ones included. */
    public int load(int server) {
        return get(server, LOAD);
    }

    public boolean isFree(int server) {
        return load(server) < capacity(server);
    }

    /** Returns the step in which it last got a request from a live policy, or 0. */
    public long lastAssigned(int server) {
        return lastAssigned.get(server);
    }

    public void setLastAssigned(int server, long step) {
        lastAssigned.set(server, step);
    }

    int freePlaces(int server) {
        return Math.max(0, capacity(server) - load(server));
    }

    /** Returns how many of its requests are pinned or out of moves. */
    public int fixedLoad(int server) {
        return get(server, FIXED_LOAD);
    }

    /** Returns how many more movable requests the output has here than the optimum has. */
    public int overuse(int server) {
        return load(server) - fixedLoad(server) - optimalLoad(server);
    }

    void addLoad(int server, int change) {
        set(server, LOAD, load(server) + change);
    }

    void addFixedLoad(int server, int change) {
        set(server, FIXED_LOAD, fixedLoad(server) + change);
    }

    int firstRequest(int server) {
        return get(server, FIRST_REQUEST) - 1;
    }

    void setFirstRequest(int server, int request) {
        set(server, FIRST_REQUEST, request + 1);
    }

    void forgetRequests(int server) {
        set(server, LOAD, 0);
        set(server, FIXED_LOAD, 0);
        setFirstRequest(server, -1);
    }
}
