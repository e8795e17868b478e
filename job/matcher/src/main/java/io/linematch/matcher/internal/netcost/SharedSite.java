package io.linematch.matcher.internal.netcost;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.collect.BlockSizes;
import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.collect.SelfCheck;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The seats of one full site, each with its holder's position and its price. Finds the cheapest in a range of holders. */
final class SharedSite {
    /** The price of a hidden seat, and of none. */
    static final long ABSENT = Long.MAX_VALUE;

    private final long[] holders;
    private final long[] prices;

    /** Absent if the seats would fit one leaf, and so are as quickly read one by one. */
    private final @Nullable ByHolder byHolder;

    // The cheapest seat that the search under way has met.
    private long least;
    private int cheapest;

    SharedSite(int seats) {
        holders = new long[seats];
        prices = new long[seats];
        Arrays.fill(prices, ABSENT);
        byHolder = seats > BlockSizes.FANOUT ? new ByHolder() : null;
    }

    void put(int member, long holder, long price) {
        if (byHolder != null) {
            byHolder.put(member, holder, price);
        }
        holders[member] = holder;
        prices[member] = price;
    }

    long holder(int member) {
        return holders[member];
    }

    long price(int member) {
        return prices[member];
    }

    /** Starts a search for a price below a limit. */
    void startSearch(long limit) {
        least = limit;
        cheapest = -1;
    }

    /**
     * Goes on through the seats whose holders lie from low to high, and returns the least price so far, or the limit. Of equals, the
     * first in a direction counts.
     */
    long search(long low, long high, int direction) {
        if (byHolder != null) {
            byHolder.search(low, high, direction);
            return least;
        }
        for (int member = 0; member < prices.length; member++) {
            if (holders[member] >= low && holders[member] <= high) {
                meet(prices[member], member, direction);
            }
        }
        return least;
    }

    /** Returns the seat that has the least price so far. */
    int cheapest() {
        return cheapest;
    }

    void selfCheck() {
        if (byHolder != null) {
            SharedSite fresh = new SharedSite(prices.length);
            for (int member = 0; member < prices.length; member++) {
                fresh.put(member, holders[member], prices[member]);
            }
            SelfCheck.equal(
                    "a site's seats",
                    byHolder.entries(),
                    requireNonNull(fresh.byHolder).entries());
            byHolder.checkSummaries("a summary of a site's seats");
        }
    }

    private void meet(long price, int member, int direction) {
        if (price < least || (price == least && cheapest >= 0 && direction * (member - cheapest) < 0)) {
            least = price;
            cheapest = member;
        }
    }

    /** The seats in their holders' order. An inner entry has the least price below it, and the first and last seat at that. */
    private final class ByHolder extends PointTree<Void> {
        private static final int PRICE = VALUE;
        private static final int FIRST = VALUE + 1;
        private static final int LAST = VALUE + 2;

        ByHolder() {
            super(PRICE + 1, LAST + 1);
        }

        void put(int member, long holder, long price) {
            if (seek(holders[member], member)) {
                setPriceAtCursor(holder == holders[member] ? price : ABSENT);
                if (holder == holders[member]) {
                    return;
                }
                removeAtCursor();
            }
            seek(holder, member);
            insertAfterCursor(holder, member, ABSENT);
            setPriceAtCursor(price);
        }

        void search(long low, long high, int direction) {
            search(root(), PointTree.FAR, low, high, direction);
        }

        private void search(Node<Void> node, long last, long low, long high, int direction) {
            int from = low <= node.get(POSITION, 0) ? 0 : node.floor(low, -1) + 1;
            int to = high >= last ? node.size() - 1 : node.floor(high, Long.MAX_VALUE);
            // The entry before the range may reach into it, and the last may reach out of it.
            boolean lastIsWhole = node.isLeaf() || to < 0 || end(node, to, last) <= high;
            for (int entry = from; entry <= (lastIsWhole ? to : to - 1); entry++) {
                if (node.get(PRICE, entry) <= least) {
                    meet(node.get(PRICE, entry), member(node, entry, direction), direction);
                }
            }
            if (!node.isLeaf() && from > 0) {
                searchChild(node, from - 1, last, low, high, direction);
            }
            if (!lastIsWhole && to >= from) {
                searchChild(node, to, last, low, high, direction);
            }
        }

        private void searchChild(Node<Void> node, int entry, long last, long low, long high, int direction) {
            if (node.get(PRICE, entry) <= least && end(node, entry, last) >= low) {
                search(node.child(entry), end(node, entry, last), low, high, direction);
            }
        }

        private static long end(Node<Void> node, int entry, long last) {
            return entry + 1 < node.size() ? node.get(POSITION, entry + 1) : last;
        }

        private void setPriceAtCursor(long price) {
            long old = nodeAt(0).get(PRICE, entryAt(0));
            nodeAt(0).set(PRICE, entryAt(0), price);
            for (int level = 1;
                    level <= height() && Math.min(old, price) <= nodeAt(level).get(PRICE, entryAt(level));
                    level++) {
                summarize(nodeAt(level), entryAt(level));
            }
        }

        private static int member(Node<Void> node, int entry, int direction) {
            return (int) node.get(node.isLeaf() ? HANDLE : direction > 0 ? FIRST : LAST, entry);
        }

        @Override
        protected void summarize(Node<Void> parent, int entry) {
            Node<Void> child = parent.child(entry);
            long price = ABSENT;
            for (int i = 0; i < child.size(); i++) {
                price = Math.min(price, child.get(PRICE, i));
            }
            int first = Integer.MAX_VALUE;
            int last = -1;
            for (int i = 0; price != ABSENT && i < child.size(); i++) {
                if (child.get(PRICE, i) == price) {
                    first = Math.min(first, member(child, i, 1));
                    last = Math.max(last, member(child, i, -1));
                }
            }
            parent.set(PRICE, entry, price);
            parent.set(FIRST, entry, first);
            parent.set(LAST, entry, last);
        }
    }
}
