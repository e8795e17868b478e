package io.linematch.matcher.internal.store;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.collect.BlockSizes;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Numbered rows of ints, stored as pages of 64 rows. A long takes two columns.
 *
 * <p>A row's leading columns are facts: they are stored, and changing one marks its page dirty. The trailing ones are
 * indexes that the owner rebuilds after a load. They share the row only to share its cache line. The last facts
 * may be rare ones: those follow a page's rows, and only if one of them is not 0, so a line that has none stores none.
 */
public class Table {
    private static final int PAGE_SHIFT = BlockSizes.PAGE_SHIFT;
    static final int PAGE_ROWS = 1 << PAGE_SHIFT;

    private final Section section;
    private final int alwaysStoredWidth;
    private final int storedWidth;
    private final int width;
    private int[] cells = {};
    /** One word a page, one bit a row. */
    private long[] present = {};

    private final BitSet dirtyPages = new BitSet();
    private @Nullable ColumnPages busyColumn;
    private OptionalColumn[] optionalColumns = {};
    private int storedPages;
    private int size;
    private int end;

    /** Returns a table for a policy that stores nothing of its own. */
    public static Table empty() {
        return new Table(Section.MATCHINGS, 0, 0, 0);
    }

    protected Table(Section section, int alwaysStoredWidth, int storedWidth, int width) {
        this.section = section;
        this.alwaysStoredWidth = alwaysStoredWidth;
        this.storedWidth = storedWidth;
        this.width = width;
    }

    public final int size() {
        return size;
    }

    /** Returns one more than the highest row in use. */
    public final int end() {
        return end;
    }

    public final boolean has(int row) {
        return row < end && (present[row >> PAGE_SHIFT] & bit(row)) != 0;
    }

    /** Returns the rows in use, ascending. */
    public final int[] rows() {
        int[] rows = new int[size];
        int count = 0;
        for (int page = 0; count < size; page++) {
            for (long rest = present[page]; rest != 0; rest &= rest - 1) {
                rows[count++] = firstRow(page, rest);
            }
        }
        return rows;
    }

    protected final int get(int row, int column) {
        return cells[row * width + column];
    }

    protected final long getLong(int row, int column) {
        int at = row * width + column;
        return (long) cells[at] << 32 | Integer.toUnsignedLong(cells[at + 1]);
    }

    protected final void set(int row, int column, int value) {
        int at = row * width + column;
        if (column < storedWidth && cells[at] != value) {
            dirtyPages.set(row >> PAGE_SHIFT);
        }
        cells[at] = value;
    }

    /** Gives the last of the facts that are always stored {@linkplain ColumnPages pages of its own}. Set it with {@link #setBusyColumn}. */
    protected final void storeLastColumnApart() {
        busyColumn = new ColumnPages(this, section, alwaysStoredWidth - 1);
    }

    /** Adds a fact that is kept apart from the rows, from some format on. One of its pages covers this many of theirs. */
    protected final OptionalColumn optionalColumn(int sinceFormat, int pagesOfRows) {
        OptionalColumn column =
                new OptionalColumn(section, optionalColumns.length, sinceFormat, pagesOfRows * PAGE_ROWS);
        optionalColumns = Arrays.copyOf(optionalColumns, optionalColumns.length + 1);
        optionalColumns[optionalColumns.length - 1] = column;
        return column;
    }

    protected final void setBusyColumn(int row, int value) {
        requireNonNull(busyColumn).set(row, value);
    }

    final void setUnmarked(int row, int column, int value) {
        cells[row * width + column] = value;
    }

    protected final void setLong(int row, int column, long value) {
        set(row, column, (int) (value >> 32));
        set(row, column + 1, (int) value);
    }

    /** Puts a row in use, with every column 0. */
    protected final void addRow(int row) {
        if (row >= present.length * PAGE_ROWS) {
            reserve(Math.max(row + 1, present.length * PAGE_ROWS * 3 / 2));
        }
        present[row >> PAGE_SHIFT] |= bit(row);
        dirtyPages.set(row >> PAGE_SHIFT);
        size++;
        end = Math.max(end, row + 1);
    }

    protected final void removeRow(int row) {
        for (OptionalColumn column : optionalColumns) {
            column.set(row, 0);
        }
        Arrays.fill(cells, row * width, (row + 1) * width, 0);
        present[row >> PAGE_SHIFT] &= ~bit(row);
        dirtyPages.set(row >> PAGE_SHIFT);
        size--;
        int page = (end - 1) >> PAGE_SHIFT;
        while (page > 0 && present[page] == 0) {
            page--;
        }
        end = page * PAGE_ROWS + Long.SIZE - Long.numberOfLeadingZeros(present[page]);
    }

    /** Copies a row's facts to an unused row, and removes the old one. */
    protected final void moveRow(int from, int to) {
        addRow(to);
        System.arraycopy(cells, from * width, cells, to * width, storedWidth);
        for (OptionalColumn column : optionalColumns) {
            column.set(to, column.get(from));
        }
        removeRow(from);
    }

