package io.linematch.matcher.internal.index;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.collect.PointTree.Node;
import java.util.Arrays;

/**
 * What is known of one flow across a node, from its first entry to its last, until one of them changes. A node keeps both
 * flows' profiles in one array, as a long walk reads those of many nodes and would wait for each object.
 */
enum Profile {
    OF_OPTIMUM(0),
    OF_OUTPUT(1);

    /** Pushes change the entering flow by one at a time, so a few neighbouring values cover most walks. */
    static final int REMEMBERED_WALKS = 4;

    private static final long UNKNOWN = Long.MIN_VALUE;

    // The last entry's position, and the range of the flow less the flow that enters.
    private static final int END = 0;
    private static final int LOWEST = 1;
    private static final int HIGHEST = 2;
    private static final int WALKS = 3;

    // A remembered walk.
    private static final int ENTERING = 0;
    private static final int TOTAL = 1;
    private static final int LEAST = 2;
    private static final int LEAST_AT = 3;
    private static final int WALK_WIDTH = 4;

    private static final int WIDTH = WALKS + REMEMBERED_WALKS * WALK_WIDTH;

    private final int half;

    Profile(int half) {
        this.half = half;
    }

    boolean isKnown(Node<long[]> node) {
        return node.cache != null && get(node, END) != UNKNOWN;
    }

    void forget(Node<long[]> node) {
        if (node.cache != null) {
            set(node, END, UNKNOWN);
        }
    }

    void start(Node<long[]> node, long end, long lowest, long highest) {
        if (node.cache == null) {
            node.cache = new long[2 * WIDTH];
            Arrays.fill(node.cache, UNKNOWN);
        }
        set(node, END, end);
        set(node, LOWEST, lowest);
        set(node, HIGHEST, highest);
        for (int entering = 0; entering < REMEMBERED_WALKS; entering++) {
            set(node, slot(entering) + ENTERING, UNKNOWN);
        }
    }

    long end(Node<long[]> node) {
        return get(node, END);
    }

    long lowest(Node<long[]> node) {
        return get(node, LOWEST);
    }

    long highest(Node<long[]> node) {
        return get(node, HIGHEST);
    }

    boolean hasWalk(Node<long[]> node, long entering) {
        return get(node, slot(entering) + ENTERING) == entering;
    }

    void rememberWalk(Node<long[]> node, long entering, Walk across) {
        int slot = slot(entering);
        set(node, slot + ENTERING, entering);
        set(node, slot + TOTAL, across.total);
        set(node, slot + LEAST, across.least);
        set(node, slot + LEAST_AT, across.leastAt);
    }

    /** Takes a walk across the node by the one that is remembered for its flow. */
    void repeatWalk(Node<long[]> node, Walk walk) {
        int slot = slot(walk.excess);
        walk.append(get(node, slot + TOTAL), get(node, slot + LEAST), get(node, slot + LEAST_AT), end(node));
    }

    private static int slot(long entering) {
        return WALKS + ((int) entering & (REMEMBERED_WALKS - 1)) * WALK_WIDTH;
    }

    private long get(Node<long[]> node, int field) {
        return requireNonNull(node.cache)[half * WIDTH + field];
    }

    private void set(Node<long[]> node, int field, long value) {
        requireNonNull(node.cache)[half * WIDTH + field] = value;
    }
}
