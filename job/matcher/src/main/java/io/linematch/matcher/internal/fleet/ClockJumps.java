package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.road.Trip;
import java.util.function.LongUnaryOperator;

/** Keeps a fleet's times in step with a clock that jumps back, or that is set for the first time. */
final class ClockJumps {
    /** A first time below this, a year, is one of a log that counts from 0. */
    private static final long FIRST_DATE = 365L * 86_400_000;

    private ClockJumps() {}

    /** Returns whether the clock has jumped so. What was dated after it, or not at all, is then dated now. */
    static boolean mend(Fleet fleet, long before) {
        long now = fleet.now();
        boolean first = before == 0 && now > FIRST_DATE;
        if (now >= before && !first) {
            return false;
        }
        LongUnaryOperator mended = time -> time > now || (first && time == 0) ? now : time;
        for (Crew crew : fleet.crews()) {
            crew.trip = Trip.standing(crew.placeAt(before), now);
            if (crew.target != null) {
                crew.trip = crew.trip.to(crew.target, now, fleet.road());
            }
            crew.orderedAt = mended.applyAsLong(crew.orderedAt);
            crew.reportedAt = first || crew.reportedAt > now ? Crew.LONG_AGO : crew.reportedAt;
            crew.doubt = null;
            crew.progress.restart(crew.trip.from().position(), now);
            crew.heardAt = mended.applyAsLong(crew.heardAt);
        }
        Requests requests = fleet.matching.requests();
        for (FleetCall call : fleet.calls()) {
            requests.setArrivalTime(call.row, mended.applyAsLong(requests.arrivalTime(call.row)));
            call.pinnedAt = call.pinnedAt == null ? null : mended.applyAsLong(call.pinnedAt);
            call.besideSince = null;
            call.firstEta = null;
        }
        return true;
    }
}
