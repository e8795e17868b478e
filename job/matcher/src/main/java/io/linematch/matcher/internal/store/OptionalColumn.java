package io.linematch.matcher.internal.store;

import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A column of longs that many lines never use. While all its values are 0, it takes no heap and no pages.
 *
 * <p>Its pages share its table's section, under numbers far below 0. Each value is stored as its difference from the one before.
 */
public final class OptionalColumn {
    private static final long[] NO_VALUES = {};
    private static final int PAGE_NUMBERS = 1 << 24;

    private final Section section;
    private final int firstPage;
    private final int pageRows;
    private long[] values = NO_VALUES;
    private int inUse;
    private final BitSet dirty = new BitSet(0);
    private final BitSet stored = new BitSet(0);

    /** The format that it came with. A header of an earlier one does not say whether it is in use. */
    final int since;

    OptionalColumn(Section section, int index, int since, int pageRows) {
        this.since = since;
        this.section = section;
        this.pageRows = pageRows;
        firstPage = -(index + 1) * PAGE_NUMBERS;
    }

    public long get(int row) {
        return row < values.length ? values[row] : 0;
    }

    public void set(int row, long value) {
        long old = get(row);
        if (value == old) {
            return;
        }
        values = LongArrays.grow(values, row + 1);
        values[row] = value;
        inUse += (value == 0 ? 0 : 1) - (old == 0 ? 0 : 1);
        dirty.set(row / pageRows);
    }

    /** Gives back the room beyond some rows, whose values are all 0. */
    void trim(int rows) {
        values = LongArrays.trim(values, rows);
    }

    void clear() {
        values = NO_VALUES;
        inUse = 0;
        dirty.or(stored);
    }

    void save(PageStore store, PageWriter header) {
        for (int page = dirty.nextSetBit(0); page >= 0; page = dirty.nextSetBit(page + 1)) {
            byte[] bytes = encode(page);
            if (bytes != null) {
                store.write(section, firstPage - page, bytes);
            } else if (stored.get(page)) {
                store.delete(section, firstPage - page);
            }
            stored.set(page, bytes != null);
        }
        dirty.clear();
        header.flag(inUse > 0);
    }

    void load(PageStore store, int rows) {
        values = new long[rows];
        for (int page = 0; page * pageRows < rows; page++) {
            byte[] bytes = store.read(section, firstPage - page);
            if (bytes != null) {
                decode(page, new PageReader(bytes, section.stateName()));
                stored.set(page);
            }
        }
        dirty.clear();
    }

    long heapBytes() {
        return 8L * values.length;
    }

    /** Returns null if every value is 0. */
    private byte @Nullable [] encode(int page) {
        int first = page * pageRows;
        int end = Math.min(first + pageRows, values.length);
        while (end > first && values[end - 1] == 0) {
            end--;
        }
        if (end <= first) {
            return null;
        }
        PageWriter out = new PageWriter(3 * (end - first) + 16);
        for (int row = first; row < end; row++) {
            out.number(values[row] - (row == first ? 0 : values[row - 1]));
        }
        return out.toBytes();
    }

    private void decode(int page, PageReader in) {
        long value = 0;
        for (int row = page * pageRows; in.hasMore(); row++) {
            value += in.number();
            set(row, value);
        }
    }
}
