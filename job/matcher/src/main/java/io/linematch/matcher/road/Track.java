package io.linematch.matcher.road;

/**
 * What every kind of road has: positions in a row or round a ring, and how long it takes to drive and to turn.
 *
 * @param ringLength in ticks; 0 for no ring
 */
public record Track(long ringLength, double millisPerTick, long turnMillis) {
    /** Returns a position on a ring as one from 0 up to its length. */
    public long wrap(long position) {
        return ringLength == 0 ? position : Math.floorMod(position, ringLength);
    }

    /** Returns how far one position lies ahead of another in a direction; below 0 if it lies behind. */
    public long ahead(long from, long to, int direction) {
        return wrap((to - from) * direction);
    }

    /** Returns the shortest step from one position to another, which is below 0 if it goes down. */
    public long offset(long from, long to) {
        long up = wrap(to - from);
        return ringLength > 0 && up > ringLength / 2 ? up - ringLength : up;
    }

    public double millisFor(long ticks) {
        return (double) ticks * millisPerTick;
    }

    /** Returns the whole ticks that are driven in some time. A thousandth of one makes up for rounding. */
    public long ticksIn(double millis) {
        return (long) (millis / millisPerTick + 1e-3);
    }
}
