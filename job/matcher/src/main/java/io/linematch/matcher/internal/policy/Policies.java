package io.linematch.matcher.internal.policy;

import io.linematch.matcher.Policy;
import io.linematch.matcher.internal.policy.bounded.Bounded;
import io.linematch.matcher.internal.policy.capped.Capped;
import io.linematch.matcher.internal.policy.farthest.Farthest;
import io.linematch.matcher.internal.policy.greedy.Greedy;
import io.linematch.matcher.internal.policy.offline.Offline;
import io.linematch.matcher.internal.policy.online.Online;
import io.linematch.matcher.internal.policy.recourse.Recourse;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;

/** Where the policies are registered. */
public final class Policies {
    private Policies() {}

    public static PolicyDescriptor<?> of(Policy policy) {
        return switch (policy) {
            case RECOURSE -> Recourse.DESCRIPTOR;
            case CAPPED -> Capped.DESCRIPTOR;
            case ONLINE -> Online.DESCRIPTOR;
            case OFFLINE -> Offline.DESCRIPTOR;
            case GREEDY -> Greedy.DESCRIPTOR;
            case BOUNDED -> Bounded.DESCRIPTOR;
            case FARTHEST -> Farthest.DESCRIPTOR;
            case SOONEST -> throw new IllegalArgumentException("a fleet has a planner of its own");
        };
    }
}
