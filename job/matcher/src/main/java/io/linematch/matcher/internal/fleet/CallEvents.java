package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.command.Command;
import io.linematch.matcher.command.Details;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.road.Way;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notes in the fleet what events say of its calls, and of the crews at them. */
final class CallEvents {
    /** A crew that has reported this recently is where it said, whatever its call's destination. */
    private static final long FRESH_REPORT_MILLIS = 60_000;

    private final Fleet fleet;
    private final Orders orders;
    private final CrewEvents crewEvents;
    private final StepFindings step;
    private final Matching matching;

    CallEvents(Fleet fleet, Orders orders, CrewEvents crewEvents, StepFindings step) {
        this.fleet = fleet;
        this.orders = orders;
        this.crewEvents = crewEvents;
        this.step = step;
        matching = fleet.matching;
    }

    FleetCall came(int request, Command.AddRequest command) {
        Details details = command.details();
        int direction = Place.signOf(details.direction());
        matching.setPriority(request, command.priority());
        FleetCall call = new FleetCall(command.id(), request, fleet.road().place(command.position(), direction));
        call.direction = direction;
        call.needs = requireNonNullElse(details.names(), List.of());
        fleet.add(call);
        takeDetails(call, details);
        return call;
    }

    void update(int request, Command.UpdateRequest command) {
        FleetCall call = fleet.call(request);
        Details details = command.details();
        if (command.priority() != null) {
            call.priority = command.priority();
            matching.setPriority(request, call.priority);
        }
        if (details.names() != null) {
            fleet.skills.remove(call.needs);
            call.needs = details.names();
            call.needBits = fleet.skills.add(call.needs);
        }
        takeDetails(call, details);
        call.direction = details.direction() == null ? call.direction : Place.signOf(details.direction());
        long position =
                requireNonNullElse(command.position(), matching.requests().position(request));
        Place before = call.place;
        call.place = fleet.road().place(position, call.direction);
        if (call.crew == null) {
            matching.requests().setPosition(request, position);
            return;
        }
        matching.moveRequest(request, position);
        orders.touch(call.crew, "");
        if (call.pinned && !call.place.equals(before)) {
            putAt(call.crew, call);
        }
    }

    private void takeDetails(FleetCall call, Details details) {
        call.destination = details.destination() != null ? details.destination() : call.destination;
        call.doneAt = details.doneAt() != null ? details.doneAt() : call.doneAt;
        call.giveUpAt = details.giveUpAt() != null ? details.giveUpAt() : call.giveUpAt;
        step.changed = true;
    }

    void release(int request, @Nullable Reason reason) {
        FleetCall call = fleet.call(request);
        Crew crew = call.crew;
        step.changed |= crew != null || !fleet.isLeaving(call) || !step.plannedWithoutLeavers;
        if (crew != null) {
            orders.touch(crew, reason == null ? "released" : reason.label());
        }
        if (crew != null && call.pinned) {
            long began = requireNonNull(call.pinnedAt);
            fleet.workTimes.add(fleet.now() - began);
            if (crew.reportedAt <= began || fleet.now() - crew.reportedAt > FRESH_REPORT_MILLIS) {
                standAt(crew, fleet.placeAfter(call, crew.trip.from()));
            }
        }
        fleet.unassign(call, null);
        fleet.remove(call);
    }

    void pin(int request, int server, Command.Pin command) {
        FleetCall call = fleet.call(request);
        Crew crew = fleet.crew(server);
        long time = command.details().time();
        takeDetails(call, command.details());
        if (command.server() != null) {
            crewEvents.hear(crew);
        }
        if (call.pinned && crew.equals(call.crew)) {
            return;
        }
        orders.touch(crew, Reason.PINNED.label());
        if (!crew.equals(call.crew)) {
            if (call.crew != null) {
                orders.touch(call.crew, Reason.PINNED.label());
            }
            orders.stop(crew, Reason.PINNED.label());
            if (crew.call != null) {
                fleet.unassign(crew.call, Reason.DISPLACED);
            }
            fleet.unassign(call, null);
            fleet.assign(call, crew);
        }
        if (call.pinnedAt == null) {
            long response = Math.max(0, time - matching.requests().arrivalTime(request));
            Long late = call.firstEta == null ? null : time - call.firstEta;
            step.tell(output -> output.reached(call.priority, response, late));
        }
        fleet.setPinned(call, true);
        beginWork(call, crew, time);
    }

    void beginWork(FleetCall call, Crew crew, long time) {
        call.pinnedAt = time;
        call.giveUpAt = null;
        call.besideSince = null;
        call.expected = false;
        putAt(crew, call);
        crew.target = null;
        crew.sentToCall = false;
        crew.reportedAt = Math.max(crew.reportedAt, time);
    }

    /** At a call that has no side, a crew faces the way that it came. */
    private void putAt(Crew crew, FleetCall call) {
        Way way = call.place.equals(crew.target)
                ? crew.trip.way()
                : fleet.road().way(crew.placeAt(fleet.now()), call.place);
        standAt(crew, way == null ? call.place : way.end());
    }

    private void standAt(Crew crew, Place place) {
        crew.trip = Trip.standing(place, fleet.now());
        crew.heading = place;
        crew.progress.restart(place.position(), fleet.now());
        matching.moveServer(crew.row, place.position());
    }

    void unpin(int request) {
        FleetCall call = fleet.call(request);
        if (call.pinned || call.held) {
            step.touch(requireNonNull(call.crew), "");
            fleet.setPinned(call, false);
        }
    }

    void assign(int request, int server) {
        FleetCall call = fleet.call(request);
        Crew crew = fleet.crew(server);
        step.touch(crew, Reason.PINNED.label());
        orders.repeat(crew);
        if (!crew.equals(call.crew)) {
            if (call.crew != null) {
                orders.touch(call.crew, Reason.PINNED.label());
            }
            if (crew.call != null) {
                fleet.unassign(crew.call, Reason.DISPLACED);
            }
            fleet.unassign(call, null);
            fleet.assign(call, crew);
        }
        call.declinedBy =
                call.declinedBy.stream().filter(id -> !id.equals(crew.id)).toList();
        call.held = true;
        matching.journal().noteSilentChange(request);
    }

    void decline(int request, int server) {
        FleetCall call = fleet.call(request);
        Crew crew = fleet.crew(server);
        crewEvents.hear(crew);
        if (!call.declinedBy.contains(crew.id)) {
            call.declinedBy =
                    Stream.concat(call.declinedBy.stream(), Stream.of(crew.id)).toList();
        }
        if ((call.pinned || call.held) && crew.equals(call.crew)) {
            orders.touch(crew, Reason.DECLINED.label());
            fleet.unassign(call, Reason.DECLINED);
        }
        step.tell(Output.Finding.DECLINED, crew);
        step.changed = true;
    }
}
