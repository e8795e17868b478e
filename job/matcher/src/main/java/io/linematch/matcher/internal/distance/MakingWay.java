package io.linematch.matcher.internal.distance;

import io.linematch.matcher.internal.collect.RangeMinimum;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntPriorityQueue;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Who gives up a server: of the unpinned requests, the lowest priority, and among equals the latest. */
final class MakingWay {
    private final Matching matching;
    private final Requests requests;
    private final boolean hasReach;
    private final long reach;

    /** The unpinned requests at their servers' positions, or with no reach all in one place. Built when first needed. */
    private @Nullable RangeMinimum unpinned;

    MakingWay(Matching matching, LineSettings settings) {
        this.matching = matching;
        requests = matching.requests();
        hasReach = settings.uses(Setting.MAX_DISTANCE);
        reach = settings.reach();
    }

    boolean canMakeWay(int request) {
        return requests.server(request) >= 0 && !requests.isPinned(request);
    }

    /** Returns this many of a server's requests, the first to make way first. */
    int[] weakestOn(int server, int count) {
        IntArrayList unpinnedHere = new IntArrayList();
        matching.forEachOn(server, request -> {
            if (canMakeWay(request)) {
                unpinnedHere.add(request);
            }
        });
        IntPriorityQueue weakest = new IntHeapPriorityQueue(
                unpinnedHere.elements(), unpinnedHere.size(), (a, b) -> requests.compareTurns(b, a));
        return IntStream.generate(weakest::dequeueInt)
                .limit(Math.min(count, unpinnedHere.size()))
                .toArray();
    }

    /** Returns the first to make way in a request's reach, if its priority is lower; or -1. From now on, edges must be updated. */
    int victimOf(int waiting) {
        if (unpinned == null) {
            unpinned = collect();
        }
        long position = hasReach ? requests.position(waiting) : 0;
        int weakest = unpinned.least(position - reach, position + reach);
        return weakest >= 0 && requests.priority(weakest) < requests.priority(waiting) ? weakest : -1;
    }

    void update(int request) {
        if (unpinned != null) {
            update(unpinned, request);
        }
    }

    long heapBytes() {
        return unpinned == null ? 0 : unpinned.heapBytes();
    }

    void selfCheck() {
        if (unpinned != null) {
            unpinned.checkAgainst("the requests that can make way", collect());
        }
    }

    private void update(RangeMinimum index, int request) {
        if (canMakeWay(request)) {
            index.put(
                    request,
                    hasReach ? matching.serverPosition(request) : 0,
                    requests.priority(request),
                    -requests.rank(request),
                    0,
                    0);
        } else {
            index.remove(request);
        }
    }

    private RangeMinimum collect() {
        RangeMinimum all = new RangeMinimum();
        Arrays.stream(requests.rows()).forEach(request -> update(all, request));
        return all;
    }
}
