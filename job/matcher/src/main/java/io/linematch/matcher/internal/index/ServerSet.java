package io.linematch.matcher.internal.collect;

/** Rows ordered by position, then by row. */
public final class PointSet extends PointTree<Void> {
    /** A position beyond any on a line, reported where there is no neighbour. */
    public static final long FAR = 1L << 53;

    private int left;
    private int right;
    private long leftPosition;
    private long rightPosition;

    public PointSet() {
        super(VALUE, VALUE);
    }

    /** Adds or removes a row; either may already be so. */
    public void set(long position, int row, boolean member) {
        if (seek(position, row) == member) {
            return;
        }
        if (member) {
            insertAfterCursor(position, row, 0);
        } else {
            removeAtCursor();
        }
    }

    /** Finds the neighbours of a position: the last member below it, and the first at or above it. */
    public void locate(long position) {
        locate(position, -1);
    }

    /** Finds the last member at or before the key, and the first after it. */
    public void locate(long position, int row) {
        seek(position, row);
        int entry = entryAt(0);
        left = entry < 0 ? -1 : (int) nodeAt(0).get(HANDLE, entry);
        leftPosition = entry < 0 ? -FAR : nodeAt(0).get(POSITION, entry);
        right = -1;
        rightPosition = FAR;
        for (int level = 0; level <= height() && right < 0; level++) {
            if (entryAt(level) + 1 < nodeAt(level).size()) {
                right = (int) nodeAt(level).get(HANDLE, entryAt(level) + 1);
                rightPosition = nodeAt(level).get(POSITION, entryAt(level) + 1);
            }
        }
    }

    /** Returns the left neighbour last located, or -1. */
    public int left() {
        return left;
    }

    /** Returns the right neighbour last located, or -1. */
    public int right() {
        return right;
    }

    public long leftPosition() {
        return leftPosition;
    }

    public long rightPosition() {
        return rightPosition;
    }

    /** Returns the member nearest to a position, the left one on a tie, or -1. */
    public int nearest(long position) {
        locate(position);
        return position - leftPosition <= rightPosition - position && left >= 0 ? left : right;
    }

    @Override
    protected void summarize(Node<Void> parent, int entry) {
        // The keys are all that there is.
    }
}
