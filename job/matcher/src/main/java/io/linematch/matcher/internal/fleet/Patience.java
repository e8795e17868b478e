package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.road.Trip;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Holds a plan to the rule for waiting beside a free crew: only for a crew at work that should be there sooner, and for
 * no longer than twice the free crew's time to get there.
 */
final class Patience {
    /** A call is not left to wait by choice when it is this close to giving up. */
    private static final long BEFORE_GIVING_UP_MILLIS = 60_000;

    private final Fleet fleet;
    private final long now;
    private long nextDeadline = Crew.NEVER;

    Patience(Fleet fleet) {
        this.fleet = fleet;
        now = fleet.now();
    }

    /** Counts the time that a call has waited beside a free crew since the last plan. */
    void restart(FleetCall call) {
        call.mustNotWait = false;
        if (call.besideSince != null) {
            call.besideMillis += Math.max(0, now - call.besideSince);
        }
        call.besideSince = null;
    }

    /** Returns when the first of the accepted waits runs out. */
    long nextDeadline() {
        return nextDeadline;
    }

    /** Returns whether one priority's plan keeps the rule. If not, the calls that break it may no longer wait. */
    boolean accepts(List<FleetCall> calls, List<Start> crews) {
        List<FleetCall> waiting = new ArrayList<>(0);
        for (FleetCall call : calls) {
            if (call.planned != null && call.planned.crew.isAtWork() && PairCosts.mayWaitFor(call, call.planned)) {
                waiting.add(call);
            }
        }
        List<Start> idle = waiting.isEmpty()
                ? List.of()
                : crews.stream()
                        .filter(start -> start.taken == null && !start.crew.isAtWork())
                        .toList();
        if (idle.isEmpty()) {
            return true;
        }
        CrewsAlong free = new CrewsAlong(idle, fleet.terms.track());
        CrewsAlong freeByMoves = null;
        boolean kept = true;
        long deadline = Crew.NEVER;
        List<FleetCall> beside = new ArrayList<>();
        for (FleetCall call : waiting) {
            ToDoubleFunction<Start> millis = start -> (double) start.readyIn + PairCosts.drive(fleet, call, start);
            Start other = free.soonest(call.place.position(), millis);
            if (other == null) {
                freeByMoves = freeByMoves != null
                        ? freeByMoves
                        : new CrewsAlong(freeByMoves(idle, crews), fleet.terms.track());
                other = freeByMoves.soonest(call.place.position(), millis);
            }
            if (other != null) {
                Start due = requireNonNull(call.planned);
                long until = deadlineOf(call, millis.applyAsDouble(other));
                call.mustNotWait = millis.applyAsDouble(due) >= millis.applyAsDouble(other);
                call.outOfPatience = !call.mustNotWait && until <= now;
                kept &= PairCosts.mayWaitFor(call, due);
                deadline = Math.min(
                        deadline,
                        due.guessed
                                ? until
                                : Math.min(until, requireNonNull(requireNonNull(due.crew.call).doneAt) + 1));
                beside.add(call);
            }
        }
        if (kept) {
            beside.forEach(call -> call.besideSince = now);
            nextDeadline = Math.min(nextDeadline, deadline);
        }
        return kept;
    }

    private long deadlineOf(FleetCall call, double freeCrewsMillis) {
        long until = now + Trip.whole(2 * freeCrewsMillis) - call.besideMillis;
        return call.giveUpAt == null ? until : Math.min(until, call.giveUpAt - BEFORE_GIVING_UP_MILLIS);
    }

    /** Returns the crews that could be made free, as an idle one could take over their call, or that of one which could. */
    private List<Start> freeByMoves(List<Start> idle, List<Start> crews) {
        Set<Start> held = crews.stream()
                .filter(start -> start.taken != null && !start.crew.isAtWork())
                .collect(Collectors.toCollection(LinkedHashSet::new));
        List<Start> found = new ArrayList<>(idle);
        for (int next = 0; next < found.size() && !held.isEmpty(); next++) {
            Start spare = found.get(next);
            held.removeIf(start -> PairCosts.drive(fleet, requireNonNull(start.taken), spare) < Double.POSITIVE_INFINITY
                    && found.add(start));
        }
        return crews.stream()
                .filter(start -> start.taken != null && !start.crew.isAtWork() && !held.contains(start))
                .toList();
    }
}
