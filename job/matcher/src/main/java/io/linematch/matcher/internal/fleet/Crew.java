package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Trip;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a fleet knows of one server. Times are epoch milliseconds. */
final class Crew {
    static final long NEVER = Long.MAX_VALUE;
    static final long LONG_AGO = Long.MIN_VALUE;

    final String id;
    int row;

    List<String> skills = List.of();

    /** Where it joined. */
    Place home;

    Trip trip;

    /** Where its last order sends it, to a call or to stand by. */
    @Nullable
    Place target;

    /** Whether that order was {@code go}. */
    boolean sentToCall;

    long orderedAt;
    long reportedAt = LONG_AGO;
    long heardAt;
    long retireAt = NEVER;
    boolean retiring;
    boolean silent;

    /** By how many ticks its reports have differed from the reckoning, since they last caused a decision. */
    long drift;

    /** The last direction that was believed from a heading, and where the crew was then. */
    Place heading;

    /** The direction of its last standby drive, if it has had no call since; else 0. */
    int lastStandbyDirection;

    final StallWatch progress = new StallWatch();

    /** Null while its last position was believed. */
    @Nullable
    Doubt doubt;

    // The rest is not stored.
    long skillBits;
    boolean paused;

    @Nullable
    FleetCall call;

    final Start start = new Start(this);

    Crew(String id, int row, Place place, long time) {
        this.id = id;
        this.row = row;
        home = place;
        heading = place;
        trip = Trip.standing(place, time);
        heardAt = time;
        orderedAt = time;
    }

    boolean isInService() {
        return !paused && !silent;
    }

    boolean isAtWork() {
        return call != null && call.pinned;
    }

    /** Returns whether it may be given a new call, now or once it is done. */
    boolean takesCalls() {
        return isInService() && !retiring;
    }

    /** Returns whether it has no call, and could take one. */
    boolean isFree() {
        return call == null && takesCalls();
    }

    Place placeAt(long time) {
        return trip.way() == null ? trip.from() : trip.stoppedAt(time).from();
    }

    void write(PageWriter out) {
        out.texts(skills);
        PlaceFormat.write(home, out);
        PlaceFormat.write(trip.from(), out);
        out.number(trip.turnEnds());
        out.number(trip.setsOff() - trip.turnEnds());
        out.flag(target != null);
        if (target != null) {
            PlaceFormat.write(target, out);
        }
        out.flag(sentToCall);
        out.number(orderedAt);
        out.number(reportedAt);
        out.number(heardAt);
        out.number(retireAt);
        out.flag(retiring);
        out.flag(silent);
        out.number(drift);
        PlaceFormat.write(heading, out);
        out.number(lastStandbyDirection);
        progress.write(out);
        out.flag(doubt != null);
        if (doubt != null) {
            out.number(doubt.position());
            out.number(doubt.time());
            out.number(doubt.since());
        }
    }

    static Crew read(String id, int row, Road road, PageReader in) {
        List<String> skills = in.texts();
        Crew crew = new Crew(id, row, PlaceFormat.read(in), 0);
        crew.skills = skills;
        Place from = PlaceFormat.read(in);
        long turnEnds = in.number();
        long setsOff = turnEnds + in.number();
        crew.target = in.flag() ? PlaceFormat.read(in) : null;
        crew.trip = new Trip(from, turnEnds, setsOff, crew.target == null ? null : road.way(from, crew.target));
        crew.sentToCall = in.flag();
        crew.orderedAt = in.number();
        crew.reportedAt = in.number();
        crew.heardAt = in.number();
        crew.retireAt = in.number();
        crew.retiring = in.flag();
        crew.silent = in.flag();
        crew.drift = in.number();
        crew.heading = PlaceFormat.read(in);
        crew.lastStandbyDirection = in.integer();
        if (in.version() >= 5) {
            crew.progress.read(in);
            crew.doubt = in.flag() ? new Doubt(in.number(), in.number(), in.number()) : null;
        }
        return crew;
    }
}
