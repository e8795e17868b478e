package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.command.Command;
import io.linematch.matcher.command.Details;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Way;
import java.util.List;

/** Notes in the fleet what events say of its crews. */
final class CrewEvents {
    private final Fleet fleet;
    private final ServiceEnds roster;
    private final StepFindings step;
    private final Matching matching;

    CrewEvents(Fleet fleet, ServiceEnds roster, StepFindings step) {
        this.fleet = fleet;
        this.roster = roster;
        this.step = step;
        matching = fleet.matching;
    }

    void came(int server, Command.AddServer command) {
        Details details = command.details();
        Crew crew = new Crew(
                command.id(),
                server,
                fleet.road().place(fleet.terms.atTurn(command.position()), Place.signOf(details.direction())),
                details.time());
        crew.skills = requireNonNullElse(details.names(), List.of());
        crew.retireAt = requireNonNullElse(details.retireAt(), Crew.NEVER);
        crew.reportedAt = details.time();
        crew.heardAt = fleet.now();
        fleet.add(crew);
        roster.watch(crew);
        step.touch(crew, "");
    }

    void update(int server, Command.UpdateServer command) {
        Crew crew = fleet.crew(server);
        Details details = command.details();
        hear(crew);
        if (crew.paused != (command.capacity() == 0)) {
            matching.setCapacity(server, command.capacity());
            crew.paused = !crew.paused;
            step.touch(crew, Reason.DISPLACED.label());
        }
        if (details.names() != null && !details.names().equals(crew.skills)) {
            fleet.skills.remove(crew.skills);
            crew.skills = details.names();
            crew.skillBits = fleet.skills.add(crew.skills);
            step.changed = true;
        }
        if (details.retireAt() != null && details.retireAt() != crew.retireAt) {
            crew.retireAt = details.retireAt();
            crew.retiring = false;
            roster.watch(crew);
            roster.loosen();
            step.changed = true;
        }
        if (details.position() != Details.Source.NONE) {
            crew.doubt = Doubt.after(
                    crew, matching.servers().position(server), command.position(), details.time(), fleet.terms);
            if (crew.doubt != null) {
                step.tell(Output.Finding.JUMP, crew);
                return;
            }
        }
        if (details.position() != Details.Source.NONE || details.direction() != null) {
            step.changed |= Tracking.report(crew, command.position(), details, fleet.terms);
            // However small the step, it may bring the crew within reach of a call that waits.
            step.changed |= crew.call == null
                    && fleet.terms.reach() != Long.MAX_VALUE
                    && matching.requests().size() > matching.assigned();
            matching.moveServer(server, command.position());
        }
        if (details.position() != Details.Source.NONE && fleet.terms.stalledAfter() > 0) {
            watchProgress(crew, details.time());
        }
    }

    private void watchProgress(Crew crew, long time) {
        Way way = crew.sentToCall ? crew.trip.way() : null;
        if (crew.progress.report(crew.trip.from().position(), time, way == null ? 0 : way.length(), fleet.terms)) {
            step.touch(crew, "");
            if (crew.progress.isStalled()) {
                step.tell(Output.Finding.STALLED_CREW, crew);
            }
        }
    }

    /** An event has named a crew. */
    void hear(Crew crew) {
        crew.heardAt = fleet.now();
        if (crew.silent) {
            crew.silent = false;
            roster.watch(crew);
            step.touch(crew, "");
        }
    }

    void retire(int server) {
        Crew crew = fleet.crew(server);
        step.touch(crew, Reason.RETIRED.label());
        if (crew.call != null) {
            fleet.unassign(crew.call, Reason.RETIRED);
        }
        leave(crew);
    }

    void leave(Crew crew) {
        matching.setCapacity(crew.row, 0);
        crew.paused = true;
        crew.retiring = false;
        fleet.remove(crew);
        roster.loosen();
    }
}
