package io.linematch.matcher.internal.distance;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.RowSet;
import io.linematch.matcher.internal.queue.WaitingQueue;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;

/** On a line with a reach, the rules hold only within it. They held before the step, so only what has changed is looked at. */
final class NextInReach implements NextServed {
    private final Matching matching;
    private final Requests requests;
    private final WaitingQueue queue;
    private final Places places;

    // Where the rules may no longer hold.
    private final RowSet servers = new RowSet();
    private final RowSet assigned = new RowSet();
    private final IntSortedSet waiting;

    NextInReach(Matching matching, WaitingQueue queue, Places places) {
        this.matching = matching;
        this.queue = queue;
        this.places = places;
        requests = matching.requests();
        waiting = new IntRBTreeSet(requests::compareTurns);
    }

    @Override
    public int find() {
        do {
            for (int server = servers.take(); server >= 0; server = servers.take()) {
                int next = matching.servers().isFree(server)
                        ? queue.nextFor(matching.servers().position(server))
                        : -1;
                if (next >= 0) {
                    servers.add(server);
                    return next;
                }
            }
        } while (checkWaiting() || checkAssigned());
        return -1;
    }

    /** Looks for a place for the first of the unchecked who wait. Returns false if there are none. */
    private boolean checkWaiting() {
        if (waiting.isEmpty()) {
            return false;
        }
        int request = waiting.firstInt();
        int server = places.freeServerFor(requests.position(request));
        if (server >= 0) {
            servers.add(server);
        } else if (!places.preemptFor(request)) {
            waiting.remove(request);
        }
        return true;
    }

    /** Looks for a higher priority that waits in reach of a changed edge's server. Returns false if there is none. */
    private boolean checkAssigned() {
        for (int request = assigned.take(); request >= 0; request = assigned.take()) {
            int next = requests.server(request) >= 0 && !requests.isPinned(request)
                    ? queue.nextFor(matching.serverPosition(request))
                    : -1;
            if (next >= 0 && requests.priority(next) > requests.priority(request)) {
                assigned.add(request);
                waiting.add(next);
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean followsRepairs() {
        return true;
    }

    @Override
    public void waits(int request) {
        waiting.add(request);
    }

    @Override
    public void stopsWaiting(int request) {
        waiting.remove(request);
    }

    @Override
    public void requestChanged(int request) {
        if (places.hasPriorities()) {
            assigned.add(request);
        }
    }

    @Override
    public void serverChanged(int server) {
        servers.add(server);
    }
}
