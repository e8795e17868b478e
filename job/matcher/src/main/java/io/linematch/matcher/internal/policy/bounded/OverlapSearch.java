package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.index.EdgeIndex;

/**
 * Finds an edge of the opposite direction that overlaps a given one much. Swapping them saves twice the overlap.
 *
 * <p>Long edges are what lets a later swap save much, and a swap cuts its partner in pieces. So the search can spare
 * them: it then rates a partner lower the further it reaches beyond the given edge.
 */
final class OverlapSearch extends EdgeIndex.EdgeSearch {
    /** A quarter of that distance counts against the overlap. From a sixth to a third did as well on {@code shift}. */
    private static final int SPARING_DIVISOR = 4;

    /** However far it reaches, an overlap keeps this part of its length as its rating, so that it is found. */
    private static final int LEAST_PART = 16;

    private boolean wantsLeftward;
    private boolean sparing;

    boolean run(EdgeIndex edges, long position, long server, boolean sparing) {
        this.sparing = sparing;
        wantsLeftward = server > position;
        begin(Math.min(position, server), Math.max(position, server));
        return position != server && edges.find(this);
    }

    /** Returns what a swap with the edge found saves. */
    long saving() {
        return 2 * (wantsLeftward ? overlap(server, position) : overlap(position, server));
    }

    @Override
    protected long rate(long position, long server) {
        long from = wantsLeftward ? server : position;
        long to = wantsLeftward ? position : server;
        long overlap = overlap(from, to);
        return rating(overlap, to - from - overlap);
    }

    @Override
    protected long bound(PointTree.Node<?> node, int entry, long first, long last) {
        if (wantsLeftward) {
            long overlap = overlap(-node.get(EdgeIndex.LEFT_REACH, entry), last);
            return rating(Math.min(node.get(EdgeIndex.LEFT_LENGTH, entry), overlap), first - high);
        }
        long overlap = overlap(first, node.get(EdgeIndex.RIGHT_REACH, entry));
        return rating(Math.min(node.get(EdgeIndex.RIGHT_LENGTH, entry), overlap), low - last);
    }

    private long rating(long overlap, long beyond) {
        return overlap <= 0 || beyond <= 0 || !sparing
                ? overlap
                : Math.max(overlap - beyond / SPARING_DIVISOR, 1 + overlap / LEAST_PART);
    }

    private long overlap(long from, long to) {
        return Math.min(high, to) - Math.max(low, from);
    }
}
