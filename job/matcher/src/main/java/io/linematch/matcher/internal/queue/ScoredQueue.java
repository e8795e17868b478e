package io.linematch.matcher.internal.queue;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.collect.RangeMinimum;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Gives a place to the least score in reach, and among equals to the lowest rank. In the order of arrival, every score is 0.
 *
 * <p>Write a for the part of a score that comes from the arrival time. For a server at s, the best request at x ≤ s has the
 * least a − x, and the best at x ≥ s the least a + x. So two range minima find the next in O(log n).
 */
final class ScoredQueue implements WaitingQueue {
    private final Requests requests;
    private final long reach;
    private final @Nullable Scores scores;
    private final @Nullable Diversion diversion;
    private final RangeMinimum forServersToTheRight = new RangeMinimum();
    private final RangeMinimum forServersToTheLeft;

    ScoredQueue(LineSettings settings, Matching matching) {
        requests = matching.requests();
        reach = settings.reach();
        scores = settings.get(Setting.QUEUE_ORDER) == QueueOrder.DISTANCE ? new Scores(settings, requests) : null;
        diversion = scores != null && settings.uses(Setting.DIVERT_SAVING)
                ? new Diversion(settings, matching, scores)
                : null;
        forServersToTheLeft = scores == null ? forServersToTheRight : new RangeMinimum();
    }

    @Override
    public int size() {
        return forServersToTheRight.size();
    }

    @Override
    public void add(int request) {
        if (scores == null) {
            put(forServersToTheRight, request, Score.ZERO);
            return;
        }
        Score arrival = scores.ofArrival(request);
        put(forServersToTheRight, request, arrival.plus(-requests.position(request)));
        put(forServersToTheLeft, request, arrival.plus(requests.position(request)));
    }

    private void put(RangeMinimum side, int request, Score key) {
        side.put(
                request,
                requests.position(request),
                -(long) requests.priority(request),
                key.high(),
                key.low(),
                requests.rank(request));
    }

    @Override
    public void remove(int request) {
        forServersToTheRight.remove(request);
        forServersToTheLeft.remove(request);
    }

    @Override
    public int anyOfHighestPriority() {
        return forServersToTheRight.least(-PointTree.FAR, PointTree.FAR);
    }

    @Override
    public int nextFor(long position) {
        int left = forServersToTheRight.least(position - reach, position);
        int right = forServersToTheLeft.least(position, position + reach);
        if (left < 0 || right < 0) {
            return Math.max(left, right);
        }
        int byScore = scores == null || requests.priority(left) != requests.priority(right)
                ? 0
                : scores.of(left, position).compareTo(scores.of(right, position));
        return (byScore != 0 ? byScore : requests.compareTurns(left, right)) <= 0 ? left : right;
    }

    @Override
    public int divertedBy(int arrival) {
        return diversion == null ? -1 : diversion.loserTo(arrival);
    }

    @Override
    public boolean followsEdges() {
        return diversion != null;
    }

    @Override
    public void edgeChanged(int request) {
        if (diversion != null) {
            diversion.update(request);
        }
    }

    @Override
    public long heapBytes() {
        return (scores == null ? 1 : 2) * forServersToTheRight.heapBytes()
                + (diversion == null ? 0 : diversion.heapBytes());
    }

    @Override
    public void checkAgainst(WaitingQueue other) {
        ScoredQueue fresh = (ScoredQueue) other;
        forServersToTheRight.checkAgainst("the queue", fresh.forServersToTheRight);
        forServersToTheLeft.checkAgainst("the queue", fresh.forServersToTheLeft);
        if (diversion != null) {
            diversion.checkAgainst(requireNonNull(fresh.diversion));
        }
    }
}
