package io.linematch.analysis.plan;

import io.linematch.analysis.simulation.Call;
import io.linematch.matcher.settings.Resolution;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Where some crews might wait for one set of calls: a few placements that suit different aims, on the places that are allowed. */
final class Siting {
    // These take time for each crew and each call, so they are found for a sample, and only for fleets up to this size.
    private static final int MOST_CREWS = 300;
    private static final int MOST_SAMPLED = 2000;

    private final double[] positions;
    private final double[] sample;
    private final double[] allowed;
    private final Resolution resolution;
    private final Medians medians;

    /** @param allowed ascending; none for anywhere */
    Siting(List<Call> calls, double[] allowed, Resolution resolution) {
        this.allowed = allowed;
        this.resolution = resolution;
        positions = calls.stream().mapToDouble(Call::position).sorted().toArray();
        sample = quantiles(Math.min(positions.length, MOST_SAMPLED));
        long first = resolution.toTicks("position", sample[0]);
        medians = new Medians(
                Arrays.stream(sample)
                        .mapToLong(position -> resolution.toTicks("position", position) - first)
                        .toArray(),
                MOST_CREWS);
    }

    /**
     * Returns placements with as many calls near each crew, with the least mean distance, and with the most calls within a reach
     * and within less than that.
     */
    List<double[]> placements(int crews, double reach) {
        List<double[]> all = new ArrayList<>(List.of(quantiles(crews)));
        if (crews <= medians.most()) {
            all.add(Arrays.stream(medians.places(crews))
                    .mapToDouble(place -> sample[place])
                    .toArray());
        }
        if (crews <= MOST_CREWS && reach > 0) {
            all.add(covering(crews, reach));
            all.add(covering(crews, 0.6 * reach));
        }
        return all.stream()
                .map(places -> Arrays.stream(places).map(this::nearestAllowed).toArray())
                .toList();
    }

    /** Returns the allowed place that is about a step from another. */
    double stepFrom(double position, double step) {
        double moved =
                nearestAllowed(Math.max(positions[0], Math.min(positions[positions.length - 1], position + step)));
        int index = moved == position ? Arrays.binarySearch(allowed, position) : -1;
        return index < 0 ? moved : allowed[Math.max(0, Math.min(allowed.length - 1, index + (int) Math.signum(step)))];
    }

    double span() {
        return positions[positions.length - 1] - positions[0];
    }

    private double nearestAllowed(double position) {
        return allowed.length == 0
                ? resolution.toUnits(
                        resolution.toTicks("position", new BigDecimal(position, MathContext.DECIMAL32).doubleValue()))
                : Arrays.stream(allowed)
                        .boxed()
                        .min(Comparator.comparingDouble(place -> Math.abs(place - position)))
                        .orElseThrow();
    }

    private double[] quantiles(int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> positions[(int) ((i + 0.5) * positions.length / count)])
                .toArray();
    }

    /** Each crew covers a run of the sample, from its middle. Crews that all the calls do not need go where they are many. */
    private double[] covering(int crews, double reach) {
        int[] runStart = new int[sample.length];
        for (int last = 0, first = 0; last < sample.length; last++) {
            while (sample[last] - sample[first] > 2 * reach) {
                first++;
            }
            runStart[last] = first;
        }
        int[][] covered = new int[crews + 1][sample.length + 1];
        int needed = 0;
        while (needed < crews && covered[needed][sample.length] < sample.length) {
            needed++;
            for (int end = 1; end <= sample.length; end++) {
                covered[needed][end] = Math.max(
                        covered[needed][end - 1], covered[needed - 1][runStart[end - 1]] + end - runStart[end - 1]);
            }
        }
        DoubleArrayList places = new DoubleArrayList();
        for (int left = needed, end = sample.length; left > 0 && end > 0; ) {
            if (covered[left][end] == covered[left][end - 1]) {
                end--;
            } else {
                places.add((sample[runStart[end - 1]] + sample[end - 1]) / 2);
                end = runStart[end - 1];
                left--;
            }
        }
        return DoubleStream.concat(places.doubleStream(), Arrays.stream(quantiles(crews - places.size())))
                .sorted()
                .toArray();
    }
}
