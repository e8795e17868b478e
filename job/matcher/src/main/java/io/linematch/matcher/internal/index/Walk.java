package io.linematch.matcher.internal.index;

/** A way from left to right, on which a gap counts minus its length if its flow reaches a threshold, else plus. */
final class Walk {
    long stop;

    /** The flow less the threshold. */
    long excess;

    long at;
    long total;

    // The lowest that the total has been, and where it first was.
    long least;
    long leastAt;

    Walk begin(long start, long stop, long entering) {
        this.stop = stop;
        excess = entering;
        at = start;
        total = 0;
        least = 0;
        leastAt = start;
        return this;
    }

    void advance(long to) {
        advance(to, excess);
    }

    /** Only the sign of the excess counts. It is taken with no branch, as the flow changes it at random. */
    void advance(long to, long excessOnTheWay) {
        total += (excessOnTheWay >> 63 | 1) * (at - to);
        at = to;
        if (total < least) {
            least = total;
            leastAt = to;
        }
    }

    /** Goes on by a walk that was made before, from where this one stands. */
    void append(long nextTotal, long nextLeast, long nextLeastAt, long to) {
        if (total + nextLeast < least) {
            least = total + nextLeast;
            leastAt = nextLeastAt;
        }
        total += nextTotal;
        at = to;
    }
}
