package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Policy;
import io.linematch.matcher.RoadType;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How crews get about, whoever dispatches them.
 *
 * @param world a fleet's settings, of which the speed, the turnout, the road and the resolution count
 * @param reportEvery the milliseconds between a driving crew's reports of its position
 * @param speeds null if the speed is the same all day
 * @param places the turns and standby places of the lines that have their own; under the empty name, once one is chosen
 */
public record Travel(
        Settings world,
        After after,
        long reportEvery,
        @Nullable Speeds speeds,
        Map<String, Settings> places) {
    public Travel(Settings world, After after, long reportEvery, @Nullable Speeds speeds) {
        this(world, after, reportEvery, speeds, Map.of());
    }

    /** What a free crew does. */
    public enum After {
        STAY,
        RETURN
    }

    /** The settings that describe the world, and no rule of dispatch. */
    public static final List<Setting<?>> OF_THE_WORLD = List.of(
            Setting.SPEED,
            Setting.TURNOUT,
            Setting.ROAD,
            Setting.TURNS,
            Setting.TURN_TIME,
            Setting.RING_LENGTH,
            Setting.RESOLUTION);

    private static final double MILLIS_IN_HOUR = 3_600_000;

    /** Crews on a plain road that stay where they finish, and report every 15 seconds. */
    public static Travel at(double speed) {
        return in(Settings.defaults().withSpeed(speed));
    }

    /** The same in the world that some settings describe. */
    public static Travel in(Settings settings) {
        Settings world = Settings.defaults().withPolicy(Policy.SOONEST);
        for (Setting<?> setting : OF_THE_WORLD) {
            world = setting.withPlain(world, setting.plainIn(settings));
        }
        return new Travel(world, After.STAY, 15_000, null);
    }

    public Travel with(Settings otherWorld) {
        return new Travel(otherWorld, after, reportEvery, speeds, places);
    }

    public Travel with(After habit) {
        return new Travel(world, habit, reportEvery, speeds, places);
    }

    /** Returns it as it is on one line. */
    public Travel on(String line) {
        Settings own = places.get(line);
        return own == null
                ? this
                : new Travel(
                        Setting.override(world, own.withStandbyAt(null)), after, reportEvery, speeds, Map.of("", own));
    }

    /** Returns some settings with the places of the line that it is on. */
    public Settings withOwnPlaces(Settings given) {
        return Setting.override(given, places.getOrDefault("", Settings.defaults()));
    }

    public double speed() {
        return requireNonNull(world.speed());
    }

    public double millisFor(double distance) {
        return distance / speed() * MILLIS_IN_HOUR;
    }

    public LineSettings settings() {
        return LineSettings.of(world, Settings.defaults());
    }

    public boolean isDivided() {
        return world.road() == RoadType.DIVIDED;
    }

    Road roadAt(long time) {
        return Road.of(LineSettings.of(speeds == null ? world : world.withSpeed(speeds.at(time)), Settings.defaults()));
    }

    /** Returns the matcher's settings in this world. A fleet is told of the world, and any other policy is blind to it. */
    public Settings forMatcher(Settings given) {
        Settings settings = Setting.override(
                world, withOwnPlaces(given).withPolicy(requireNonNullElse(given.policy(), Setting.POLICY.standard())));
        for (Setting<?> setting : Setting.ALL) {
            settings = setting.isRefusedBy(requireNonNull(settings.policy())) && setting != Setting.REGIONS
                    ? setting.withPlain(settings, null)
                    : settings;
        }
        if (settings.policy() != Policy.SOONEST) {
            return settings.withMaxSkew(null);
        }
        // A simulation's times are right, however long the gaps between them. Its crews report only as they drive.
        return (after == After.RETURN && settings.standby() == null ? settings.withStandby(Standby.HOME) : settings)
                .withMaxSkew(0)
                .withSilentAfter(null);
    }
}
