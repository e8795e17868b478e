package io.linematch.matcher.spi;

import io.linematch.matcher.Inspection;
import io.linematch.matcher.Placement;
import io.linematch.matcher.Policy;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.policy.PaperState;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An {@link Inspection} that makes each request's entry when it is asked for, so that a large line is not held twice. */
record RegionInspection(
        Region source,
        long step,
        Matching matching,
        @Nullable PaperState paper,
        boolean hasHistory) implements Inspection {
    @Override
    public int region() {
        return source.index();
    }

    @Override
    public Policy policy() {
        return source.policyInForce();
    }

    @Override
    public double cost() {
        return source.cost();
    }

    @Override
    public double optimum() {
        return source.optimum();
    }

    @Override
    public @Nullable Double offlineCost() {
        return paper == null ? null : paper.offlineCost();
    }

    @Override
    public @Nullable Double onlineCost() {
        return paper == null ? null : paper.onlineCost();
    }

    @Override
    public @Nullable HandOver handedOver() {
        return source.handOver();
    }

    @Override
    public @Nullable List<Interval> intervals() {
        return paper == null ? null : paper.intervals();
    }

    @Override
    public List<Request> requests() {
        Requests table = matching.requests();
        RegionView view = source.view();
        int[] rows = table.rows();
        IntArrays.unstableSort(rows, (a, b) -> Long.compare(table.rank(a), table.rank(b)));
        return new AbstractList<>() {
            @Override
            public Request get(int index) {
                Placement placed = view.placement(rows[index]);
                Request plain = new Request(
                        placed.request(), placed.position(), placed.server(), null, null, null, null, null, null);
                return paper == null ? plain : paper.complete(rows[index], plain, hasHistory);
            }

            @Override
            public int size() {
                return rows.length;
            }
        };
    }
}
