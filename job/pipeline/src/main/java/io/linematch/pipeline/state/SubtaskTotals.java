package io.linematch.pipeline.state;

import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.array.DoublePrimitiveArraySerializer;

/**
 * Waiting requests, cost and optimum, summed over a subtask's lines for the metrics. They are checkpointed because most
 * lines are not in the cache. After a rescale only their sum over all subtasks has a meaning.
 */
public final class SubtaskTotals {
    private final ListState<double[]> state;
    private long waiting;
    private double cost;
    private double optimum;

    public SubtaskTotals(OperatorStateStore store) throws Exception {
        state = store.getListState(new ListStateDescriptor<>("totals", DoublePrimitiveArraySerializer.INSTANCE));
        for (double[] share : state.get()) {
            add((long) share[0], share[1], share[2]);
        }
    }

    public void add(long moreWaiting, double moreCost, double moreOptimum) {
        waiting += moreWaiting;
        cost += moreCost;
        optimum += moreOptimum;
    }

    public void snapshot() throws Exception {
        state.update(List.of(new double[] {(double) waiting, cost, optimum}));
    }

    public long waiting() {
        return waiting;
    }

    public double cost() {
        return cost;
    }

    public double optimum() {
        return optimum;
    }
}
