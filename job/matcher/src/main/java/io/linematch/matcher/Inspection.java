package io.linematch.matcher;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the policy of one region keeps, in the terms of Megow and Nölke's paper. M* is the offline matching, which is
 * within t times the optimum, and M′ the online one, which never changes an edge. What a policy does not keep is null.
 *
 * <p>It is a view, which holds until the line's next event. Implemented by the matcher alone.
 */
public interface Inspection {
    /** The last change of policy. Its step and reason are null if a release before 1.4 made it. */
    record HandOver(
            Policy from, @Nullable Long step, @Nullable String reason) {}

    /**
     * One request. {@code active} and {@code moves} are null on a line that a release before 1.4 has stored.
     *
     * @param server its server in the output; null while it waits
     * @param offline its server in M*
     * @param online its server in M′
     * @param settled where its detour round the frozen requests starts
     * @param active whether it is in a top block, so that no recourse step has reached it yet
     */
    record Request(
            String request,
            double position,
            @Nullable String server,
            @Nullable String offline,
            @Nullable String online,
            @Nullable String settled,
            @Nullable Boolean frozen,
            @Nullable Boolean active,
            @Nullable Integer moves) {}

    /** An aggregate interval that no later one contains. */
    record Interval(double from, double to, int level) {}

    /** Returns the region, counting from 0. */
    int region();

    /** Returns the line's last step. */
    long step();

    /** Returns the policy in force. */
    Policy policy();

    double cost();

    double optimum();

    /** Returns the cost of M*. */
    @Nullable
    Double offlineCost();

    /** Returns the cost of M′. */
    @Nullable
    Double onlineCost();

    @Nullable
    HandOver handedOver();

    /** Returns the requests, in the order in which they came. */
    List<Request> requests();

    /** Returns the intervals, in order along the line. */
    @Nullable
    List<Interval> intervals();
}
