package io.linematch.analysis.result;

import it.unimi.dsi.fastutil.doubles.DoubleList;

/** Percentiles as every summary gives them. */
public final class Percentiles {
    private Percentiles() {}

    /** Returns the least value that this many in a hundred do not exceed, or 0 if there are none. */
    public static double of(DoubleList sorted, long percent) {
        return sorted.isEmpty() ? 0 : sorted.getDouble((int) ((percent * sorted.size() + 99) / 100) - 1);
    }
}
