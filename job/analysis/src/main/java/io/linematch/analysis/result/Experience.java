package io.linematch.analysis.result;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** How far requests went and how long they waited. Each counts once, as it ends, at its last distance. */
public final class Experience {
    /**
     * The figures.
     *
     * @param served how many requests ever had a server
     * @param stillWaiting of those who waited, how many have not finished; the lengths leave them out
     * @param waitsInSteps whether the waits are counted in steps, because some had no times
     */
    public record Figures(
            long served,
            double totalDistance,
            double meanDistance,
            double distance95,
            long waited,
            long stillWaiting,
            double meanWait,
            double longestWait,
            boolean waitsInSteps) {}

    private final DoubleArrayList distances = new DoubleArrayList();
    private final DoubleSummaryStatistics distanceSum = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics waitTimes = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics waitSteps = new DoubleSummaryStatistics();

    private long stillWaiting;

    public void add(LineView.Request request) {
        if (request.lastServer != null) {
            distances.add(request.distance);
            distanceSum.accept(request.distance);
        }
        if (request.stillWaits) {
            stillWaiting++;
        } else if (request.hasWaited) {
            waitTimes.accept(request.waitedTime);
            waitSteps.accept((double) request.waitedSteps);
        }
    }

    public Figures figures() {
        int served = distances.size();
        Arrays.sort(distances.elements(), 0, served);
        boolean inSteps = Double.isNaN(waitTimes.getSum());
        DoubleSummaryStatistics waits = inSteps ? waitSteps : waitTimes;
        return new Figures(
                served,
                distanceSum.getSum(),
                distanceSum.getAverage(),
                Percentiles.of(distances, 95),
                waits.getCount() + stillWaiting,
                stillWaiting,
                waits.getAverage(),
                Math.max(0, waits.getMax()),
                inSteps);
    }
}
