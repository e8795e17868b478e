package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointSet;
import io.linematch.matcher.internal.collect.PointTree;
import java.util.function.IntPredicate;

/**
 * The movable requests in order along the line, each with its server's position. Finds by branch and bound the request
 * that an {@link EdgeSearch} rates highest; of equals, the first in order.
 */
final class EdgeIndex extends PointTree<Void> {
    private static final int SERVER = VALUE;

    // What an inner entry knows about the edges below it: each is a maximum.
    /** The longest edge that points right, and left. */
    static final int RIGHT_LENGTH = VALUE;

    static final int LEFT_LENGTH = VALUE + 1;
    /** The furthest server of an edge that points right, and minus that of one that points left. */
    static final int RIGHT_REACH = VALUE + 2;

    static final int LEFT_REACH = VALUE + 3;
    /** The furthest position + length, and the furthest length - position: how far a request goes at no loss. */
    static final int RIGHT_HORIZON = VALUE + 4;

    static final int LEFT_HORIZON = VALUE + 5;

    private static final long NONE = Long.MIN_VALUE / 4;

    /** In place of a server's position, while an edge is being taken out. */
    private static final long RETRACTED = Long.MAX_VALUE;

    /** A rating of edges that is at most an edge's length less its request's distance from a stretch. */
    abstract static class EdgeSearch {
        long low;
        long high;
        long gain;
        int request;
        long position;
        long server;

        final void begin(long low, long high) {
            this.low = low;
            this.high = high;
            gain = 0;
            request = -1;
            position = Long.MIN_VALUE;
        }

        /** Returns what a repair with this edge saves; only a rating above 0 counts. */
        abstract long rate(long position, long server);

        /** Returns at least the rating of each edge in a subtree, whose requests lie from first to last. */
        abstract long bound(Node<Void> node, int entry, long first, long last);

        private boolean isBeatenBy(long rating, long position, long request) {
            return rating > gain
                    || (rating == gain
                            && (position == this.position ? request < this.request : position < this.position));
        }
    }

    EdgeIndex() {
        super(SERVER + 1, LEFT_HORIZON + 1);
    }

    /** Adds a request's edge, or gives it another server. */
    void put(int request, long position, long server) {
        if (seek(position, request)) {
            retract(position);
            nodeAt(0).set(SERVER, entryAt(0), server);
            widen(position, server);
        } else {
            widen(position, server);
            insertAfterCursor(position, request, server);
        }
    }

    void remove(int request, long position) {
        seek(position, request);
        retract(position);
        removeAtCursor();
    }

    /** Runs a search, and returns whether any edge has a rating above 0. */
    boolean find(EdgeSearch search) {
        search(root(), PointSet.FAR, PointSet.FAR, search);
        return search.request >= 0;
    }

    /** Returns the first request from a position on, leftwards (-1) or rightwards (1), whose edge ends at a server, or -1. */
    int next(long from, int direction, long server, IntPredicate accepts) {
        return next(root(), PointSet.FAR, from, direction, server, accepts);
    }

    private int next(Node<Void> node, long last, long from, int direction, long server, IntPredicate accepts) {
        int start = direction > 0 ? Math.max(0, node.floor(from, -1)) : node.floor(from, Long.MAX_VALUE);
        for (int entry = start; entry >= 0 && entry < node.size(); entry += direction) {
            long position = node.get(POSITION, entry);
            int found = -1;
            if (node.isLeaf()) {
                int request = (int) node.get(HANDLE, entry);
                boolean fits = direction * (position - from) >= 0 && node.get(SERVER, entry) == server;
                found = fits && accepts.test(request) ? request : -1;
            } else if ((position <= server && node.get(RIGHT_REACH, entry) >= server)
                    || (lastOf(node, entry, last) >= server && -node.get(LEFT_REACH, entry) <= server)) {
                found = next(node.child(entry), lastOf(node, entry, last), from, direction, server, accepts);
            }
            if (found >= 0) {
                return found;
            }
        }
        return -1;
    }