    /** Makes room for at least this many rows, and gives back the rest. */
    protected final void reserve(int rows) {
        int pages = pagesFor(Math.max(rows, end));
        if (pages != present.length) {
            cells = Arrays.copyOf(cells, Math.multiplyExact(pages * PAGE_ROWS, width));
            present = Arrays.copyOf(present, pages);
            for (OptionalColumn column : optionalColumns) {
                column.trim(pages * PAGE_ROWS);
            }
        }
    }

    /** Returns how many rows there is room for. */
    protected final int reserved() {
        return present.length * PAGE_ROWS;
    }

    /** Removes every row. The next save deletes the pages. */
    public void clear() {
        cells = new int[0];
        present = new long[0];
        for (OptionalColumn column : optionalColumns) {
            column.clear();
        }
        size = 0;
        end = 0;
        dirtyPages.set(0, storedPages);
    }

    /** Takes the place of another table of the same section, whose stored pages the next save deletes or overwrites. */
    public final void replace(Table previous) {
        storedPages = previous.storedPages;
        dirtyPages.set(0, storedPages);
    }

    /** Writes the dirty pages, and notes in the header how many pages there are. */
    public final void save(PageStore store, PageWriter header) {
        for (int page = dirtyPages.nextSetBit(0); page >= 0; page = dirtyPages.nextSetBit(page + 1)) {
            if (page < present.length && present[page] != 0) {
                store.write(section, page, encode(page));
            } else if (page < storedPages) {
                store.delete(section, page);
            }
            if (busyColumn != null) {
                busyColumn.markDirty(page * PAGE_ROWS);
            }
        }
        if (busyColumn != null) {
            busyColumn.save(store);
        }
        dirtyPages.clear();
        storedPages = pagesFor(end);
        header.number(storedPages);
        for (OptionalColumn column : optionalColumns) {
            column.save(store, header);
        }
    }

    public final void load(PageStore store, PageReader header) {
        load(store, header.integer());
        for (OptionalColumn column : optionalColumns) {
            if (header.version() >= column.since && header.flag()) {
                column.load(store, end);
            }
        }
    }

    public void load(PageStore store, int pages) {
        storedPages = pages;
        reserve(storedPages * PAGE_ROWS);
        for (int page = 0; page < storedPages; page++) {
            byte[] bytes = store.read(section, page);
            if (bytes != null) {
                decode(page, new PageReader(bytes, section.stateName()));
            }
        }
        if (busyColumn != null) {
            busyColumn.load(store);
        }
        dirtyPages.clear();
    }

    private byte[] encode(int page) {
        PageWriter out = new PageWriter(Long.bitCount(present[page]) * 24
                + textLength(page * PAGE_ROWS, Math.min(end, (page + 1) * PAGE_ROWS))
                + 160);
        out.number(present[page]);
        boolean hasRareFacts = false;
        for (long rest = present[page]; rest != 0; rest &= rest - 1) {
            int row = firstRow(page, rest);
            out.numbers(cells, row * width, busyColumn == null ? alwaysStoredWidth : alwaysStoredWidth - 1);
            if (busyColumn != null) {
                out.number(0);
            }
            writeText(row, out);
            for (int column = alwaysStoredWidth; column < storedWidth; column++) {
                hasRareFacts |= get(row, column) != 0;
            }
        }
        for (long rest = present[page]; hasRareFacts && rest != 0; rest &= rest - 1) {
            out.numbers(cells, firstRow(page, rest) * width + alwaysStoredWidth, storedWidth - alwaysStoredWidth);
        }
        return out.toBytes();
    }

    private void decode(int page, PageReader in) {
        for (long rest = in.number(); rest != 0; rest &= rest - 1) {
            int row = firstRow(page, rest);
            addRow(row);
            in.integers(cells, row * width, alwaysStoredWidth);
            readText(row, in);
        }
        for (long rest = present[page]; in.hasMore() && rest != 0; rest &= rest - 1) {
            in.integers(cells, firstRow(page, rest) * width + alwaysStoredWidth, storedWidth - alwaysStoredWidth);
        }
    }

    private static int firstRow(int page, long rows) {
        return page * PAGE_ROWS + Long.numberOfTrailingZeros(rows);
    }

    private static long bit(int row) {
        return 1L << (row & (PAGE_ROWS - 1));
    }

    /** Writes what a subclass keeps for the row beside its columns. */
    protected void writeText(int row, PageWriter out) {}

    protected void readText(int row, PageReader in) {}

    /** Returns about how many bytes {@link #writeText} writes for a range of rows. */
    protected int textLength(int from, int to) {
        return 0;
    }

    public long heapBytes() {
        long bytes = 160 + 4L * cells.length;
        for (OptionalColumn column : optionalColumns) {
            bytes += column.heapBytes();
        }
        return bytes;
    }

    private static int pagesFor(int rows) {
        return (rows + PAGE_ROWS - 1) >> PAGE_SHIFT;
    }
}
