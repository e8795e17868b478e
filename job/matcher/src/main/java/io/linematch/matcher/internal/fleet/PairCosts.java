package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.road.Way;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What it costs, in milliseconds, to give a call of one priority a crew. docs/fleets.md has the formula. */
final class PairCosts {
    /** Above any sum of costs, so that as many calls get a crew as can. */
    static final long NO_CREW = 1L << 50;

    /** The cost of a crew at work that a call may not wait for by choice. It still says when that call can expect one. */
    private static final long LAST_RESORT = NO_CREW - 8 * Terms.LARGEST_TERM;

    /** Above the cost of any crew that moves. */
    private static final long STALLED = 4 * Terms.LARGEST_TERM;

    private static final double MINUTE = 60_000;
    private static final double ROOT_WEIGHT = 2;

    private final Fleet fleet;
    private final Terms terms;
    private final List<FleetCall> calls;
    private final List<Start> crews;

    /** By call: what it has waited less than the one that has waited longest is worth. */
    private final long[] lateness;

    /** The smaller side gives the rows. */
    private final boolean byCall;

    private @Nullable Pairing pairing;

    PairCosts(Fleet fleet, List<FleetCall> calls, List<Start> crews) {
        this.fleet = fleet;
        this.calls = calls;
        this.crews = crews;
        terms = fleet.terms;
        byCall = calls.size() <= crews.size();
        lateness = new long[calls.size()];
        long earliest = Long.MAX_VALUE;
        for (int i = 0; i < lateness.length; i++) {
            lateness[i] = fleet.matching.requests().arrivalTime(calls.get(i).row);
            earliest = Math.min(earliest, lateness[i]);
        }
        for (int i = 0; i < lateness.length; i++) {
            lateness[i] = capped(terms.waitShare() * (double) (lateness[i] - earliest));
        }
    }

    /** Returns whether a call may wait for a crew that is at work, while another is free. */
    static boolean mayWaitFor(FleetCall call, Start crew) {
        return !call.outOfPatience && !call.mustNotWait && (call.priority <= 0 || !crew.guessed);
    }

    /** Returns the milliseconds that a crew would drive to a call; infinite if it is not able, or out of reach. */
    static double drive(Fleet fleet, FleetCall call, Start start) {
        if (!start.canDo(call)) {
            return Double.POSITIVE_INFINITY;
        }
        if (fleet.terms.reach() == Long.MAX_VALUE) {
            return fleet.road().millis(start.place, call.place);
        }
        Way way = fleet.road().way(start.place, call.place);
        boolean inReach = way != null
                && (way.length() <= fleet.terms.reach() || (call.crew != null && way.length() <= fleet.distance(call)));
        return way != null && inReach ? way.millis() : Double.POSITIVE_INFINITY;
    }

    /** Pairs the calls with the crews, and notes each pair in both. Call it again once some calls may no longer wait. */
    void solve() {
        if (pairing == null || !byCall || !pairing.mend(newlyImpatient())) {
            pairing = solveAfresh();
        }
        calls.forEach(call -> call.planned = null);
        crews.forEach(crew -> crew.taken = null);
        for (int row = 0; row < Math.min(calls.size(), crews.size()); row++) {
            int column = pairing.columnOf(row);
            if (column >= 0) {
                FleetCall call = calls.get(byCall ? row : column);
                call.planned = crews.get(byCall ? column : row);
                call.planned.taken = call;
            }
        }
    }

    private int[] newlyImpatient() {
        return IntStream.range(0, calls.size())
                .filter(row -> {
                    FleetCall call = calls.get(row);
                    return call.planned != null && call.planned.crew.isAtWork() && !mayWaitFor(call, call.planned);
                })
                .toArray();
    }

    private Pairing solveAfresh() {
        long[] callPositions = new long[calls.size()];
        long[] crewPositions = new long[crews.size()];
        Arrays.setAll(callPositions, i -> calls.get(i).place.position());
        for (int i = 0; i < crewPositions.length; i++) {
            crewPositions[i] = crews.get(i).place.position();
            crews.get(i).column = i;
        }
        return Pairing.solve(
                byCall ? callPositions : crewPositions,
                byCall ? crewPositions : callPositions,
                terms.track(),
                NO_CREW,
                new Pairing.Costs() {
                    @Override
                    public long of(int row, int column) {
                        return byCall ? cost(row, column) : cost(column, row);
                    }

                    @Override
                    public long atLeast(int row, long gap) {
                        return ofDrive(terms.track().millisFor(gap))
                                + (byCall ? lateness[row] : ofDelay(crews.get(row)));
                    }

                    @Override
                    public long excess(int row, int other) {
                        return byCall && areAlike(calls.get(row), calls.get(other))
                                ? lateness[row] - lateness[other]
                                : Pairing.NEVER;
                    }

                    @Override
                    public int ownColumn(int row) {
                        Crew own = calls.get(row).crew;
                        int column = own == null ? crews.size() : own.start.column;
                        return column < crews.size() && crews.get(column).crew.equals(own) ? column : -1;
                    }
                });
    }

    private boolean areAlike(FleetCall one, FleetCall other) {
        return one.isLike(other)
                && one.outOfPatience == other.outOfPatience
                && one.mustNotWait == other.mustNotWait
                && (terms.reach() == Long.MAX_VALUE || one.crew == null);
    }

    private long cost(int callIndex, int crewIndex) {
        FleetCall call = calls.get(callIndex);
        Start start = crews.get(crewIndex);
        double drive = drive(fleet, call, start);
        if (drive == Double.POSITIVE_INFINITY) {
            return Pairing.NEVER;
        }
        long cost = ofDrive(drive) + ofDelay(start) + lateness[callIndex];
        FleetCall present = start.crew.call;
        if (call.equals(present)) {
            return call.mayLeaveStalled ? cost + STALLED : cost;
        }
        cost += start.crew.progress.isStalled() ? STALLED : 0;
        // The odd milliseconds settle ties: for the call's own crew, and then for one that leaves no other call.
        cost += terms.movePrice() + (present == null ? 2 : 3);
        return present != null && present.pinned && !mayWaitFor(call, start) ? LAST_RESORT + cost : cost;
    }

    /** The root prefers a short and a long drive to two middling ones, as the long one may yet be made shorter. */
    private static long ofDrive(double millis) {
        return capped(millis + ROOT_WEIGHT * Math.sqrt(MINUTE * millis));
    }

    private static long ofDelay(Start start) {
        return capped((double) start.readyIn);
    }

    private static long capped(double millis) {
        return Math.min(Terms.LARGEST_TERM, (long) (millis + 0.5));
    }
}
