package io.linematch.console.live;

import static java.util.Objects.requireNonNullElse;

import io.linematch.schemas.LineState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request as the state topic last had it. Unlike that topic's record, it is small enough to keep a million.
 *
 * @param since when it came or, if it is no call and waits, when it was first seen to wait; epoch milliseconds
 */
public record LiveRequest(
        String id,
        double position,
        int region,
        @Nullable String server,
        double distance,
        double serverPosition,
        boolean pinned,
        int priority,
        long since,
        @Nullable Call call) {
    /** What only a fleet's requests have. */
    public record Call(
            @Nullable String direction,
            List<String> needs,
            @Nullable Long eta,
            boolean held) {}

    static LiveRequest of(LineState state, long writtenAt, @Nullable LiveRequest before) {
        Long cameAt = state.getCameAt();
        return new LiveRequest(
                state.getRequest(),
                state.getPosition(),
                state.getRegion(),
                state.getServer(),
                requireNonNullElse(state.getDistance(), 0.0),
                requireNonNullElse(state.getServerPosition(), 0.0),
                state.getPinned(),
                state.getQueuePriority(),
                cameAt != null ? cameAt : before != null && before.server == null ? before.since : writtenAt,
                cameAt == null
                        ? null
                        : new Call(
                                state.getDirection(),
                                requireNonNullElse(state.getNeeds(), List.of()),
                                state.getEta(),
                                Boolean.TRUE.equals(state.getHeld())));
    }
}