    private void search(Node<Void> node, long last, long longest, EdgeSearch search) {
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

    private void searchChild(Node<Void> node, int entry, long last, EdgeSearch search) {
        if (search.isBeatenBy(bound(node, entry, last, search), node.get(POSITION, entry), node.get(HANDLE, entry))) {
            long longest = Math.max(node.get(RIGHT_LENGTH, entry), node.get(LEFT_LENGTH, entry));
            search(node.child(entry), lastOf(node, entry, last), longest, search);
        }
    }

    private void searchLeaf(Node<Void> leaf, EdgeSearch search) {
        for (int entry = 0; entry < leaf.size(); entry++) {
            long position = leaf.get(POSITION, entry);
            long rating = search.rate(position, leaf.get(SERVER, entry));
            if (rating < search.gain) {
                continue;
            }
            int request = (int) leaf.get(HANDLE, entry);
            if (search.isBeatenBy(rating, position, request)) {
                search.gain = rating;
                search.request = request;
                search.position = position;
                search.server = leaf.get(SERVER, entry);
            }
        }
    }

    private static long bound(Node<Void> node, int entry, long last, EdgeSearch search) {
        return search.bound(node, entry, node.get(POSITION, entry), lastOf(node, entry, last));
    }

    private static long lastOf(Node<Void> node, int entry, long last) {
        return entry + 1 < node.size() ? node.get(POSITION, entry + 1) : last;
    }

    private void widen(long position, long server) {
        boolean widened = true;
        for (int level = 1; widened && level <= height(); level++) {
            widened = include(nodeAt(level), entryAt(level), position, server);
        }
    }

    /** Takes the edge at the cursor out of each maximum. They stay exact, so a change may stop at a level it leaves alone. */
    private void retract(long position) {
        long server = nodeAt(0).get(SERVER, entryAt(0));
        nodeAt(0).set(SERVER, entryAt(0), RETRACTED);
        for (int level = 1; level <= height() && holdsMaximum(level, position, server); level++) {
            summarize(nodeAt(level), entryAt(level));
        }
    }

    private boolean holdsMaximum(int level, long position, long server) {
        Node<Void> node = nodeAt(level);
        int entry = entryAt(level);
        long length = Math.abs(server - position);
        boolean right = server >= position;
        return length == node.get(right ? RIGHT_LENGTH : LEFT_LENGTH, entry)
                || (right ? server : -server) == node.get(right ? RIGHT_REACH : LEFT_REACH, entry)
                || length + position == node.get(RIGHT_HORIZON, entry)
                || length - position == node.get(LEFT_HORIZON, entry);
    }

    private static boolean include(Node<Void> node, int entry, long position, long server) {
        long length = Math.abs(server - position);
        boolean right = server >= position;
        int raised = raise(node, right ? RIGHT_LENGTH : LEFT_LENGTH, entry, length)
                + raise(node, right ? RIGHT_REACH : LEFT_REACH, entry, right ? server : -server)
                + raise(node, RIGHT_HORIZON, entry, length + position)
                + raise(node, LEFT_HORIZON, entry, length - position);
        return raised > 0;
    }

    private static int raise(Node<Void> node, int column, int entry, long value) {
        long old = node.get(column, entry);
        node.set(column, entry, Math.max(old, value));
        return value > old ? 1 : 0;
    }

    @Override
    protected void summarize(Node<Void> parent, int entry) {
        Node<Void> child = parent.child(entry);
        for (int column = RIGHT_LENGTH; column <= LEFT_HORIZON; column++) {
            long most = NONE;
            for (int i = 0; !child.isLeaf() && i < child.size(); i++) {
                most = Math.max(most, child.get(column, i));
            }
            parent.set(column, entry, most);
        }
        for (int i = 0; child.isLeaf() && i < child.size(); i++) {
            if (child.get(SERVER, i) != RETRACTED) {
                include(parent, entry, child.get(POSITION, i), child.get(SERVER, i));
            }
        }
    }
}
