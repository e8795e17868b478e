package io.linematch.matcher.internal.index;

import static io.linematch.matcher.internal.collect.PointTree.HANDLE;
import static io.linematch.matcher.internal.collect.PointTree.POSITION;
import static io.linematch.matcher.internal.index.LineIndex.DETAIL;
import static io.linematch.matcher.internal.index.LineIndex.REQUEST_HANDLES;

import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.collect.PointTree.Node;
import java.util.function.IntPredicate;

/**
 * The movable requests of a {@link LineIndex}, each with its server's position. Finds by branch and bound the request
 * that an {@link EdgeSearch} rates highest; of equals, the first in order.
 */
public final class EdgeIndex {
    /** In a request's detail, this bit is set and the bits above it are the server's position. */
    private static final long HAS_EDGE = LineIndex.MARKS + 1;

    private static final int SERVER_SHIFT = Long.numberOfTrailingZeros(HAS_EDGE) + 1;

    // What an inner entry knows about the edges below it: each is a maximum.
    /** The longest edge that points right, and left. */
    public static final int RIGHT_LENGTH = DETAIL + 1;

    public static final int LEFT_LENGTH = DETAIL + 2;
    /** The furthest server of an edge that points right, and minus that of one that points left. */
    public static final int RIGHT_REACH = DETAIL + 3;

    public static final int LEFT_REACH = DETAIL + 4;
    /** The furthest position + length, and the furthest length - position: how far a request goes at no loss. */
    public static final int RIGHT_HORIZON = DETAIL + 5;

    public static final int LEFT_HORIZON = DETAIL + 6;

    static final int COLUMNS = LEFT_HORIZON + 1;

    private static final long NONE = Long.MIN_VALUE / 4;

    /** A rating of edges that is at most an edge's length less its request's distance from a stretch. */
    public abstract static class EdgeSearch {
        protected long low;
        protected long high;
        private long gain;

        // The best edge so far.
        public int request;
        public long position;
        public long server;

        protected final void begin(long low, long high) {
            this.low = low;
            this.high = high;
            gain = 0;
            request = -1;
            position = Long.MIN_VALUE;
        }

        /** Returns what a repair with this edge saves; only a rating above 0 counts. */
        protected abstract long rate(long position, long server);

        /** Returns at least the rating of each edge in a subtree, whose requests lie from first to last. */
        protected abstract long bound(Node<?> node, int entry, long first, long last);

        private boolean isBeatenBy(long rating, long position, long handle) {
            return rating > gain
                    || (rating == gain
                            && (position == this.position
                                    ? handle < REQUEST_HANDLES + request
                                    : position < this.position));
        }
    }

    private final LineIndex index;

    public EdgeIndex(LineIndex index) {
        this.index = index;
    }

    /** Adds a request's edge, or gives it another server. */
    public void put(int request, long position, long server) {
        index.open(position, REQUEST_HANDLES + request);
        if (index.atCursor(DETAIL) != 0) {
            retract(position);
        }
        index.nodeAt(0).set(DETAIL, index.entryAt(0), server << SERVER_SHIFT | HAS_EDGE);
        widen(position, server);
    }

    public void remove(int request, long position) {
        index.seek(position, REQUEST_HANDLES + request);
        retract(position);
        index.removeIfEmpty();
    }

    public void checkAgainst(EdgeIndex fresh) {
        index.checkAgainst("the edges", fresh.index, (steps, detail) -> detail & ~LineIndex.MARKS);
    }

    /** Runs a search, and returns whether any edge has a rating above 0. */
    public boolean find(EdgeSearch search) {
        search(index.root(), PointTree.FAR, PointTree.FAR, search);
        return search.request >= 0;
    }

    /** Returns the first request from a position on, leftwards (-1) or rightwards (1), whose edge ends at a server, or -1. */
    public int next(long from, int direction, long server, IntPredicate accepts) {
        return next(index.root(), PointTree.FAR, from, direction, server, accepts);
    }

    private int next(Node<?> node, long last, long from, int direction, long server, IntPredicate accepts) {
        int start = direction > 0 ? Math.max(0, node.floor(from, -1)) : node.floor(from, Long.MAX_VALUE);
        for (int entry = start; entry >= 0 && entry < node.size(); entry += direction) {
            long position = node.get(POSITION, entry);
            int found = -1;
            if (node.isLeaf()) {
                int request = (int) node.get(HANDLE, entry);
                boolean fits =
                        direction * (position - from) >= 0 && hasEdge(node, entry) && serverOf(node, entry) == server;
                found = fits && accepts.test(request) ? request : -1;
            } else if ((position <= server && node.get(RIGHT_REACH, entry) >= server)
                    || (node.endOf(entry, last) >= server && -node.get(LEFT_REACH, entry) <= server)) {
                found = next(node.child(entry), node.endOf(entry, last), from, direction, server, accepts);
            }
            if (found >= 0) {
                return found;
            }
        }
        return -1;
    }

