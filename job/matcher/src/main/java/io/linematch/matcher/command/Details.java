package io.linematch.matcher.command;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Direction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an event tells a fleet beside its id and position. What is null stays as it is. A fleet has no regions, so these never
 * travel between operators.
 *
 * @param time when the event happened, which for a late one is before the line's clock
 * @param names a crew's skills, or a call's needs
 * @param destination in ticks
 */
public record Details(
        long time,
        Source position,
        @Nullable Direction direction,
        boolean directionIsHeading,
        @Nullable List<String> names,
        @Nullable Long destination,
        @Nullable Long doneAt,
        @Nullable Long giveUpAt,
        @Nullable Long retireAt) {
    /** Where the event's position comes from. */
    public enum Source {
        NONE,
        GIVEN,
        COORDINATES
    }

    /** What the other policies are told. */
    public static final Details NONE = new Details(0, Source.NONE, null, false, null, null, null, null, null);

    /** Returns those of a crew's {@code server} event as an update, which leaves nothing of its last shift. It stays at its call. */
    public Details ofNextShift() {
        return new Details(
                time,
                Source.NONE,
                null,
                false,
                requireNonNullElse(names, List.of()),
                null,
                null,
                null,
                requireNonNullElse(retireAt, Long.MAX_VALUE));
    }
}
