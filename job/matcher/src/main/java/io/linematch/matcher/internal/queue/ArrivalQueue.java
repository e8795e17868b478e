package io.linematch.matcher.internal.queue;

import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.model.Requests;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;

/** First come, first served, wherever the place is. */
final class ArrivalQueue implements WaitingQueue {
    private static final long ENTRY_BYTES = 32;
    private static final int LOOKED_AT = 4;

    private final Requests requests;
    private final IntSortedSet waiting;

    ArrivalQueue(Requests requests) {
        this.requests = requests;
        waiting = new IntRBTreeSet(requests::compareTurns);
    }

    @Override
    public int size() {
        return waiting.size();
    }

    @Override
    public void add(int request) {
        waiting.add(request);
    }

    @Override
    public void remove(int request) {
        waiting.remove(request);
    }

    @Override
    public int anyOfHighestPriority() {
        return waiting.firstInt();
    }

    @Override
    public int nextFor(long position) {
        return waiting.isEmpty() ? -1 : waiting.firstInt();
    }

    @Override
    public boolean passesNearer(int next, long position) {
        long distance = Math.abs(requests.position(next) - position);
        IntIterator others = waiting.iterator();
        for (int i = 0; i <= LOOKED_AT && others.hasNext(); i++) {
            int other = others.nextInt();
            if (requests.priority(other) == requests.priority(next)
                    && 2 * Math.abs(requests.position(other) - position) < distance) {
                return true;
            }
        }
        return false;
    }

    @Override
    public long heapBytes() {
        return ENTRY_BYTES * size();
    }

    @Override
    public void checkAgainst(WaitingQueue fresh) {
        SelfCheck.equal("the queue", waiting.toIntArray(), ((ArrivalQueue) fresh).waiting.toIntArray());
    }
}