    private void search(Node<?> node, long last, long longest, EdgeSearch search) {
        if (node.isLeaf()) {
            searchLeaf(node, search);
            return;
        }
        int home = Math.max(0, node.floor(search.low, 0));
        searchChild(node, home, last, search);
        long slack = longest - search.gain;
        int from = home;
        while (from > 0 && search.low - node.get(POSITION, from) <= slack) {
            from--;
        }
        int to = home;
        while (to + 1 < node.size() && node.get(POSITION, to + 1) - search.high <= slack) {
            to++;
        }
        // The highest bound first: nested edges would otherwise each beat the one before.
        int best = home;
        long bestBound = NONE;
        for (int entry = from; entry <= to; entry++) {
            long bound = entry == home ? NONE : bound(node, entry, last, search);
            if (bound > bestBound) {
                best = entry;
                bestBound = bound;
            }
        }
        if (bestBound < search.gain) {
            return;
        }
        searchChild(node, best, last, search);
        for (int entry = from; entry <= to; entry++) {
            if (entry != home && entry != best) {
                searchChild(node, entry, last, search);
            }
        }
    }

    private void searchChild(Node<?> node, int entry, long last, EdgeSearch search) {
        if (search.isBeatenBy(bound(node, entry, last, search), node.get(POSITION, entry), node.get(HANDLE, entry))) {
            long longest = Math.max(node.get(RIGHT_LENGTH, entry), node.get(LEFT_LENGTH, entry));
            search(node.child(entry), node.endOf(entry, last), longest, search);
        }
    }

    private void searchLeaf(Node<?> leaf, EdgeSearch search) {
        for (int entry = 0; entry < leaf.size(); entry++) {
            long position = leaf.get(POSITION, entry);
            long rating = hasEdge(leaf, entry) ? search.rate(position, serverOf(leaf, entry)) : NONE;
            if (rating >= search.gain && search.isBeatenBy(rating, position, leaf.get(HANDLE, entry))) {
                search.gain = rating;
                search.request = (int) leaf.get(HANDLE, entry);
                search.position = position;
                search.server = serverOf(leaf, entry);
            }
        }
    }

    private static boolean hasEdge(Node<?> leaf, int entry) {
        return (leaf.get(DETAIL, entry) & HAS_EDGE) != 0;
    }

    private static long serverOf(Node<?> leaf, int entry) {
        return leaf.get(DETAIL, entry) >> SERVER_SHIFT;
    }

    private static long bound(Node<?> node, int entry, long last, EdgeSearch search) {
        return search.bound(node, entry, node.get(POSITION, entry), node.endOf(entry, last));
    }

    private void widen(long position, long server) {
        boolean widened = true;
        for (int level = 1; widened && level <= index.height(); level++) {
            widened = include(index.nodeAt(level), index.entryAt(level), position, server);
        }
    }

    /** Takes the edge at the cursor out of each maximum. They stay exact, so a change may stop at a level it leaves alone. */
    private void retract(long position) {
        long server = serverOf(index.nodeAt(0), index.entryAt(0));
        index.nodeAt(0).set(DETAIL, index.entryAt(0), 0);
        for (int level = 1; level <= index.height() && holdsMaximum(level, position, server); level++) {
            summarize(index.nodeAt(level), index.entryAt(level));
        }
    }

    private boolean holdsMaximum(int level, long position, long server) {
        Node<?> node = index.nodeAt(level);
        int entry = index.entryAt(level);
        long length = Math.abs(server - position);
        boolean right = server >= position;
        return length == node.get(right ? RIGHT_LENGTH : LEFT_LENGTH, entry)
                || (right ? server : -server) == node.get(right ? RIGHT_REACH : LEFT_REACH, entry)
                || length + position == node.get(RIGHT_HORIZON, entry)
                || length - position == node.get(LEFT_HORIZON, entry);
    }

    private static boolean include(Node<?> node, int entry, long position, long server) {
        long length = Math.abs(server - position);
        boolean right = server >= position;
        int raised = raise(node, right ? RIGHT_LENGTH : LEFT_LENGTH, entry, length)
                + raise(node, right ? RIGHT_REACH : LEFT_REACH, entry, right ? server : -server)
                + raise(node, RIGHT_HORIZON, entry, length + position)
                + raise(node, LEFT_HORIZON, entry, length - position);
        return raised > 0;
    }

    private static int raise(Node<?> node, int column, int entry, long value) {
        long old = node.get(column, entry);
        node.set(column, entry, Math.max(old, value));
        return value > old ? 1 : 0;
    }

    /** Works out an inner entry's maxima from its child. */
    static void summarize(Node<?> parent, int entry) {
        Node<?> child = parent.child(entry);
        for (int column = RIGHT_LENGTH; column <= LEFT_HORIZON; column++) {
            long most = NONE;
            for (int i = 0; !child.isLeaf() && i < child.size(); i++) {
                most = Math.max(most, child.get(column, i));
            }
            parent.set(column, entry, most);
        }
        for (int i = 0; child.isLeaf() && i < child.size(); i++) {
            if (hasEdge(child, i)) {
                include(parent, entry, child.get(POSITION, i), serverOf(child, i));
            }
        }
    }
}
