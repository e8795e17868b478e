package io.linematch.matcher.internal.netcost;

import static io.linematch.matcher.internal.netcost.SharedSite.ABSENT;

import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.collect.PointTree.Node;
import io.linematch.matcher.internal.collect.SelfCheck;

/**
 * A {@link SharedSite}'s seats that are held from one side, the furthest holder first. An inner entry has the least
 * price below it, and the first and last seat at that. Prices change in bursts, so those are worked out when asked for.
 */
final class SeatsByHolder extends PointTree<Void> {
    private static final int PRICE = VALUE;
    private static final int FIRST = VALUE + 1;
    private static final int LAST = VALUE + 2;
    private static final long STALE = Long.MIN_VALUE;

    // The same for the whole tree.
    private long leastPrice = ABSENT;
    private int firstMember;
    private int lastMember;

    SeatsByHolder() {
        super(PRICE + 1, LAST + 1);
    }

    void put(long holder, int member, long price) {
        if (!seek(holder, member)) {
            insertAfterCursor(holder, member, ABSENT);
        }
        setPriceAtCursor(price);
    }

    void remove(long holder, int member) {
        seek(holder, member);
        setPriceAtCursor(ABSENT);
        removeAtCursor();
    }

    /** Shows a search the cheapest seat. */
    void meetCheapest(SharedSite search) {
        search.meet(leastPrice(), search.direction() > 0 ? firstMember : lastMember);
    }

    /** The same among those that are held from low to high. */
    void meetCheapest(SharedSite search, long low, long high) {
        if (root().get(POSITION, 0) <= high && leastPrice() <= search.least()) {
            search(search, root(), FAR, low, high);
        }
    }

    void checkAgainst(SeatsByHolder fresh) {
        SelfCheck.equal("a site's seats", entries(), fresh.entries());
        SelfCheck.equal("a site's least price", leastPrice(), fresh.leastPrice());
        refreshAll(root());
        checkSummaries("a summary of a site's seats");
    }

    private void refreshAll(Node<Void> node) {
        for (int entry = 0; !node.isLeaf() && entry < node.size(); entry++) {
            refreshAll(node.child(entry));
            price(node, entry);
        }
    }

    private void search(SharedSite search, Node<Void> node, long last, long low, long high) {
        int from = low <= node.get(POSITION, 0) ? 0 : node.floor(low, -1) + 1;
        int to = high >= last ? node.size() - 1 : node.floor(high, Long.MAX_VALUE);
        // The entry before the range may reach into it, and the last may reach out of it.
        boolean lastIsWhole = node.isLeaf() || to < 0 || node.endOf(to, last) <= high;
        for (int entry = from; entry <= (lastIsWhole ? to : to - 1); entry++) {
            if (price(node, entry) <= search.least()) {
                search.meet(node.get(PRICE, entry), member(node, entry, search.direction()));
            }
        }
        if (!node.isLeaf()
                && from > 0
                && node.endOf(from - 1, last) >= low
                && price(node, from - 1) <= search.least()) {
            search(search, node.child(from - 1), node.endOf(from - 1, last), low, high);
        }
        if (!lastIsWhole && to >= from && price(node, to) <= search.least()) {
            search(search, node.child(to), node.endOf(to, last), low, high);
        }
    }

    private void setPriceAtCursor(long price) {
        long lower = Math.min(price, nodeAt(0).get(PRICE, entryAt(0)));
        nodeAt(0).set(PRICE, entryAt(0), price);
        for (int level = 1; level <= height(); level++) {
            if (lower <= nodeAt(level).get(PRICE, entryAt(level))) {
                nodeAt(level).set(PRICE, entryAt(level), STALE);
            }
        }
        if (lower <= leastPrice) {
            leastPrice = STALE;
        }
    }

    private long leastPrice() {
        if (leastPrice == STALE) {
            leastPrice = leastIn(root());
            int cheapest = cheapestEntries(root(), leastPrice);
            firstMember = firstOf(cheapest, root(), 1);
            lastMember = firstOf(cheapest, root(), -1);
        }
        return leastPrice;
    }

    private long price(Node<Void> node, int entry) {
        if (node.get(PRICE, entry) == STALE) {
            summarize(node, entry);
        }
        return node.get(PRICE, entry);
    }

    private long leastIn(Node<Void> node) {
        long least = ABSENT;
        for (int entry = 0; entry < node.size(); entry++) {
            least = Math.min(least, price(node, entry));
        }
        return least;
    }

    /** Returns a bit for each entry that has a node's least price, or none if all are hidden. */
    private static int cheapestEntries(Node<Void> node, long price) {
        int entries = 0;
        for (int entry = 0; entry < node.size(); entry++) {
            entries |= (node.get(PRICE, entry) == price ? 1 : 0) << entry;
        }
        return price == ABSENT ? 0 : entries;
    }

    /** Returns the first seat of some entries in a direction, or -1. */
    private static int firstOf(int entries, Node<Void> node, int direction) {
        int first = -1;
        for (int rest = entries; rest != 0; rest &= rest - 1) {
            int member = member(node, Integer.numberOfTrailingZeros(rest), direction);
            first = first < 0 || direction * (member - first) < 0 ? member : first;
        }
        return first;
    }

    private static int member(Node<Void> node, int entry, int direction) {
        return (int) node.get(node.isLeaf() ? HANDLE : direction > 0 ? FIRST : LAST, entry);
    }

    @Override
    protected void summarize(Node<Void> parent, int entry) {
        Node<Void> child = parent.child(entry);
        long price = leastIn(child);
        parent.set(PRICE, entry, price);
        int cheapest = cheapestEntries(child, price);
        parent.set(FIRST, entry, firstOf(cheapest, child, 1));
        parent.set(LAST, entry, firstOf(cheapest, child, -1));
    }
}
