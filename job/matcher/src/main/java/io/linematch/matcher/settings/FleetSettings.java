package io.linematch.matcher.settings;

import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.RoadType;
import io.linematch.matcher.text.Messages;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** What is particular to a fleet's settings: the defaults that follow from its speed, and how they must fit together. */
final class FleetSettings {
    /** The settings whose default under {@code soonest} is not the standard one. */
    static final List<Setting<Double>> WITH_OWN_DEFAULT = List.of(
            Setting.MIN_SAVING,
            Setting.WAIT_WEIGHT,
            Setting.MAX_SKEW,
            Setting.ACCURACY,
            Setting.MAX_SPEED,
            Setting.STALLED_AFTER);

    private static final double MOVE_MINUTES = 2;
    private static final double WAIT_SHARE = 0.1;
    private static final double DAY_MINUTES = 1440;

    private static final double ACCURACY_MINUTES = 0.25;
    private static final double MOST_SPEED_FACTOR = 3;
    private static final double STALLED_MINUTES = 10;

    private FleetSettings() {}

    static double defaultOf(Setting<Double> setting, double speed, boolean received) {
        if (setting == Setting.MAX_SKEW) {
            return DAY_MINUTES;
        }
        if (setting == Setting.MIN_SAVING || setting == Setting.WAIT_WEIGHT) {
            return (setting == Setting.MIN_SAVING ? MOVE_MINUTES : WAIT_SHARE) * speed / 60;
        }
        if (!received) {
            return 0;
        }
        return setting == Setting.ACCURACY
                ? ACCURACY_MINUTES * speed / 60
                : setting == Setting.MAX_SPEED ? MOST_SPEED_FACTOR * speed : STALLED_MINUTES;
    }

    static void check(LineSettings settings) {
        if (!settings.uses(Setting.SPEED)) {
            throw invalid(
                    "policy soonest needs speed: the units of position that a crew drives in an hour, such as 60");
        }
        if (settings.uses(Setting.MAX_SPEED) && settings.get(Setting.MAX_SPEED) < settings.get(Setting.SPEED)) {
            throw invalid(
                    "maxSpeed " + Messages.spell(settings.get(Setting.MAX_SPEED))
                            + " is below speed, so a crew that drives as expected would not be believed; raise it, or set it to 0");
        }
        Resolution resolution = new Resolution(settings.get(Setting.RESOLUTION));
        double ring = settings.get(Setting.RING_LENGTH);
        if (ring > 0 && resolution.toTicks("ringLength", ring) == 0) {
            throw invalid("ringLength " + Messages.spell(ring)
                    + " is less than the resolution; give the ring's length in the positions' unit");
        }
        for (Setting<List<Double>> places : List.of(Setting.TURNS, Setting.STANDBY_AT)) {
            for (double position : settings.get(places)) {
                resolution.toTicks("a position in " + places.name(), position);
                if (ring > 0 && (position < 0 || position > ring)) {
                    throw invalid(places.name() + " has " + Messages.spell(position)
                            + ", which no crew can reach on this ring; use positions from 0 to "
                            + Messages.spell(ring));
                }
            }
        }
        if (settings.get(Setting.ROAD) == RoadType.DIVIDED && ring == 0) {
            checkBetweenTurns(settings);
        }
    }

    /** Beyond the last turn, a crew that waited could never come back. */
    private static void checkBetweenTurns(LineSettings settings) {
        DoubleSummaryStatistics turns =
                settings.get(Setting.TURNS).stream().mapToDouble(turn -> turn).summaryStatistics();
        for (double position : settings.get(Setting.STANDBY_AT)) {
            if (position < turns.getMin() || position > turns.getMax()) {
                throw invalid(
                        "standbyAt has " + Messages.spell(position)
                                + ", which no crew can reach and leave again on this divided road; use a place between two turns, or add a turn beyond it");
            }
        }
    }

    private static RejectedEventException invalid(String message) {
        return RejectionCode.INVALID_SETTING.because(message);
    }
}
