package io.linematch.matcher.road;

import io.linematch.matcher.Direction;
import org.jspecify.annotations.Nullable;

/**
 * A position in ticks, on one side of the road.
 *
 * @param direction {@link #UP}, {@link #DOWN}, or {@link #EITHER}: a crew may then set off, or arrive, either way
 */
public record Place(long position, int direction) {
    public static final int UP = 1;
    public static final int DOWN = -1;
    public static final int EITHER = 0;

    public static int signOf(@Nullable Direction direction) {
        return direction == null ? EITHER : direction == Direction.UP ? UP : DOWN;
    }

    public static @Nullable Direction directionOf(int sign) {
        return sign == EITHER ? null : sign == UP ? Direction.UP : Direction.DOWN;
    }
}
