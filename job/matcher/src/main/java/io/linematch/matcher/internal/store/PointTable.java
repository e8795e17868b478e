package io.linematch.matcher.internal.store;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.collect.BitTree;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A table of things that have an id and a position. A new one takes the lowest unused row. */
public class PointTable extends Table {
    /** The first column that a subclass may use. */
    protected static final int FIRST_COLUMN = 2;

    private static final int POSITION = 0;

    /** The headers of a string and of its array, with the usual padding. */
    private static final int STRING_OVERHEAD = 44;

    private @Nullable String[] ids = {};
    private IdIndex index = new IdIndex(0);
    private final BitTree holes = new BitTree();
    private long idBytes;

    /** Makes a table with no further columns. */
    PointTable(Section section) {
        this(section, FIRST_COLUMN, FIRST_COLUMN, FIRST_COLUMN);
    }

    protected PointTable(Section section, int alwaysStoredWidth, int storedWidth, int width) {
        super(section, alwaysStoredWidth, storedWidth, width);
    }

    /** Returns the row that has this id, or -1. */
    public final int find(String id) {
        return index.find(id, ids);
    }

    public final String id(int row) {
        return requireNonNull(ids[row]);
    }

    /** Returns the position in ticks. */
    public final long position(int row) {
        return getLong(row, POSITION);
    }

    public final void setPosition(int row, long position) {
        setLong(row, POSITION, position);
    }

    /** Returns the heap that the ids take. */
    public final long idBytes() {
        return idBytes;
    }

    /** Removes a row from a table whose row numbers nobody else keeps, and renumbers the rest if most have gone. */
    public final void removeAndShrink(int row) {
        remove(row);
        if (isSparse()) {
            compact();
        }
        trimIfOversized();
    }

    public final int add(String id, long position) {
        int row = holes.next(0);
        if (row < 0) {
            row = end();
        } else {
            holes.clear(row);
        }
        addRow(row);
        setLong(row, POSITION, position);
        name(row, id);
        return row;
    }

    public final void remove(int row) {
        index.remove(id(row), row);
        idBytes -= bytesOf(id(row));
        ids[row] = null;
        removeRow(row);
        holes.set(row);
    }

    /** Reads many positions at once. The processor overlaps those waits for memory, as it cannot in a longer loop. */
    public final long[] positionsOf(int[] rows) {
        long[] positions = new long[rows.length];
        Arrays.setAll(positions, i -> position(rows[i]));
        return positions;
    }

    /** Returns the rows ordered by position, then by row. */
    public final int[] rowsByPosition() {
        int[] rows = rows();
        long[] order = new long[rows.length];
        Arrays.setAll(order, i -> rows[i]);
        LongArrays.radixSort(positionsOf(rows), order);
        Arrays.setAll(rows, i -> (int) order[i]);
        return rows;
    }

    /** Returns whether most rows below the highest are unused. Depends on the facts alone. */
    public final boolean isSparse() {
        return end() > 8 * PAGE_ROWS && size() < end() / 4;
    }

    /** Renumbers the rows from 0, in order, and returns each old row's new number. Indexes must be rebuilt. */
    public final int[] compact() {
        int[] renumbered = new int[end()];
        int[] rows = rows();
        for (int to = 0; to < rows.length; to++) {
            renumbered[rows[to]] = to;
            if (rows[to] != to) {
                moveRow(rows[to], to);
                ids[to] = ids[rows[to]];
                ids[rows[to]] = null;
            }
        }
        trim();
        return renumbered;
    }

    /** Gives back memory once few of the reserved rows are in use. Changes no fact. */
    public final void trimIfOversized() {
        if (reserved() > 16 * PAGE_ROWS && end() < reserved() / 4) {
            trim();
        }
    }

    private void trim() {
        reserve(end());
        ids = Arrays.copyOf(ids, reserved());
        index = new IdIndex(size());
        for (int row : rows()) {
            index.add(id(row), row);
        }
        findHoles();
    }

    @Override
    public final void clear() {
        super.clear();
        idBytes = 0;
        trim();
    }

    @Override
    public final void load(PageStore store, int pages) {
        super.load(store, pages);
        findHoles();
    }

    private void findHoles() {
        holes.clearAll();
        for (int row = 0; row < end(); row++) {
            if (!has(row)) {
                holes.set(row);
            }
        }
    }

    private void name(int row, String id) {
        if (row >= ids.length) {
            ids = Arrays.copyOf(ids, reserved());
        }
        ids[row] = id;
        index.add(id, row);
        idBytes += bytesOf(id);
    }

    private static long bytesOf(String id) {
        return STRING_OVERHEAD + 2L * id.length();
    }

    @Override
    protected final void writeText(int row, PageWriter out) {
        out.text(id(row));
    }

    /** This short loop also fetches the ids from memory together, which can halve the time to write a page. */
    @Override
    protected final int textLength(int from, int to) {
        int length = 0;
        for (int row = from; row < to; row++) {
            String id = ids[row];
            length += id == null ? 0 : id.length();
        }
        return length;
    }

    @Override
    protected final void readText(int row, PageReader in) {
        name(row, in.text());
    }

    @Override
    public final long heapBytes() {
        return super.heapBytes() + 4L * ids.length + idBytes + index.heapBytes();
    }
}
