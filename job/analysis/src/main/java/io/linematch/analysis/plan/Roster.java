package io.linematch.analysis.plan;

import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.Shift;
import io.linematch.matcher.Direction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** One line's crews, by period of the day. Each is given as a shift that never ends. */
public record Roster(Periods periods, List<List<Shift>> crews) {
    /** Makes one in which each crew has some skills. On a divided road they face each way in turn. */
    static Roster of(Periods periods, List<double[]> places, List<String> skills, boolean divided) {
        return new Roster(
                periods,
                IntStream.range(0, places.size())
                        .mapToObj(period -> IntStream.range(0, places.get(period).length)
                                .mapToObj(i -> Shift.always(
                                                (periods.starts().isEmpty()
                                                                ? "crew-"
                                                                : "shift-" + (period + 1) + "-crew-")
                                                        + (i + 1),
                                                places.get(period)[i])
                                        .with(!divided ? null : i % 2 == 0 ? Direction.UP : Direction.DOWN, skills))
                                .toList())
                        .toList());
    }

    public int size() {
        return crews.stream().mapToInt(List::size).sum();
    }

    /** Returns this roster with one period's crews changed, each by its index. */
    Roster with(int period, BiFunction<Integer, Shift, Shift> change) {
        List<List<Shift>> changed = new ArrayList<>(crews);
        changed.set(
                period,
                IntStream.range(0, crews.get(period).size())
                        .mapToObj(i -> change.apply(i, crews.get(period).get(i)))
                        .toList());
        return new Roster(periods, changed);
    }

    public LineLog working(LineLog log) {
        return log.withShifts(IntStream.range(0, crews.size())
                .boxed()
                .flatMap(
                        period -> crews.get(period).stream().flatMap(crew -> periods.worked(crew, period, log.calls())))
                .sorted(Comparator.comparingLong(Shift::from))
                .toList());
    }
}
