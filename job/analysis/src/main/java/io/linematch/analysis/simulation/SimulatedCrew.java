package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.road.Way;
import io.linematch.matcher.settings.Resolution;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where one crew is, and what it is doing. */
final class SimulatedCrew {
    final String id;

    /** Its latest shift, which has ended if it is not {@link #onDuty}. */
    Shift shift;

    boolean onDuty;

    /** The shift that began while the crew was still busy with a call from its last. */
    @Nullable
    Shift nextShift;

    @Nullable
    Response call;

    /** Where it is to wait while it is free; null for wherever it is. */
    @Nullable
    Place post;

    /** What the dispatcher was last told. */
    @Nullable
    Place reported;

    long nextReport;

    /** Counts its plans, so that the agenda can tell the tasks of an earlier one. */
    long plan;

    private final Resolution resolution;
    private final Consumer<Leg> legs;
    private Leg.@Nullable Activity activity;
    private long since;
    private Trip trip = Trip.standing(new Place(0, Place.EITHER), 0);
    private @Nullable Place target;

    /** In ticks, since {@link #takeDriven} was last called. */
    private long driven;

    SimulatedCrew(Shift shift, Resolution resolution, Consumer<Leg> legs) {
        id = shift.crew();
        this.shift = shift;
        this.resolution = resolution;
        this.legs = legs;
    }

    boolean is(Leg.Activity doing) {
        return activity == doing;
    }

    /** Returns whether the dispatcher has it as a server. */
    boolean isPresent() {
        return activity != null;
    }

    /** Returns whether it is on its way somewhere that it can get to. */
    boolean isUnderWay() {
        return trip.way() != null;
    }

    long arrival() {
        return trip.arrival();
    }

    Place placeAt(long now) {
        return trip.stoppedAt(now).from();
    }

    /** Returns how far it has driven, and counts from 0 again. */
    double takeDriven() {
        long ticks = driven;
        driven = 0;
        return resolution.toUnits(ticks);
    }

    /** Comes on duty at a place, or if it has worked before, as near to it as it could drive meanwhile. */
    void appear(long now, Place base, Road road, boolean firstShift) {
        Trip toBase = firstShift ? null : trip.to(base, since, road);
        trip = toBase == null || toBase.way() == null || toBase.arrival() <= now
                ? Trip.standing(base, now)
                : toBase.stoppedAt(now);
        activity = Leg.Activity.IDLE;
        since = now;
    }

    /** Sets off for a call. It has no turnout if it was on its way to one already. */
    void driveToCall(long now, Place place, long turnout, Road road) {
        drive(
                now,
                Leg.Activity.DRIVING,
                place,
                is(Leg.Activity.DRIVING) ? Math.max(now, trip.setsOff()) : now + turnout,
                road);
    }

    void drive(long now, Leg.Activity purpose, Place place, long earliest, Road road) {
        begin(now, purpose);
        target = place;
        trip = trip.to(place, earliest, road);
    }

    /** Carries on at a new speed. */
    void changeRoad(long now, Road road) {
        drive(now, requireNonNull(activity), requireNonNull(target), trip.setsOff(), road);
    }

    /** Stops where it is, and turns to something else, or with null goes away. */
    void begin(long now, Leg.@Nullable Activity next) {
        if (activity != null) {
            writeLegs(activity, now);
        }
        trip = trip.stoppedAt(now);
        activity = next;
        since = now;
        plan++;
    }

    private void writeLegs(Leg.Activity doing, long now) {
        Way way = trip.way();
        long position = trip.from().position();
        long time = way == null ? now : Math.min(now, trip.setsOff());
        writeLeg(doing, since, time, position, 0, trip.from().direction());
        double elapsed = 0;
        for (int index = 0; way != null && index <= way.turns() && time < now; index++) {
            int direction = index % 2 == 0 ? way.direction() : -way.direction();
            int side = way.keepsSide() ? direction : Place.EITHER;
            double before = elapsed;
            elapsed += way.track().millisFor(way.stretch(index));
            long end = Math.min(now, trip.setsOff() + Trip.whole(elapsed));
            long length = end == trip.setsOff() + Trip.whole(elapsed)
                    ? way.stretch(index)
                    : way.track().ticksIn((double) (now - trip.setsOff()) - before);
            writeLeg(doing, time, end, position, direction * length, side);
            position = way.track().wrap(position + direction * length);
            elapsed += (double) way.track().turnMillis();
            time = index == way.turns() ? now : Math.min(now, trip.setsOff() + Trip.whole(elapsed));
            writeLeg(doing, end, time, position, 0, index == way.turns() ? side : -side);
        }
    }

    private void writeLeg(Leg.Activity doing, long from, long until, long start, long step, int side) {
        driven += Math.abs(step);
        if (until > from) {
            legs.accept(new Leg(
                    id,
                    doing,
                    from,
                    until,
                    resolution.toUnits(start),
                    resolution.toUnits(start + step),
                    Place.directionOf(side)));
        }
    }
}
