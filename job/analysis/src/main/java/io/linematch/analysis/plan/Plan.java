package io.linematch.analysis.plan;

import io.linematch.events.Translation;
import io.linematch.logs.input.Input;
import io.linematch.matcher.Event;
import io.linematch.matcher.settings.Resolution;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Depots for every line of a log of requests. */
public final class Plan {
    /** One row of the table of servers. */
    public record Depot(String line, String id, double position, int capacity) {}

    private final List<Depot> depots = new ArrayList<>();

    /** By the number of depots on each line, less one. */
    private final double[] totalDistances;

    private long requests;
    private double requestsWithRoom;

    /**
     * Plans for the requests that lie on the line at a resolution.
     *
     * @param mostCompared the total distance is also worked out for every number of depots up to this
     */
    public Plan(Input input, double resolution, int depotsPerLine, int mostCompared, double share) throws IOException {
        totalDistances = new double[mostCompared];
        Map<String, Arrivals> lines = new TreeMap<>();
        input.read(record -> {
            LineEvent event = record.event();
            if (event == null) {
                return;
            }
            Arrivals line = lines.computeIfAbsent(event.getLine(), name -> new Arrivals());
            if (event.getTime() != null) {
                line.expire(event.getTime());
            }
            if (Translation.typeOf(event) == Event.Type.RELEASE) {
                line.leave(event.getId());
            } else if (event.getPosition() != null
                    && Math.abs(event.getPosition()) <= resolution * Resolution.MAX_TICKS) {
                line.arrive(event.getId(), event.getPosition(), event.getReleaseAt());
            }
        });
        lines.values().removeIf(line -> line.positions.isEmpty());
        lines.forEach((line, arrivals) -> add(line, arrivals, new Resolution(resolution), depotsPerLine, share));
    }

    public List<Depot> depots() {
        return depots;
    }

    /** Returns the mean distance to the nearest depot, were there this many on each line. */
    public double meanDistance(int depotsPerLine) {
        return totalDistances[depotsPerLine - 1] / (double) requests;
    }

    /** Returns the share of requests that finds room at the nearest depot. */
    public double shareWithRoom() {
        return requestsWithRoom / (double) requests;
    }

    private void add(String line, Arrivals arrivals, Resolution resolution, int count, double share) {
        double[] sorted = arrivals.positions.doubleStream().sorted().toArray();
        long[] ticks = Arrays.stream(sorted)
                .mapToLong(position -> resolution.toTicks("position", position))
                .toArray();
        long grain = grain(ticks);
        Medians medians = new Medians(
                Arrays.stream(ticks).map(tick -> (tick - ticks[0]) / grain).toArray(), totalDistances.length);
        for (int k = 1; k <= medians.most(); k++) {
            totalDistances[k - 1] += (double) medians.total(k) * resolution.toUnits(grain);
        }
        double[] positions = Arrays.stream(medians.places(Math.min(count, medians.most())))
                .mapToDouble(place -> sorted[place])
                .toArray();
        Capacities sizing = new Capacities(arrivals, positions);
        int[] capacities = sizing.forShare(share);
        for (int i = 0; i < positions.length; i++) {
            depots.add(new Depot(line, "depot-" + (i + 1), positions[i], capacities[i]));
        }
        requests += sorted.length;
        requestsWithRoom += sizing.shareWithRoom(capacities) * sorted.length;
    }

    /** Returns 1, or the least power of ten in which the sum of the positions fits a long. Few logs have digits that fine. */
    private static long grain(long[] ticks) {
        long grain = 1;
        while ((ticks[ticks.length - 1] - ticks[0]) / grain > Long.MAX_VALUE / 2 / ticks.length) {
            grain *= 10;
        }
        return grain;
    }
}
