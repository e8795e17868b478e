package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.index.EdgeIndex;

/** Finds the request that saves most by moving to a free server. */
final class VacancySearch extends EdgeIndex.EdgeSearch {
    boolean run(EdgeIndex edges, long vacancy) {
        begin(vacancy, vacancy);
        return edges.find(this);
    }

    @Override
    protected long rate(long position, long server) {
        return Math.abs(server - position) - Math.abs(low - position);
    }

    @Override
    protected long bound(PointTree.Node<?> node, int entry, long first, long last) {
        return Math.min(node.get(EdgeIndex.RIGHT_HORIZON, entry) - low, node.get(EdgeIndex.LEFT_HORIZON, entry) + low);
    }
}
