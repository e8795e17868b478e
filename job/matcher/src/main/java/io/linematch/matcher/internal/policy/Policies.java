package io.linematch.matcher.internal.policy;

import io.linematch.matcher.Policy;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.internal.policy.bounded.Bounded;
import io.linematch.matcher.internal.policy.capped.Capped;
import io.linematch.matcher.internal.policy.greedy.Greedy;
import io.linematch.matcher.internal.policy.offline.Offline;
import io.linematch.matcher.internal.policy.online.Online;
import io.linematch.matcher.internal.policy.recourse.Recourse;
import io.linematch.matcher.spi.LineSettings;

/** Where the policies are registered. */
public final class Policies {
    private Policies() {}

    public static Strategy start(
            Policy policy, LineSettings settings, Matching matching, Seats seats, int[] servers, Optimum optimum) {
        return switch (policy) {
            case RECOURSE -> new Recourse(matching, seats, servers, optimum);
            case CAPPED -> new Capped(matching, seats, servers, settings.epsilonHundredths(), settings.maxMoves());
            case ONLINE -> new Online(matching, seats, servers, settings.tHundredths());
            case OFFLINE -> new Offline(matching, seats, servers, settings.tHundredths());
            case GREEDY -> new Greedy(matching, servers);
            case BOUNDED -> new Bounded(matching, servers, optimum, settings.epsilonMillionths());
        };
    }

    /** Returns the policy that carries on once a line leaves the paper's model: the one with the nearest estimate. */
    public static Policy live(Policy policy) {
        return switch (policy) {
            case RECOURSE, OFFLINE, BOUNDED -> Policy.BOUNDED;
            case ONLINE, CAPPED, GREEDY -> Policy.GREEDY;
        };
    }
}
