package io.linematch.matcher.internal.netcost;

import io.linematch.matcher.internal.collect.BlockSizes;
import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.collect.SelfCheck;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the taken seat with the least walk + price from a position, among those whose jump pays.
 *
 * <p>Cells lie in order along the line. Near ones are scanned. Far ones are skipped in blocks of 16, 256 and so on, by
 * lower bounds that go stale as prices rise and are tightened when they mislead. A site with several seats is one cell
 * that holds a {@link SharedSite}. Ties go to the cell met first, so stale bounds never change an answer.
 */
public final class PriceIndex {
    private static final long ABSENT = SharedSite.ABSENT;
    private static final int SHIFT = BlockSizes.PRICE_BLOCK_SHIFT;
    private static final int BLOCK = 1 << SHIFT;

    // A cell: the seat's position, its holder's position and its price.
    private static final int SEAT = 0;
    private static final int HOLDER = 1;
    private static final int PRICE = 2;
    private static final int CELL_WIDTH = 3;

    // A block's bounds for one direction of travel, in coordinates that grow in that direction.
    // A seat's key is price + walk × position. A jump onwards always pays. A jump back pays only for a walker who
    // starts beyond the seat's pivot, so those seats are bounded in two groups, each with its least key and pivot.
    private static final int ONWARD_KEY = 0;
    private static final int FAR_KEY = 1;
    private static final int FAR_PIVOT = 2;
    /** The near group starts at the pivot of the last seat that was cheap but of no use. */
    private static final int NEAR_KEY = 3;

    private static final int NEAR_PIVOT = 4;
    private static final int BOUNDS = 5;

    /** A search, and the best seat so far. */
    public static final class Query {
        long from;
        int direction;
        long cost;
        int cell;
        /** Which of the cell's seats. */
        int member;
        /** Cells outside this range need not be searched. */
        public int firstCell;

        public int endCell;

        void coverAll() {
            firstCell = 0;
            endCell = Integer.MAX_VALUE;
        }
    }

    private final NetCost netCost;
    private final int count;
    private final long[] cells;
    /** Level k has blocks of 16^k cells, and the last has one block. */
    private final int levels;

    /** For each level from 1, its blocks' bounds leftwards and then rightwards. */
    private final long[][] bounds;

    private @Nullable SharedSite @Nullable [] sharedSites;

    public PriceIndex(NetCost netCost, int count, IntToLongFunction positions) {
        this.netCost = netCost;
        this.count = count;
        cells = new long[count * CELL_WIDTH];
        for (int cell = 0; cell < count; cell++) {
            cells[cell * CELL_WIDTH + SEAT] = positions.applyAsLong(cell);
            cells[cell * CELL_WIDTH + PRICE] = ABSENT;
        }
        int top = 1;
        while (blocks(top) > 1) {
            top++;
        }
        levels = top;
        bounds = new long[2 * levels][];
        for (int i = 0; i < bounds.length; i++) {
            bounds[i] = new long[blocks(1 + i / 2) * BOUNDS];
            Arrays.fill(bounds[i], ABSENT);
        }
    }

    /** Makes room for several seats in one cell. */
    public void shareCell(int cell, int seats) {
        if (sharedSites == null) {
            sharedSites = new SharedSite[count];
        }
        sharedSites[cell] = new SharedSite(cells[cell * CELL_WIDTH + SEAT], seats);
    }

    /** Shows a seat to searches, with its holder's position and its price. */
    public void put(int cell, int member, long holder, long price) {
        SharedSite sharedSite = sharedSite(cell);
        if (sharedSite != null) {
            sharedSite.put(member, holder, price);
        } else {
            cells[cell * CELL_WIDTH + HOLDER] = holder;
            cells[cell * CELL_WIDTH + PRICE] = price;
        }
        long seat = cells[cell * CELL_WIDTH + SEAT];
        for (int level = 1; level <= levels; level++) {
            int block = cell >> (SHIFT * level);
            include(bounds(level, 1), block * BOUNDS, 1, seat, holder, price, Long.MIN_VALUE);
            include(bounds(level, -1), block * BOUNDS, -1, seat, holder, price, Long.MIN_VALUE);
        }
    }

    /** Raises a shown seat's price. The bounds stay true without being told. */
    public void raise(int cell, int member, long price) {
        SharedSite sharedSite = sharedSite(cell);
        if (sharedSite != null) {
            sharedSite.put(member, sharedSite.holder(member), price);
        } else {
            cells[cell * CELL_WIDTH + PRICE] = price;
        }
    }

    public void hide(int cell, int member) {
        raise(cell, member, ABSENT);
    }

    public boolean isHidden(int cell, int member) {
        return price(cell, member) == ABSENT;
    }

    /** Returns a seat's price, or the largest long if it is hidden. */
    public long price(int cell, int member) {
        SharedSite sharedSite = sharedSite(cell);
        return sharedSite != null ? sharedSite.price(member) : cells[cell * CELL_WIDTH + PRICE];
    }

