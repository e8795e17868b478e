package io.linematch.matcher.internal.rules;

import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.model.Requests;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the request that must give up its server to one that waits. A line with no priorities keeps no index. */
final class Preemption {
    private final Requests requests;
    private boolean hasPriorities;

    /** The movable requests, the first to make way last. Built when it is first needed. */
    private @Nullable IntSortedSet movable;

    Preemption(Requests requests) {
        this.requests = requests;
    }

    void notePriority(int priority) {
        hasPriorities |= priority != 0;
    }

    /** Notes a request that has become movable. Its turn and priority must not change until it is removed. */
    void add(int request) {
        if (movable != null) {
            movable.add(request);
        }
    }

    void remove(int request) {
        if (movable != null) {
            movable.remove(request);
        }
    }

    /** Returns the movable request of lowest priority, the latest among equals, if that is below the given one's; or -1. */
    int victimOf(int waiting) {
        if (!hasPriorities) {
            return -1;
        }
        if (movable == null) {
            movable = collect();
        }
        return movable.isEmpty() || requests.priority(movable.lastInt()) >= requests.priority(waiting)
                ? -1
                : movable.lastInt();
    }

    void reindex() {
        movable = null;
        hasPriorities = Arrays.stream(requests.rows()).anyMatch(request -> requests.priority(request) != 0);
    }

    void selfCheck() {
        if (movable != null) {
            SelfCheck.equal(
                    "the movable requests by priority",
                    movable.toIntArray(),
                    collect().toIntArray());
        }
    }

    private IntSortedSet collect() {
        IntSortedSet all = new IntRBTreeSet(requests::compareClaims);
        Arrays.stream(requests.rows()).filter(requests::isMovable).forEach(all::add);
        return all;
    }
}
