package io.linematch.matcher.internal.distance;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.queue.WaitingQueue;

/** On a line with no reach, any free place will do, so only the head of the queue is looked at. */
final class NextAnywhere implements NextServed {
    private final Matching matching;
    private final WaitingQueue queue;
    private final Places places;
    private boolean passedNearer;

    NextAnywhere(Matching matching, WaitingQueue queue, Places places) {
        this.matching = matching;
        this.queue = queue;
        this.places = places;
    }

    @Override
    public int find() {
        int first = queue.size() == 0 ? -1 : queue.anyOfHighestPriority();
        if (first < 0 || !(matching.hasFreePlace() || places.preemptFor(first))) {
            return -1;
        }
        long position = matching.servers()
                .position(places.freeServerFor(matching.requests().position(first)));
        int next = queue.nextFor(position);
        passedNearer |= queue.passesNearer(next, position);
        return next;
    }

    @Override
    public boolean takePassedNearer() {
        boolean passed = passedNearer;
        passedNearer = false;
        return passed;
    }
}
