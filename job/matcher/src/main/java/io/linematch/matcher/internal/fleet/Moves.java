package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.model.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries out a decision's plan, and says why a call has lost its crew or has none. */
final class Moves {
    private Moves() {}

    static void carryOut(Fleet fleet, Orders orders) {
        List<FleetCall> calls = fleet.unreached();
        List<FleetCall> changed = new ArrayList<>(2);
        for (FleetCall call : calls) {
            if (!Objects.equals(call.crew, newCrew(call))) {
                changed.add(call);
            }
        }
        for (FleetCall call : changed) {
            Crew old = call.crew;
            if (old != null) {
                Reason reason = whyLost(fleet, call, old);
                orders.touch(old, reason.label());
                fleet.unassign(call, reason);
                call.leftStalled |= reason == Reason.STALLED;
                if (reason == Reason.REPAIR || reason == Reason.DIVERTED || reason == Reason.CREW_DUE) {
                    fleet.matching.requests().countMove(call.row);
                }
            }
        }
        for (FleetCall call : changed) {
            Crew crew = newCrew(call);
            if (crew != null) {
                orders.touch(crew, "");
                fleet.assign(call, crew);
            }
        }
    }

    /** A call that falls to a crew at work waits. */
    private static @Nullable Crew newCrew(FleetCall call) {
        return call.planned == null || call.planned.crew.isAtWork() ? null : call.planned.crew;
    }

    private static Reason whyLost(Fleet fleet, FleetCall call, Crew old) {
        FleetCall taker = old.start.taken;
        if (!old.isInService()) {
            return old.silent && !call.held ? Reason.SILENT : Reason.DISPLACED;
        }
        if (!old.start.canDo(call)) {
            return call.declinedBy.contains(old.id) ? Reason.DECLINED : Reason.NO_SKILL;
        }
        if (fleet.road().way(old.start.place, call.place) == null) {
            return Reason.OUT_OF_REACH;
        }
        if (taker != null && taker.priority > call.priority) {
            return Reason.PREEMPTED;
        }
        if (call.mayLeaveStalled) {
            return Reason.STALLED;
        }
        return newCrew(call) != null ? Reason.REPAIR : taker != null ? Reason.DIVERTED : Reason.CREW_DUE;
    }

    static Reason whyWaiting(Fleet fleet, FleetCall call, List<Start> starts) {
        if (call.besideSince != null) {
            return Reason.CREW_DUE;
        }
        boolean inService = false;
        boolean skilled = false;
        boolean freeElsewhere = false;
        boolean able = false;
        boolean busyWithSkill = false;
        for (Start start : starts) {
            boolean serves = start.crew.takesCalls();
            inService |= serves;
            skilled |= start.canDo(call);
            if (serves && start.canDo(call)) {
                freeElsewhere |= start.crew.isFree();
                busyWithSkill = true;
                able = able || fleet.road().way(start.place, call.place) != null;
            }
        }
        return !inService
                ? Reason.NO_SERVERS
                : !skilled
                        ? Reason.NO_SKILL
                        : freeElsewhere || (busyWithSkill && !able) ? Reason.OUT_OF_REACH : Reason.ALL_BUSY;
    }
}
