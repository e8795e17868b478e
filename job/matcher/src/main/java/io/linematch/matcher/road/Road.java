package io.linematch.matcher.road;

import io.linematch.matcher.RoadType;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where crews can drive. */
public interface Road {
    /** Returns the road that a fleet's settings describe. */
    static Road of(LineSettings settings) {
        Resolution resolution = new Resolution(settings.get(Setting.RESOLUTION));
        Track track = new Track(
                resolution.toTicks("ringLength", settings.get(Setting.RING_LENGTH)),
                3_600_000 * settings.get(Setting.RESOLUTION) / settings.get(Setting.SPEED),
                settings.millis(Setting.TURN_TIME));
        return settings.get(Setting.ROAD) == RoadType.PLAIN
                ? new PlainRoad(track)
                : new DividedRoad(track, positions(settings, Setting.TURNS, track));
    }

    /** Returns a setting's positions in ticks, in order and each once. */
    static long[] positions(LineSettings settings, Setting<List<Double>> setting, Track track) {
        Resolution resolution = new Resolution(settings.get(Setting.RESOLUTION));
        return settings.get(setting).stream()
                .mapToLong(position -> track.wrap(resolution.toTicks(setting.name(), position)))
                .sorted()
                .distinct()
                .toArray();
    }

    Track track();

    /** Returns a place as this road has it: within the ring, and with no direction if that does not matter. */
    Place place(long position, int direction);

    /** Returns the nearest place to turn round. On a plain road, that is anywhere. */
    default long nearestTurn(long position) {
        return position;
    }

    /** Returns the quickest way between two of this road's places, or null if there is none. */
    @Nullable
    Way way(Place from, Place to);

    /** Returns how long that way takes, which is infinite if there is none. */
    default double millis(Place from, Place to) {
        Way way = way(from, to);
        return way == null ? Double.POSITIVE_INFINITY : way.millis();
    }
}
