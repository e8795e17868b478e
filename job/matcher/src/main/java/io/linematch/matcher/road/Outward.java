package io.linematch.matcher.road;

/** Goes through ascending positions from the nearest to a point outwards, round the ring if there is one. */
public final class Outward {
    private final long[] positions;
    private final Track track;
    private final long point;
    private int below;
    private int above;
    private long gapBelow;
    private long gapAbove;

    public Outward(long[] positions, Track track, long point) {
        this.positions = positions;
        this.track = track;
        this.point = point;
        above = firstAtLeast(positions, point);
        below = above - 1;
        gapBelow = gapTo(below);
        gapAbove = gapTo(above);
    }

    /** Returns the index of the first position that is not below a point. */
    public static int firstAtLeast(long[] positions, long point) {
        int low = 0;
        for (int high = positions.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (positions[middle] < point) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public boolean hasNext() {
        return above - below <= positions.length;
    }

    /** Returns how far the next position is from the point. */
    public long gap() {
        return Math.min(gapBelow, gapAbove);
    }

    /** Returns the next position's index. */
    public int next() {
        int index;
        if (gapAbove <= gapBelow) {
            index = above++;
            gapAbove = gapTo(above);
        } else {
            index = below--;
            gapBelow = gapTo(below);
        }
        return index < 0 ? index + positions.length : index >= positions.length ? index - positions.length : index;
    }

    private long gapTo(int index) {
        if (index >= 0 && index < positions.length) {
            return Math.abs(positions[index] - point);
        }
        if (track.ringLength() == 0 || positions.length == 0) {
            return Long.MAX_VALUE;
        }
        return track.ringLength() - Math.abs(positions[Math.floorMod(index, positions.length)] - point);
    }
}
