package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.command.Details;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Track;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.road.Way;

/** Corrects the reckoning of a crew by its reports. */
final class Tracking {
    private Tracking() {}

    /** Takes a report, and returns whether it differs enough from the reckoning for the plan to be looked at again. */
    static boolean report(Crew crew, long position, Details report, Terms terms) {
        Road road = terms.road();
        Trip before = crew.trip;
        long time = report.time();
        Trip reckoned = before.stoppedAt(time);
        Place expected = reckoned.from();
        long at = believedPosition(crew, expected, position, report, terms);
        long off = road.track().offset(expected.position(), at);
        boolean isThere = Math.abs(off) <= terms.slack();
        boolean turning = isThere && reckoned.turnEnds() > time;
        int direction = turning ? Place.EITHER : believedDirection(crew, at, report, terms);
        Place place = road.place(
                turning ? expected.position() : at, direction == Place.EITHER ? expected.direction() : direction);
        // A report from before its order says where the crew set off from, and not when.
        long setsOff = isThere || time < crew.orderedAt ? Math.max(time, before.setsOff()) : time;
        if (crew.target != null && !crew.sentToCall && isAt(place, crew.target, terms)) {
            crew.target = null;
        }
        crew.trip =
                turning ? new Trip(place, reckoned.turnEnds(), reckoned.turnEnds(), null) : Trip.standing(place, time);
        if (crew.target != null) {
            crew.trip = crew.trip.to(crew.target, setsOff, road);
        }
        crew.reportedAt = time;
        crew.drift += off;
        boolean agrees = Math.abs(crew.drift) <= terms.tolerance()
                && place.direction() == expected.direction()
                && (crew.target == null || hasSameTurns(before, crew.trip, time, terms));
        crew.drift = agrees ? crew.drift : 0;
        return !agrees;
    }

    /** A small step can take a crew past a turn, and make its way much longer. */
    private static boolean hasSameTurns(Trip before, Trip after, long time, Terms terms) {
        return (before.way() == null) == (after.way() == null)
                && (double) Math.abs(after.arrival() - Math.max(time, before.arrival()))
                        <= 2 * terms.track().millisFor(terms.tolerance());
    }

    private static long believedPosition(Crew crew, Place expected, long position, Details report, Terms terms) {
        Track track = terms.track();
        if (report.position() == Details.Source.NONE) {
            return expected.position();
        }
        Way way = crew.trip.way();
        if (terms.accuracy() > 0
                && crew.sentToCall
                && crew.target != null
                && terms.areClose(position, crew.target.position())) {
            return crew.target.position();
        }
        // One that drives straight on is not taken to be at each turn that it has just passed.
        if ((way == null || way.turns() > 0 || !crew.trip.isDrivingAt(report.time()))
                && terms.atTurn(position) != position) {
            return terms.atTurn(position);
        }
        if (report.position() == Details.Source.COORDINATES
                && crew.target == null
                && Math.abs(track.offset(expected.position(), position)) <= terms.slack()) {
            // A parked crew's jitter could put it past the turn at which it waits.
            return expected.position();
        }
        if (way != null && way.keepsSide() && crew.trip.arrival() - report.time() < 60_000) {
            // One that pulls up just past its call has not missed it.
            Place end = way.end();
            long past = track.offset(end.position(), position) * end.direction();
            return past > 0 && past <= terms.slack() ? end.position() : position;
        }
        return position;
    }

    /** A heading turns a crew round only once it has moved some way in that direction. */
    private static int believedDirection(Crew crew, long position, Details report, Terms terms) {
        int direction = Place.signOf(report.direction());
        if (report.directionIsHeading()
                && direction != crew.heading.direction()
                && terms.track().offset(crew.heading.position(), position) * direction <= terms.slack()) {
            return Place.EITHER;
        }
        if (direction != Place.EITHER) {
            crew.heading = new Place(position, direction);
        }
        return direction;
    }

    private static boolean isAt(Place place, Place target, Terms terms) {
        return Math.abs(terms.track().offset(place.position(), target.position()))
                        <= Math.max(terms.slack(), terms.accuracy())
                && place.direction() * target.direction() >= 0;
    }
}
