package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.internal.planner.Planner;
import io.linematch.matcher.output.CallStatus;
import io.linematch.matcher.output.CrewStatus;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.text.Messages;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers questions about a fleet as it is now. Crews and calls are rows of the region's tables. */
public final class FleetView {
    /** As many as the plan is made for at each event. */
    public static final int MOST_CREWS = 10_000;

    public static final int MOST_SKILLS = Skills.MOST;

    private final Fleet fleet;

    FleetView(Fleet fleet) {
        this.fleet = fleet;
    }

    /** Returns the time of a crew's last position. */
    public long reportedAt(int server) {
        return fleet.crew(server).reportedAt;
    }

    /** Returns whether a crew's last position was not believed. */
    public boolean isDoubted(int server) {
        return fleet.crew(server).doubt != null;
    }

    /** Says why a crew cannot be sent to a call, and what would mend that; or returns null if it can. */
    public @Nullable String obstacleTo(int request, int server) {
        Crew crew = fleet.crew(server);
        if (crew.call != null && crew.call.pinned) {
            return "is at work on " + Messages.quote(crew.call.id) + "; release or unpin that first";
        }
        if (crew.paused) {
            return "is paused; give it capacity 1 first";
        }
        return fleet.road().way(crew.placeAt(fleet.now()), fleet.call(request).place) == null
                ? "has no way to the call, as no turn lies ahead of it; correct its position or direction"
                : null;
    }

    /** Returns whether a crew will retire in the first step at or after a time. */
    public boolean leavesBy(int server, long time) {
        return fleet.crew(server).retireAt <= time && fleet.crew(server).call == null;
    }

    /** Returns whether a crew is still on a call after its shift, and another end is that of a new shift. */
    public boolean isOnOvertime(int server, long time, @Nullable Long nextEnd) {
        Crew crew = fleet.crew(server);
        return crew.retireAt <= time && crew.call != null && requireNonNullElse(nextEnd, Crew.NEVER) > crew.retireAt;
    }

    /** Returns how many names would be in use if some took the place of others. */
    public long skillsWith(List<String> added, List<String> removed) {
        return fleet.skills.countWith(added, removed);
    }

    public CrewStatus crew(int server) {
        Crew crew = fleet.crew(server);
        boolean driving = crew.target != null && (crew.sentToCall || crew.trip.arrival() > fleet.now());
        CrewStatus.Activity activity = crew.isAtWork()
                ? CrewStatus.Activity.AT_WORK
                : crew.silent
                        ? CrewStatus.Activity.SILENT
                        : crew.paused
                                ? CrewStatus.Activity.PAUSED
                                : crew.progress.isStalled()
                                        ? CrewStatus.Activity.STALLED
                                        : !driving
                                                ? CrewStatus.Activity.FREE
                                                : crew.sentToCall
                                                        ? CrewStatus.Activity.GO
                                                        : CrewStatus.Activity.STAND_BY;
        return new CrewStatus(
                activity,
                Place.directionOf(crew.placeAt(fleet.now()).direction()),
                crew.skills,
                crew.call == null ? null : crew.call.id,
                driving
                        ? fleet.terms
                                .resolution()
                                .toUnits(requireNonNull(crew.target).position())
                        : null,
                driving ? crew.trip.arrival() : null,
                crew.heardAt);
    }

    public CallStatus call(int request) {
        FleetCall call = fleet.call(request);
        return new CallStatus(
                Place.directionOf(call.direction),
                call.needs,
                fleet.matching.requests().arrivalTime(request),
                call.expected ? call.toldEta : null,
                call.held);
    }

    Planner.@Nullable Offer quote(long position, Event request) {
        Long needs = fleet.skills.bitsOf(requireNonNullElse(request.needs(), List.of()));
        if (needs == null) {
            return null;
        }
        FleetCall call = new FleetCall("", -1, fleet.road().place(position, Place.signOf(request.direction())));
        call.needBits = needs;
        List<Start> starts = fleet.reckon();
        Start soonest = new CrewsAlong(starts, fleet.terms.track())
                .soonest(
                        call.place.position(),
                        start -> start.crew.isFree()
                                ? (double) start.readyIn
                                        + PairCosts.drive(fleet, call, start)
                                        + (start.crew.progress.isStalled() ? Terms.LARGEST_TERM : 0)
                                : Double.POSITIVE_INFINITY);
        if (soonest == null) {
            return null;
        }
        call.crew = soonest.crew;
        long rise = Totals.of(fleet, starts, call)
                .optimum()
                .bigValue()
                .subtract(Totals.of(fleet, starts, null).optimum().bigValue())
                .longValue();
        return new Planner.Offer(
                soonest.crew.row,
                fleet.distance(call),
                rise,
                fleet.now() + Trip.whole(soonest.millisTo(call, fleet.road())));
    }
}
