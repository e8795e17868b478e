package io.linematch.analysis.simulation;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * What the crews did. The shares are of their time on duty, in the shifts that a line's calls and their work fall in.
 *
 * @param standbyDistance the part of the distance that was driven with no call
 *
 * @param growingQueues for each line whose queue was still growing as its last call came, how many then had no crew
 */
public record FleetFigures(
        double distanceDriven,
        double standbyDistance,
        double standbyOrdersPerCall,
        double shareDriving,
        double shareWorking,
        double shareIdle,
        Map<String, Integer> growingQueues) {
    public static FleetFigures of(List<LineResult> lines) {
        ToDoubleFunction<Leg.Activity> spent = activity -> lines.stream()
                .mapToDouble(line -> (double) line.millisSpent(activity))
                .sum();
        double onDuty =
                Math.max(1, Stream.of(Leg.Activity.values()).mapToDouble(spent).sum());
        Map<String, Integer> growing = new TreeMap<>();
        lines.forEach(line -> growing.put(line.line(), line.growingQueue()));
        growing.values().removeIf(waiting -> waiting == 0);
        return new FleetFigures(
                lines.stream().mapToDouble(LineResult::driven).sum(),
                lines.stream().mapToDouble(LineResult::standbyDriven).sum(),
                lines.stream().mapToDouble(line -> (double) line.standbyOrders).sum()
                        / Math.max(
                                1,
                                lines.stream()
                                        .mapToInt(line -> line.responses().size())
                                        .sum()),
                (spent.applyAsDouble(Leg.Activity.DRIVING) + spent.applyAsDouble(Leg.Activity.STANDBY)) / onDuty,
                spent.applyAsDouble(Leg.Activity.WORKING) / onDuty,
                spent.applyAsDouble(Leg.Activity.IDLE) / onDuty,
                growing);
    }
}
