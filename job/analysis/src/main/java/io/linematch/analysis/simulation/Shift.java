package io.linematch.analysis.simulation;

import io.linematch.matcher.Direction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A crew's time on duty, where it begins, and what it can do. */
public record Shift(
        String crew,
        double position,
        long from,
        long until,
        @Nullable Direction direction,
        List<String> skills) {
    public Shift(String crew, double position, long from, long until) {
        this(crew, position, from, until, null, List.of());
    }

    /** Makes the shift of a crew that is always on duty. */
    public static Shift always(String crew, double position) {
        return new Shift(crew, position, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    public Shift with(@Nullable Direction side, List<String> abilities) {
        return new Shift(crew, position, from, until, side, abilities);
    }

    public Shift during(long start, long end) {
        return new Shift(crew, position, start, end, direction, skills);
    }
}
