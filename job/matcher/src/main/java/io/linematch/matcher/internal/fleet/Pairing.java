package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.collect.MinHeap;
import io.linematch.matcher.road.Outward;
import io.linematch.matcher.road.Track;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Pairs rows with columns at the least total cost, where both lie along a road and a cost grows with the gap between them.
 *
 * <p>It is the method of shortest augmenting paths. A row's columns are fetched from the nearest outwards, and only while a
 * lower bound says that one could matter. So the result is exact, and a row usually meets only its neighbours.
 */
final class Pairing {
    /** The cost of a pair that cannot be made. */
    static final long NEVER = Long.MAX_VALUE;

    /** Within a search, a row is compared with this many of those that have fetched columns. */
    private static final int MOST_COMPARED = 8;

    /** No cost is below 0. */
    interface Costs {
        long of(int row, int column);

        /** Returns a lower bound for the row's columns that are at least this far from it. */
        long atLeast(int row, long gap);

        /** Returns by how much a row's costs exceed another's in its place, if that is so for every column but its own; else {@link #NEVER}. */
        default long excess(int row, int other) {
            return NEVER;
        }

        /** Returns the one column that {@link #excess} does not speak for, or -1. */
        default int ownColumn(int row) {
            return -1;
        }
    }

    private final long[] rows;
    private final long[] columns;
    private final Track track;
    private final long unpaired;
    private final Costs costs;

    private final int[] columnOf;
    private final int[] rowOf;
    private final long[] rowPrice;
    private final long[] columnPrice;

    // One search. A column's distance counts only if it has been reached from the search's first row.
    private final MinHeap heap = new MinHeap();
    private final long[] distance;
    private final int[] reachedFrom;
    private final int[] searchOf;
    private final long[] rowDistance;
    private final Outward[] unfetched;
    private final IntArrayList visited = new IntArrayList();
    private final IntArrayList fetching = new IntArrayList();
    private int search;

    private Pairing(long[] rows, long[] columns, Track track, long unpaired, Costs costs) {
        this.rows = rows;
        this.columns = columns;
        this.track = track;
        this.unpaired = unpaired;
        this.costs = costs;
        columnOf = new int[rows.length];
        rowOf = new int[columns.length];
        Arrays.fill(columnOf, -1);
        Arrays.fill(rowOf, -1);
        rowPrice = new long[rows.length];
        columnPrice = new long[columns.length];
        distance = new long[columns.length];
        reachedFrom = new int[columns.length];
        searchOf = new int[columns.length];
        rowDistance = new long[rows.length];
        unfetched = new Outward[rows.length];
    }

    /**
     * Finds the best pairs. Among equal choices the later column wins.
     *
     * @param columns their positions, ascending
     * @param unpaired the cost of a row that gets no column
     */
    static Pairing solve(long[] rows, long[] columns, Track track, long unpaired, Costs costs) {
        Pairing pairing = new Pairing(rows, columns, track, unpaired, costs);
        // In the order of the road, each row would push all the earlier ones along.
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(rows.length);
        for (int i = 0; bits > 0 && i < 1 << bits; i++) {
            int row = Integer.reverse(i) >>> (Integer.SIZE - bits);
            if (row < rows.length) {
                pairing.add(row);
            }
        }
        return pairing;
    }

    /** Returns a row's column, or -1. */
    int columnOf(int row) {
        return columnOf[row];
    }

    /**
     * Makes the pairs the best again after some rows' costs have risen. That works only if no other row has bid for
     * their columns.
     *
     * @return whether it did; if not, nothing has changed
     */
    boolean mend(int[] dearer) {
        if (Arrays.stream(dearer).anyMatch(row -> columnOf[row] < 0 || columnPrice[columnOf[row]] != 0)) {
            return false;
        }
        for (int row : dearer) {
            rowOf[columnOf[row]] = -1;
            columnOf[row] = -1;
            rowPrice[row] = 0;
        }
        Arrays.stream(dearer).forEach(this::add);
        return true;
    }

    /**
     * The heap's items are, from the least preferred: -1 - row for leaving a row unpaired, a column that is taken, a free
     * column, and a row's unfetched columns.
     */
    private void add(int first) {
        search++;
        heap.clear();
        visited.clear();
        fetching.clear();
        visit(first, 0);
        while (true) {
            long length = heap.topKey();
            int item = heap.pop();
            if (item >= 2 * columns.length) {
                fetch(item - 2 * columns.length);
            } else if (item < 0) {
                augment(-1 - item, -1, length);
                return;
            } else if (item >= columns.length) {
                augment(reachedFrom[item - columns.length], item - columns.length, length);
                return;
            } else if (length == distance[item]) {
                visit(rowOf[item], length);
            }
        }
    }

    private void visit(int row, long length) {
        visited.add(row);
        rowDistance[row] = length;
        heap.push(length - rowPrice[row] + unpaired, -1 - row);
        if (!isOutdone(row)) {
            fetching.add(row);
            unfetched[row] = new Outward(columns, track, rows[row]);
            fetch(row);
        } else if (costs.ownColumn(row) >= 0) {
            offer(row, costs.ownColumn(row));
        }
    }

    /** Returns whether a row in the same place reaches every column as soon. Otherwise each of many there would fetch them all. */
    private boolean isOutdone(int row) {
        for (int i = Math.max(0, fetching.size() - MOST_COMPARED); i < fetching.size(); i++) {
            int other = fetching.getInt(i);
            long excess = rows[row] == rows[other] ? costs.excess(row, other) : NEVER;
            if (excess != NEVER && rowDistance[row] - rowPrice[row] + excess >= rowDistance[other] - rowPrice[other]) {
                return true;
            }
        }
        return false;
    }

    /** Fetches a row's columns until something else in the heap is nearer than the next could be. */
    private void fetch(int row) {
        Outward next = unfetched[row];
        long base = rowDistance[row] - rowPrice[row];
        while (next.hasNext()) {
            long bound = base + costs.atLeast(row, next.gap());
            if (bound > heap.topKey()) {
                heap.push(bound, 2 * columns.length + row);
                return;
            }
            offer(row, next.next());
        }
    }

    private void offer(int row, int column) {
        long cost = column == columnOf[row] ? NEVER : costs.of(row, column);
        if (cost <= unpaired) {
            reach(column, row, rowDistance[row] - rowPrice[row] + cost - columnPrice[column]);
        }
    }

    private void reach(int column, int row, long length) {
        if (searchOf[column] != search || length < distance[column]) {
            searchOf[column] = search;
            distance[column] = length;
            reachedFrom[column] = row;
            heap.push(length, rowOf[column] < 0 ? columns.length + column : column);
        }
    }

    /** Gives the path's last row a column or none, and each row before it the column that the next leaves. */
    private void augment(int lastRow, int lastColumn, long length) {
        for (int i = 0; i < visited.size(); i++) {
            int row = visited.getInt(i);
            rowPrice[row] += length - rowDistance[row];
            if (columnOf[row] >= 0) {
                columnPrice[columnOf[row]] -= length - rowDistance[row];
            }
        }
        for (int row = lastRow, column = lastColumn; ; row = reachedFrom[column]) {
            int left = columnOf[row];
            columnOf[row] = column;
            if (column >= 0) {
                rowOf[column] = row;
            }
            if (left < 0) {
                return;
            }
            column = left;
        }
    }
}
