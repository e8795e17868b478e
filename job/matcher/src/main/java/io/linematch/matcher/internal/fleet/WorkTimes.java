package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;

/** How long a line's past work took, as a small histogram that forgets. */
final class WorkTimes {
    /** What is left of any work, on a line that knows of none that lasted so long. It also counts as one case beside those that did. */
    private static final long USUAL_MILLIS = 30 * 60_000;

    /** The lengths go up by a factor of √2 from a quarter of a minute, to some days. */
    private static final int BINS = 32;

    private static final long SHORTEST_MILLIS = 15_000;
    private static final int REMEMBERED = 1024;

    /** For each bin: how many cases were in it or in a longer one, and their total length. */
    private final long[] counts = new long[BINS + 1];

    private final long[] totals = new long[BINS + 1];

    void add(long millis) {
        // A pin that was never released must not weigh on every later guess.
        long length = Math.max(0, Math.min(millis, SHORTEST_MILLIS << (BINS / 2)));
        for (int bin = binOf(length); bin >= 0; bin--) {
            counts[bin]++;
            totals[bin] += length;
        }
        if (counts[0] >= 2 * REMEMBERED) {
            for (int bin = 0; bin < BINS; bin++) {
                totals[bin] = counts[bin] == 0 ? 0 : totals[bin] / counts[bin] * (counts[bin] / 2);
                counts[bin] /= 2;
            }
        }
    }

    /** Returns the mean of what was left, among past work that had lasted this long. Its own bin counts by half. */
    long leftAfter(long elapsed) {
        int bin = binOf(elapsed);
        long longer = totals[bin + 1] - counts[bin + 1] * elapsed;
        long alike = counts[bin] - counts[bin + 1];
        long leftInBin = alike == 0 ? 0 : Math.max(elapsed / 12, (totals[bin] - totals[bin + 1]) / alike - elapsed);
        return Math.max(0, (2 * (longer + USUAL_MILLIS) + alike * leftInBin) / (2 * (counts[bin + 1] + 1) + alike));
    }

    private static int binOf(long millis) {
        double ratio = (double) millis / SHORTEST_MILLIS;
        return Math.max(0, Math.min(BINS - 1, Math.getExponent(ratio * ratio)));
    }

    void write(PageWriter out) {
        for (int bin = 0; bin < BINS; bin++) {
            out.number(counts[bin]);
            out.number(totals[bin]);
        }
    }

    void read(PageReader in) {
        for (int bin = 0; bin < BINS; bin++) {
            counts[bin] = in.number();
            totals[bin] = in.number();
        }
    }
}