    /** Checks that a seat is shown with this holder and price, and that no block's bounds would hide it. */
    void selfCheck(int cell, int member, long holder, long price) {
        SharedSite sharedSite = sharedSite(cell);
        if (sharedSite != null && member == 0) {
            sharedSite.selfCheck();
        }
        long shown = sharedSite != null ? sharedSite.holder(member) : cells[cell * CELL_WIDTH + HOLDER];
        SelfCheck.equal(
                "a seat's holder and price", new long[] {shown, price(cell, member)}, new long[] {holder, price});
        for (int direction = -1; direction <= 1; direction += 2) {
            long[] own = new long[BOUNDS];
            Arrays.fill(own, ABSENT);
            include(own, 0, direction, cells[cell * CELL_WIDTH + SEAT], holder, price, Long.MIN_VALUE);
            for (int level = 1; level <= levels; level++) {
                SelfCheck.that(
                        covers(bounds(level, direction), (cell >> (SHIFT * level)) * BOUNDS, own),
                        "a block's bounds hide a seat");
            }
        }
    }

    private static boolean covers(long[] block, int at, long[] seat) {
        return block[at + ONWARD_KEY] <= seat[ONWARD_KEY]
                && ((block[at + FAR_KEY] <= seat[FAR_KEY] && block[at + FAR_PIVOT] <= seat[FAR_PIVOT])
                        || (block[at + NEAR_KEY] <= seat[FAR_KEY] && block[at + NEAR_PIVOT] <= seat[FAR_PIVOT]));
    }

    /** Looks both ways from a position, whose first cell to the right is {@code gap}, for a cost below the limit. */
    public boolean findCheapest(Query query, long from, int gap, long limit) {
        query.from = from;
        query.cost = limit;
        scan(query, gap, 1, Math.min(query.endCell, count) - gap);
        scan(query, gap - 1, -1, gap - query.firstCell);
        return query.cost < limit;
    }

    /** Searches at least {@code length} cells, or until the walk alone costs too much. */
    private void scan(Query query, int start, int direction, int length) {
        query.direction = direction;
        int done = Math.min(length, direction > 0 ? BLOCK - (start & (BLOCK - 1)) : (start & (BLOCK - 1)) + 1);
        if (!searchCells(query, start, done)) {
            return;
        }
        // Up the levels: the rest of the blocks in each, until the walk to the next level's first costs too much.
        for (int level = 1; done < length; level++) {
            int cell = start + direction * done;
            if (netCost.walking(query.from, cells[cell * CELL_WIDTH + SEAT]) >= query.cost) {
                return;
            }
            int shift = SHIFT * level;
            long[] blocks = bounds(level, direction);
            int nextParent = direction > 0 ? 0 : BLOCK - 1;
            for (int block = cell >> shift; done < length && (block & (BLOCK - 1)) != nextParent; block += direction) {
                if (mayImprove(query, blocks, block * BOUNDS)) {
                    search(query, level, block);
                }
                done += 1 << shift;
            }
        }
    }

    private void search(Query query, int level, int block) {

        long before = query.cost;
        int first = block << SHIFT;
        int last = Math.min(first + BLOCK, blocks(level - 1)) - 1;
        if (level == 1) {
            searchCells(query, query.direction > 0 ? first : last, last - first + 1);
        }
        for (int i = 0; level > 1 && i <= last - first; i++) {
            int part = query.direction > 0 ? first + i : last - i;
            if (mayImprove(query, bounds(level - 1, query.direction), part * BOUNDS)) {
                search(query, level - 1, part);
            }
        }
        if (query.cost == before) {
            tighten(query, level, block, last);
        }
    }

    /** Returns false if it stopped because the walk alone costs too much. */
    private boolean searchCells(Query query, int start, int length) {
        long from = query.from;
        for (int i = 0, cell = start; i < length; i++, cell += query.direction) {
            int at = cell * CELL_WIDTH;
            long affordable = query.cost - netCost.walking(from, cells[at + SEAT]);
            if (affordable <= 0) {
                return false;
            }
            if (cells[at + PRICE] < affordable && netCost.jumpPays(from, cells[at + SEAT], cells[at + HOLDER])) {
                query.cost -= affordable - cells[at + PRICE];
                query.cell = cell;
                query.member = 0;
            } else if (sharedSites != null) {
                searchSharedSite(query, cell);
            }
        }
        return true;
    }

    private void searchSharedSite(Query query, int cell) {
        SharedSite sharedSite = sharedSite(cell);
        if (sharedSite == null) {
            return;
        }
        long seat = cells[cell * CELL_WIDTH + SEAT];
        long affordable = query.cost - netCost.walking(query.from, seat);
        sharedSite.startSearch(query.direction, affordable);
        sharedSite.searchOnwards();
        long price = sharedSite.searchBack(-PointTree.FAR, lastToPay(query, seat));
        if (price < affordable) {
            query.cost -= affordable - price;
            query.cell = cell;
            query.member = sharedSite.cheapest();
        }
    }

