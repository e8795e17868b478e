package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointTree;

/** Finds the request that saves most by moving to a free server. */
final class VacancySearch extends EdgeIndex.EdgeSearch {
    boolean run(EdgeIndex edges, long vacancy) {
        begin(vacancy, vacancy);
        return edges.find(this);
    }

    @Override
    long rate(long position, long server) {
        return Math.abs(server - position) - Math.abs(low - position);
    }

    @Override
    long bound(PointTree.Node<Void> node, int entry, long first, long last) {
        return Math.min(node.get(EdgeIndex.RIGHT_HORIZON, entry) - low, node.get(EdgeIndex.LEFT_HORIZON, entry) + low);
    }
}
