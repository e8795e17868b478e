package io.linematch.logs.input;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * What an input's numbers stand for, so that results can be given back in the same terms.
 *
 * @param distance the name of the positions' unit, if they are numbers and it is known; else empty
 */
public record Units(Axis position, Axis clock, ZoneId zone, String distance) {
    /** Those of events: positions are numbers, and times are timestamps. */
    public static final Units OF_EVENTS = new Units(Axis.NUMBER, Axis.TIMESTAMP, ZoneOffset.UTC, "");

    public Units withDistance(@Nullable String name) {
        return name == null ? this : new Units(position, clock, zone, name);
    }

    /** Returns those of a diary, whose positions are timestamps. */
    public Units withTimes() {
        return new Units(Axis.TIMESTAMP, clock, zone, distance);
    }

    /** Returns the unit that follows a distance, with a space before it, or nothing. */
    public String distanceSuffix() {
        return position != Axis.NUMBER ? " s" : distance.isEmpty() ? "" : " " + distance;
    }

    /** Spells a position so that a table would read it back. */
    public String spellPosition(double value) {
        return position.spell(value, zone);
    }

    /** Returns the zone in which the clock's times of day are read. Times with no date are kept as they stand. */
    public ZoneId clockZone() {
        return clock == Axis.TIMESTAMP ? zone : ZoneOffset.UTC;
    }
}
