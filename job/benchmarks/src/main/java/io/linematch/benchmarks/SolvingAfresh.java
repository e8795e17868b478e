package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import com.google.ortools.graph.LinearSumAssignment;
import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.Event;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The exact baseline for dispatching. Whenever a call comes or a crew is freed, it matches all the crews that are not at work to
 * as many as it can of the calls not yet reached, at the least total of minutes less a tenth of those waited.
 */
final class SolvingAfresh implements DispatchRule {
    private static final double WAIT_SHARE = 0.1;

    /** Many assignments tie on a line. A little of the root prefers a short and a long drive, which is the better choice. */
    private static final double TIE_BREAK = 5;

    private record Waiting(String id, Place place, long time) {}

    private final Road road;
    private final Resolution resolution = new Resolution(Setting.RESOLUTION.standard());
    private final Map<String, Place> available = new LinkedHashMap<>();
    private final Map<String, Place> working = new HashMap<>();
    private final Map<String, Waiting> unreached = new LinkedHashMap<>();
    private final Map<String, String> crewOf = new HashMap<>();

    SolvingAfresh(Travel travel) {
        com.google.ortools.Loader.loadNativeLibraries();
        road = Road.of(travel.settings());
    }

    @Override
    public boolean heedsDirection() {
        return true;
    }

    @Override
    public void apply(Event event, Orders orders) {
        String id = event.id();
        long now = requireNonNull(event.time());
        Place place = road.place(resolution.toTicks("position", event.position()), Place.signOf(event.direction()));
        switch (event.type()) {
            case SERVER -> available.put(id, place);
            case UPDATE_SERVER -> (working.containsKey(id) ? working : available).put(id, place);
            case REQUEST -> unreached.put(id, new Waiting(id, place, now));
            case PIN -> {
                unreached.remove(id);
                String crew = requireNonNull(crewOf.get(id));
                working.put(crew, requireNonNull(available.remove(crew)));
            }
            case RELEASE -> {
                String crew = requireNonNull(crewOf.remove(id));
                available.put(crew, requireNonNull(working.remove(crew)));
                orders.left(id);
            }
            default -> throw new IllegalArgumentException("the baseline has no rule for " + event);
        }
        if (!unreached.isEmpty() && (event.type() == Event.Type.REQUEST || event.type() == Event.Type.RELEASE)) {
            List<Waiting> calls = List.copyOf(unreached.values());
            List<String> crews = List.copyOf(available.keySet());
            int[] solved = solve(calls.size(), crews.size(), (call, crew) -> {
                double millis = road.millis(requireNonNull(available.get(crews.get(crew))), calls.get(call).place);
                return (int)
                        (millis + TIE_BREAK * Math.sqrt(millis) - WAIT_SHARE * (double) (now - calls.get(call).time));
            });
            for (int i = 0; i < solved.length; i++) {
                String crew = solved[i] < 0 ? null : crews.get(solved[i]);
                if (!Objects.equals(crew, crewOf.get(calls.get(i).id))) {
                    crewOf.compute(calls.get(i).id, (unused, old) -> crew);
                    orders.assign(calls.get(i).id, crew);
                }
            }
        }
    }

    /** Returns each row's column or -1, from OR-Tools' linear assignment on the full matrix, made square. */
    static int[] solve(int rows, int columns, java.util.function.IntBinaryOperator cost) {
        LinearSumAssignment solver = matrix(rows, columns, cost);
        try {
            if (solver.solve() != LinearSumAssignment.Status.OPTIMAL) {
                throw new IllegalStateException("OR-Tools found no assignment");
            }
            return IntStream.range(0, rows)
                    .map(solver::getRightMate)
                    .map(column -> column < columns ? column : -1)
                    .toArray();
        } finally {
            solver.delete();
        }
    }

    static LinearSumAssignment matrix(int rows, int columns, java.util.function.IntBinaryOperator cost) {
        LinearSumAssignment solver = new LinearSumAssignment();
        int size = Math.max(rows, columns);
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                solver.addArcWithCost(row, column, row < rows && column < columns ? cost.applyAsInt(row, column) : 0);
            }
        }
        return solver;
    }
}
