package io.linematch.matcher.settings;

import io.linematch.matcher.ClockType;
import io.linematch.matcher.Policy;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.Settings;

/**
 * The settings that decide which of an event's fields count. Elsewhere such a field is a producer's own.
 *
 * @param fleet the policy is {@code soonest}
 * @param slots positions are times
 * @param received the clock follows the times of receipt
 */
public record LineKind(boolean fleet, boolean slots, boolean received) {
    private static final LineKind PLAIN = new LineKind(false, false, false);

    public static LineKind of(Settings settings) {
        return PLAIN.with(settings);
    }

    /** Returns the kind once some settings have changed. */
    public LineKind with(Settings changes) {
        boolean isFleet = changes.policy() == null ? fleet : changes.policy() == Policy.SOONEST;
        return new LineKind(
                isFleet,
                !isFleet && (changes.positions() == null ? slots : changes.positions() == PositionType.TIMES),
                changes.clock() == null ? received : changes.clock() == ClockType.RECEIVED);
    }
}
