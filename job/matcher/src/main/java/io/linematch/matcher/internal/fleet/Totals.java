package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.road.Way;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The distance that a fleet still has to drive to its calls, and the least that any assignment of those calls would leave. */
record Totals(ExactSum cost, ExactSum optimum) {
    /** Keeps a search's sums within a long. */
    private static final long LARGEST = 1L << 60;

    static Totals none() {
        return new Totals(new ExactSum(), new ExactSum());
    }

    /**
     * Works them out from the crews' starts as of now.
     *
     * @param extra a call that is not on the line and the free crew that it is given, for a quote
     */
    static Totals of(Fleet fleet, List<Start> starts, @Nullable FleetCall extra) {
        Totals totals = none();
        List<FleetCall> calls = withCrews(fleet);
        if (extra != null) {
            calls.add(extra);
        }
        List<FleetCall> movable = new ArrayList<>(calls.size());
        for (FleetCall call : calls) {
            long length = length(fleet, requireNonNull(call.crew).start, call);
            totals.cost.add(length == Pairing.NEVER ? 0 : length);
            if (length != Pairing.NEVER && isHeld(fleet, call)) {
                totals.optimum.add(length);
            } else if (length != Pairing.NEVER) {
                movable.add(call);
            }
        }
        if (!movable.isEmpty()) {
            totals.addLeast(fleet, movable, starts);
        }
        return totals;
    }

    /** Returns the cost alone, which needs no search. The crews' starts must be as of now. */
    static ExactSum costOf(Fleet fleet) {
        ExactSum cost = new ExactSum();
        for (FleetCall call : withCrews(fleet)) {
            long length = length(fleet, requireNonNull(call.crew).start, call);
            cost.add(length == Pairing.NEVER ? 0 : length);
        }
        return cost;
    }

    private static List<FleetCall> withCrews(Fleet fleet) {
        List<FleetCall> calls = new ArrayList<>();
        for (FleetCall call : fleet.unreached()) {
            if (call.crew != null) {
                calls.add(call);
            }
        }
        return calls;
    }

    private void addLeast(Fleet fleet, List<FleetCall> calls, List<Start> starts) {
        List<Start> crews = new ArrayList<>(starts.size());
        for (Start start : starts) {
            Crew crew = start.crew;
            if (crew.call == null ? crew.isFree() : !crew.isAtWork() && !isHeld(fleet, crew.call)) {
                crews.add(start);
            }
        }
        long[] positions = new long[calls.size()];
        Arrays.setAll(positions, i -> calls.get(i).place.position());
        // Every call has a crew, so leaving one out never beats the plan as it is.
        long unpaired = cost.fitsLong() ? Math.min(LARGEST, cost.longValue()) + 1 : LARGEST;
        Pairing paired = Pairing.solve(
                positions,
                new CrewsAlong(crews, fleet.terms.track()).positions,
                fleet.terms.track(),
                unpaired,
                new Pairing.Costs() {
                    @Override
                    public long of(int row, int column) {
                        return length(fleet, crews.get(column), calls.get(row));
                    }

                    @Override
                    public long atLeast(int row, long gap) {
                        return gap;
                    }

                    @Override
                    public long excess(int row, int other) {
                        return calls.get(row).isLike(calls.get(other)) ? 0 : Pairing.NEVER;
                    }
                });
        for (int row = 0; row < calls.size(); row++) {
            int column = paired.columnOf(row);
            optimum.add(column < 0 ? unpaired : length(fleet, crews.get(column), calls.get(row)));
        }
    }

    private static boolean isHeld(Fleet fleet, FleetCall call) {
        return call.row >= 0 && (requireNonNull(call.crew).retiring || fleet.isOutOfMoves(call));
    }

    private static long length(Fleet fleet, Start start, FleetCall call) {
        Way way = start.canDo(call) ? fleet.road().way(start.place, call.place) : null;
        return way == null ? Pairing.NEVER : way.length();
    }

    void write(PageWriter out) {
        for (ExactSum sum : List.of(cost, optimum)) {
            sum.write(out::number);
        }
    }

    static Totals read(PageReader in) {
        return new Totals(ExactSum.read(in::number), ExactSum.read(in::number));
    }
}
