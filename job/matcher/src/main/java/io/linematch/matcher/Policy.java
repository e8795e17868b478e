package io.linematch.matcher;

import io.linematch.matcher.text.Messages;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a line trades total distance against reassignments. */
public enum Policy {
    /** Megow and Nölke's Algorithm 1: a constant times the optimum, with O(n log n) moves in all. */
    RECOURSE,
    /** No request moves more than {@code maxMoves} times; within 1+ε of the optimum on alternating lines. */
    CAPPED,
    /** No moves; O(log n) times the optimum at t = 3. */
    ONLINE,
    /** At most t times the optimum, however many moves that takes. */
    OFFLINE,
    /** The nearest free server: no moves and no bound. */
    GREEDY,
    /** At most 1+ε times the optimum after every event, departures included. */
    BOUNDED,
    /** At most 3 times the optimum, with at most n(log₂ n + 2) moves in all; after Gupta, Krishnaswamy and Sandeep. */
    FARTHEST,
    /** For a fleet: reckons in minutes along a road, with skills and times of arrival. It needs a speed. */
    SOONEST;

    /** Returns the policy's name as events spell it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Finds a policy by its label.
     *
     * @throws RejectedEventException if there is none
     */
    public static Policy of(String label) {
        for (Policy policy : values()) {
            if (policy.label().equals(label)) {
                return policy;
            }
        }
        String known = Stream.of(values()).map(Policy::label).collect(Collectors.joining(", "));
        throw RejectionCode.INVALID_SETTING.because(
                "policy " + Messages.quote(label) + " is unknown; use one of " + known);
    }
}
