package io.linematch.matcher.internal.collect;

/**
 * The sizes of tree nodes, pages and blocks. The tests also run with tiny ones, so that a small line reaches every level
 * of every structure. That changes the stored format, so it is never for production.
 */
public final class BlockSizes {
    private static final boolean TINY = Boolean.getBoolean("linematch.test.tinyBlocks");

    /** Entries in a node of a {@link PointTree}. 16 and 24 were no faster on {@code uniform} or {@code churn}. */
    public static final int FANOUT = TINY ? 4 : 32;

    /** A stored page has 64 rows, one for each bit of a long. */
    public static final int PAGE_SHIFT = TINY ? 2 : 6;

    /** A block of prices has 16 parts, which is six cache lines of cells. */
    public static final int PRICE_BLOCK_SHIFT = TINY ? 1 : 4;

    /** Every 32nd site is sampled. */
    public static final int SITE_SAMPLE_SHIFT = TINY ? 1 : 5;

    private BlockSizes() {}
}
