package io.linematch.analysis.plan;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The k-median problem on a line: where to put k depots so that the total distance from each point to its nearest is least.
 *
 * <p>Each depot serves a run of the sorted points, from their median. With best(k, j) the least total for the first j
 * points, best(k, j) is the least of best(k-1, i) + cost(i, j). The best i never falls as j or k grows, so each k takes
 * O(n log n) by divide and conquer; see Grønlund and others, <cite>Fast Exact k-Means, k-Medians and Bregman Divergence
 * Clustering in 1D</cite>. All sums are exact, and the choices take two bits for each point and depot.
 */
public final class Medians {
    private final long[] points;
    private final long[] sums;
    private final LongArrayList totals = new LongArrayList();

    /** For each k, where the last run starts, as the bits start(j) + j. */
    private final List<BitSet> starts = new ArrayList<>();

    private long[] before;
    private long[] best;
    private int[] startBefore;
    private int[] start;

    /** Solves for 1 to {@code most} depots. The points ascend from 0, and their sum fits a long. */
    public Medians(long[] points, int most) {
        this.points = points;
        int count = points.length;
        sums = new long[count + 1];
        for (int i = 0; i < count; i++) {
            sums[i + 1] = sums[i] + points[i];
        }
        best = new long[count + 1];
        before = new long[count + 1];
        start = new int[count + 1];
        startBefore = new int[count + 1];
        Arrays.setAll(best, end -> cost(0, end));
        keep();
        while (totals.size() < most && best[count] > 0) {
            addDepot();
            keep();
        }
    }

    /** Returns how many depots were solved for: fewer than asked, if that many leave no distance. */
    int most() {
        return totals.size();
    }

    long total(int depots) {
        return totals.getLong(depots - 1);
    }

    /** Returns, in order, the index of the point at which each depot stands. */
    public int[] places(int depots) {
        int[] places = new int[depots];
        for (int k = depots - 1, end = points.length; k >= 0; k--) {
            int from = starts.get(k).stream().skip(end).findFirst().orElseThrow() - end;
            places[k] = (from + end - 1) / 2;
            end = from;
        }
        return places;
    }

    private void addDepot() {
        long[] spare = before;
        before = best;
        best = spare;
        int[] spareStarts = startBefore;
        startBefore = start;
        start = spareStarts;
        solve(1, points.length, 0, points.length - 1);
    }

    private void solve(int low, int high, int firstStart, int lastStart) {
        if (low > high) {
            return;
        }
        int end = (low + high) >>> 1;
        long least = Long.MAX_VALUE;
        for (int from = Math.max(firstStart, startBefore[end]), last = Math.min(lastStart, end - 1);
                from <= last;
                from++) {
            long total = before[from] + cost(from, end);
            if (total <= least) {
                least = total;
                start[end] = from;
            }
        }
        best[end] = least;
        solve(low, end - 1, firstStart, start[end]);
        solve(end + 1, high, start[end], lastStart);
    }

    /** The distances to a median add up to the upper half of the points less the lower half. */
    private long cost(int from, int end) {
        int half = (end - from) / 2;
        return (sums[end] - sums[end - half]) - (sums[from + half] - sums[from]);
    }

    private void keep() {
        BitSet bits = new BitSet(2 * start.length);
        for (int end = 0; end < start.length; end++) {
            bits.set(start[end] + end);
        }
        starts.add(bits);
        totals.add(best[points.length]);
    }
}
