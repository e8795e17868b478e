package io.linematch.analysis.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;

/** One line's calls and shifts, each in order of time. No two calls have one id. */
public record LineLog(String line, List<Call> calls, List<Shift> shifts) {
    public LineLog withShifts(List<Shift> others) {
        return new LineLog(line, calls, others);
    }

    /** Returns the distance from the leftmost call or crew to the rightmost. */
    public double span() {
        DoubleSummaryStatistics positions = DoubleStream.concat(
                        calls.stream().mapToDouble(Call::position),
                        shifts.stream().mapToDouble(Shift::position))
                .summaryStatistics();
        return Math.max(0, positions.getMax() - positions.getMin());
    }

    public long crews() {
        return shifts.stream().map(Shift::crew).distinct().count();
    }

    public boolean hasNeeds() {
        return calls.stream().anyMatch(call -> !call.needs().isEmpty());
    }

    public LineLog withCalls(List<Call> others) {
        return new LineLog(line, others, shifts);
    }

    /**
     * Returns a log with this many times the calls, drawn from its own with a fixed seed. An added call is like one of
     * them, within half an hour of another, so the rush hours stay.
     */
    public LineLog scaled(double factor) {
        Random random = new Random(1);
        UniqueIds ids = new UniqueIds(calls.stream().map(Call::id));
        calls.forEach(call -> ids.next(call.id()));
        List<Call> drawn = new ArrayList<>(calls);
        Collections.shuffle(drawn, random);
        long wanted = Math.max(1, Math.round(factor * calls.size()));
        while (drawn.size() < wanted) {
            Call like = calls.get(random.nextInt(calls.size()));
            drawn.add(like.copy(
                    ids.next(like.id()),
                    drawn.get(drawn.size() % calls.size()).time() + 1000L * (random.nextInt(3601) - 1800)));
        }
        return withCalls(drawn.stream()
                .limit(wanted)
                .sorted(Comparator.comparingLong(Call::time))
                .toList());
    }
}
