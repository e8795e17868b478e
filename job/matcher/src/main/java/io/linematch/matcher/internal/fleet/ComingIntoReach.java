package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.road.Trip;
import io.linematch.matcher.road.Way;
import java.util.List;

/** Finds when a crew that drives to its standby place comes within reach of a call that waits. */
final class ComingIntoReach {
    private ComingIntoReach() {}

    /** Returns the first such time, or never. */
    static long first(Fleet fleet) {
        long first = Crew.NEVER;
        if (fleet.terms.reach() == Long.MAX_VALUE || fleet.matching.requests().size() == fleet.matching.assigned()) {
            return first;
        }
        List<FleetCall> waiting =
                fleet.unreached().stream().filter(call -> call.crew == null).toList();
        for (Crew crew : fleet.crews()) {
            if (crew.isFree() && crew.target != null && crew.trip.arrival() > fleet.now()) {
                for (FleetCall call : waiting) {
                    first = crew.start.canDo(call) ? Math.min(first, when(fleet, crew, call, first)) : first;
                }
            }
        }
        return first;
    }

    /** A way shrinks no faster than the crew drives, so each try can skip the time that its excess would take. */
    private static long when(Fleet fleet, Crew crew, FleetCall call, long before) {
        for (long time = fleet.now(); time < before && time <= crew.trip.arrival(); ) {
            Way way = fleet.road().way(crew.placeAt(time), call.place);
            if (way == null || way.length() <= fleet.terms.reach()) {
                return way == null || time == fleet.now() ? Crew.NEVER : time;
            }
            time += Math.max(1, Trip.whole(fleet.terms.track().millisFor(way.length() - fleet.terms.reach())));
        }
        return Crew.NEVER;
    }
}
