package io.linematch.matcher.settings;

import io.linematch.matcher.Policy;
import java.util.List;
import java.util.stream.Stream;

/** Which policy carries on a line whose requests leave or whose servers change. */
public final class HandOvers {
    private HandOvers() {}

    /** Returns the policy that carries on: itself, if it copes. */
    public static Policy successor(Policy policy) {
        return switch (policy) {
            case RECOURSE, OFFLINE, FARTHEST, BOUNDED -> Policy.BOUNDED;
            case CAPPED, ONLINE, GREEDY -> Policy.GREEDY;
            case SOONEST -> Policy.SOONEST;
        };
    }

    /** Returns whether a policy copes with departures, pins and changing servers. */
    public static boolean isLive(Policy policy) {
        return successor(policy) == policy;
    }

    /** Returns whether a policy cannot go on with another epsilon, once it has assigned a request. */
    public static boolean isBoundToEpsilon(Policy policy) {
        return policy == Policy.CAPPED;
    }

    public static List<Policy> livePolicies() {
        return Stream.of(Policy.values()).filter(HandOvers::isLive).toList();
    }
}
