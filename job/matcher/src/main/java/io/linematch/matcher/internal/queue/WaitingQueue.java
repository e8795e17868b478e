package io.linematch.matcher.internal.queue;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;

/** The requests that wait in one region, and the rule by which they are served. A higher priority always goes first. */
public interface WaitingQueue {
    /** Makes the queue that some settings ask for, from the requests that wait now. */
    static WaitingQueue of(LineSettings settings, Matching matching) {
        Requests requests = matching.requests();
        WaitingQueue queue = settings.uses(Setting.QUEUE_ORDER) || settings.uses(Setting.MAX_DISTANCE)
                ? new ScoredQueue(settings, matching)
                : new ArrivalQueue(requests);
        for (int request : requests.rows()) {
            if (requests.server(request) < 0 && !requests.isLeaving(request)) {
                queue.add(request);
            }
        }
        return queue;
    }

    int size();

    /** Adds a request. Its position, rank and priority must not change while it is here. */
    void add(int request);

    /** Removes a request, if it is here. */
    void remove(int request);

    /** Returns a request of the highest priority. The queue is not empty. */
    int anyOfHighestPriority();

    /** Returns who gets a free place at a position, or -1 if nobody is in reach of it. */
    int nextFor(long position);

    /** Returns whether that request is served ahead of one who is less than half as far from the place. Looks at only a few. */
    default boolean passesNearer(int next, long position) {
        return false;
    }

    /** Returns whose server an arrival takes when it finds no place and nobody to preempt, or -1. */
    default int divertedBy(int arrival) {
        return -1;
    }

    /** Returns whether it must be told of {@linkplain #edgeChanged changed edges}. */
    default boolean followsEdges() {
        return false;
    }

    /** Catches up with a request that has gained, lost or changed its edge, priority or pin. */
    default void edgeChanged(int request) {}

    long heapBytes();

    /** Compares its indexes with those of a queue that was made afresh. */
    void checkAgainst(WaitingQueue fresh);
}
