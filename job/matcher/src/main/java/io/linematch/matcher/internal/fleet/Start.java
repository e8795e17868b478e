package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import org.jspecify.annotations.Nullable;

/** From where, and how soon, a crew could set off for a call. One at work is no special case: it is only later. */
final class Start {
    final Crew crew;
    Place place = new Place(0, Place.EITHER);

    /** In milliseconds from now, with any turnout. */
    long readyIn;

    /** Whether the crew is at work, and nobody has said until when. */
    boolean guessed;

    /** The step in which it last got a call. */
    long lastSent;

    /** Within a decision: the call that it falls to. */
    @Nullable
    FleetCall taken;

    /** Within a decision: its place among the crews that were last paired. */
    int column;

    Start(Crew crew) {
        this.crew = crew;
    }

    /** Returns whether the crew has a call's needs, and has not declined it. */
    boolean canDo(FleetCall call) {
        return (call.needBits & ~crew.skillBits) == 0
                && (call.declinedBy.isEmpty() || !call.declinedBy.contains(crew.id));
    }

    /** Returns the milliseconds until it would be at a call; infinite if it is not able. */
    double millisTo(FleetCall call, Road road) {
        return canDo(call) ? (double) readyIn + road.millis(place, call.place) : Double.POSITIVE_INFINITY;
    }
}
