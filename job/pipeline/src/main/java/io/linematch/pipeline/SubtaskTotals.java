package io.linematch.pipeline;

import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.array.DoublePrimitiveArraySerializer;

/**
 * Waiting requests, cost and optimum, summed over a subtask's lines for the metrics. They are checkpointed because most
 * lines are not in the cache. After a rescale only their sum over all subtasks has a meaning.
 */
final class SubtaskTotals {
    private final ListState<double[]> state;
    private long waiting;
    private double cost;
    private double optimum;

    SubtaskTotals(OperatorStateStore store) throws Exception {
        state = store.getListState(new ListStateDescriptor<>("totals", DoublePrimitiveArraySerializer.INSTANCE));
        for (double[] share : state.get()) {
            add((long) share[0], share[1], share[2]);
        }
    }

    void add(long moreWaiting, double moreCost, double moreOptimum) {
        waiting += moreWaiting;
        cost += moreCost;
        optimum += moreOptimum;
    }

    void snapshot() throws Exception {
        state.update(List.of(new double[] {(double) waiting, cost, optimum}));
    }

    long waiting() {
        return waiting;
    }

    double cost() {
        return cost;
    }

    double optimum() {
        return optimum;
    }
}
