package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointTree;

/** Finds the edge of the opposite direction that overlaps a given one most. Swapping them saves twice the overlap. */
final class OverlapSearch extends EdgeIndex.EdgeSearch {
    private boolean wantsLeftward;

    boolean run(EdgeIndex edges, long position, long server) {
        wantsLeftward = server > position;
        begin(Math.min(position, server), Math.max(position, server));
        return position != server && edges.find(this);
    }

    @Override
    long rate(long position, long server) {
        return wantsLeftward ? overlap(server, position) : overlap(position, server);
    }

    @Override
    long bound(PointTree.Node<Void> node, int entry, long first, long last) {
        return wantsLeftward
                ? Math.min(
                        node.get(EdgeIndex.LEFT_LENGTH, entry), overlap(-node.get(EdgeIndex.LEFT_REACH, entry), last))
                : Math.min(
                        node.get(EdgeIndex.RIGHT_LENGTH, entry),
                        overlap(first, node.get(EdgeIndex.RIGHT_REACH, entry)));
    }

    private long overlap(long from, long to) {
        return Math.min(high, to) - Math.max(low, from);
    }
}