    /** Returns the last holder, in the direction of travel, to whom a jump back from a seat pays. */
    private long lastToPay(Query query, long seat) {
        long limit = 2 * netCost.walk() * query.from - (netCost.walk() - netCost.earn()) * seat;
        return Math.floorDiv(query.direction * limit - 1, netCost.walk() + netCost.earn());
    }

    /** Bounds a site's seats in three groups: onwards, back and of use to this query, and back and of no use. */
    private void includeSharedSite(long[] block, int at, Query query, SharedSite site, long seat, long nearBelow) {
        int direction = query.direction;
        long lastToPay = lastToPay(query, seat);
        site.startSearch(direction, ABSENT);
        lower(block, at + ONWARD_KEY, key(site.searchOnwards(), direction, seat));
        site.startSearch(direction, ABSENT);
        long paying = key(site.searchBack(-PointTree.FAR, lastToPay), direction, seat);
        site.startSearch(direction, ABSENT);
        long useless = key(site.searchBack(lastToPay + 1, direction * seat - 1), direction, seat);
        if (paying != ABSENT) {
            includeBackward(block, at, paying, Long.MIN_VALUE, nearBelow);
        }
        if (useless != ABSENT) {
            includeBackward(block, at, useless, 2 * netCost.walk() * query.from * direction, nearBelow);
        }
    }

    private long key(long price, int direction, long seat) {
        return price == ABSENT ? ABSENT : price + direction * netCost.walk() * seat;
    }

    private boolean mayImprove(Query query, long[] block, int at) {
        long origin = query.direction * netCost.walk() * query.from;
        long keyToBeat = query.cost + origin;
        return block[at + ONWARD_KEY] < keyToBeat
                || (block[at + FAR_KEY] < keyToBeat && block[at + FAR_PIVOT] < 2 * origin)
                || (block[at + NEAR_KEY] < keyToBeat && block[at + NEAR_PIVOT] < 2 * origin);
    }

    /** Recomputes a block's bounds from its parts, grouped so that the same query would now skip it. */
    private void tighten(Query query, int level, int block, int last) {
        int direction = query.direction;
        long keyToBeat = query.cost + direction * netCost.walk() * query.from;
        long[] target = bounds(level, direction);
        int at = block * BOUNDS;
        Arrays.fill(target, at, at + BOUNDS, ABSENT);
        // The first pass finds where the near group starts, and the second sorts everything into the groups.
        for (int pass = 0; pass < 2; pass++) {
            long nearBelow = pass == 0 ? keyToBeat : Long.MIN_VALUE;
            target[at + FAR_KEY] = ABSENT;
            target[at + FAR_PIVOT] = ABSENT;
            for (int part = block << SHIFT; part <= last; part++) {
                SharedSite sharedSite = level == 1 ? sharedSite(part) : null;
                int cell = part * CELL_WIDTH;
                if (level > 1) {
                    includeBlock(target, at, bounds(level - 1, direction), part * BOUNDS, nearBelow);
                } else if (sharedSite != null) {
                    includeSharedSite(target, at, query, sharedSite, cells[cell + SEAT], nearBelow);
                } else if (cells[cell + PRICE] != ABSENT) {
                    include(
                            target,
                            at,
                            direction,
                            cells[cell + SEAT],
                            cells[cell + HOLDER],
                            cells[cell + PRICE],
                            nearBelow);
                }
            }
        }
    }

    private void include(long[] block, int at, int direction, long seat, long holder, long price, long nearBelow) {
        long key = price + direction * netCost.walk() * seat;
        if (direction * (holder - seat) > 0) {
            lower(block, at + ONWARD_KEY, key);
        } else if (holder != seat) {
            long pivot = (netCost.walk() - netCost.earn()) * seat + (netCost.walk() + netCost.earn()) * holder;
            includeBackward(block, at, key, direction * pivot, nearBelow);
        }
    }

    private static void includeBlock(long[] block, int at, long[] part, int from, long nearBelow) {
        lower(block, at + ONWARD_KEY, part[from + ONWARD_KEY]);
        includeBackward(block, at, part[from + FAR_KEY], part[from + FAR_PIVOT], nearBelow);
        includeBackward(block, at, part[from + NEAR_KEY], part[from + NEAR_PIVOT], nearBelow);
    }

    private static void includeBackward(long[] block, int at, long key, long pivot, long nearBelow) {
        boolean near = key < nearBelow || pivot >= block[at + NEAR_PIVOT];
        lower(block, at + (near ? NEAR_KEY : FAR_KEY), key);
        lower(block, at + (near ? NEAR_PIVOT : FAR_PIVOT), pivot);
    }

    private static void lower(long[] block, int at, long value) {
        block[at] = Math.min(block[at], value);
    }

    private long[] bounds(int level, int direction) {
        return bounds[2 * level - (direction > 0 ? 1 : 2)];
    }

    private int blocks(int level) {
        return ((count - 1) >> (SHIFT * level)) + 1;
    }

    private @Nullable SharedSite sharedSite(int cell) {
        return sharedSites == null ? null : sharedSites[cell];
    }
}
