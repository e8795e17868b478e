package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;

/**
 * One plan for all the calls that are not yet reached. The highest priority is planned first, with all the crews, and
 * each lower one with those that remain. The plan is left in {@link FleetCall#planned} and {@link Start#taken}.
 */
final class Decision {
    private final Fleet fleet;
    private final Patience patience;

    Decision(Fleet fleet) {
        this.fleet = fleet;
        patience = new Patience(fleet);
    }

    /** Makes the plan, and returns when it must be looked at again though nothing else happens. */
    long plan(List<Start> starts) {
        List<FleetCall> calls = fleet.unreached();
        for (FleetCall call : calls) {
            call.planned = null;
            patience.restart(call);
            Crew crew = call.crew;
            call.mayLeaveStalled = crew != null
                    && crew.progress.isStalled()
                    && !call.leftStalled
                    && !call.held
                    && hasFreeCrew(call, starts);
            call.mustNotWait |= call.mayLeaveStalled;
            if (crew != null && call.held && !crew.paused) {
                call.planned = crew.start;
                crew.start.taken = call;
            } else if (crew != null && (fleet.isLeaving(call) || (crew.retiring && !call.mayLeaveStalled))) {
                // Neither a call that is about to leave, nor a crew's last, is anyone else's to take.
                keep(call);
            }
        }
        List<Start> left = starts;
        for (int from = 0, to = 0; from < calls.size() && !left.isEmpty(); from = to) {
            while (to < calls.size() && calls.get(to).priority == calls.get(from).priority) {
                to++;
            }
            List<FleetCall> open = new ArrayList<>(to - from);
            for (FleetCall call : calls.subList(from, to)) {
                if (call.crew != null && fleet.isOutOfMoves(call) && !call.mayLeaveStalled) {
                    keep(call);
                }
                if (call.planned == null && !fleet.isLeaving(call)) {
                    open.add(call);
                }
            }
            left = untaken(left);
            PairCosts costs = new PairCosts(fleet, open, left);
            do {
                costs.solve();
            } while (!patience.accepts(open, left));
        }
        return patience.nextDeadline();
    }

    private boolean hasFreeCrew(FleetCall call, List<Start> starts) {
        return starts.stream()
                .anyMatch(start -> start.crew.isFree()
                        && !start.crew.progress.isStalled()
                        && PairCosts.drive(fleet, call, start) < Double.POSITIVE_INFINITY);
    }

    /** Leaves a call with its crew, if that is still able and no higher priority has taken it. */
    private void keep(FleetCall call) {
        Start own = requireNonNull(call.crew).start;
        if (own.taken == null
                && own.crew.isInService()
                && own.millisTo(call, fleet.road()) < Double.POSITIVE_INFINITY) {
            call.planned = own;
            own.taken = call;
        }
    }

    private List<Start> untaken(List<Start> starts) {
        List<Start> left = new ArrayList<>(starts.size());
        for (Start start : starts) {
            Crew crew = start.crew;
            if (start.taken == null
                    && crew.takesCalls()
                    && !(crew.isAtWork() && crew.retireAt <= fleet.now() + start.readyIn - fleet.terms.turnout())) {
                left.add(start);
            }
        }
        return left;
    }
}
