package io.linematch.analysis.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
    @Test
    void theDepotsGiveTheLeastTotalOfAllChoices() {
        for (int seed = 0; seed < 300; seed++) {
            long[] points = new Random(seed)
                    .longs(1 + seed % 12, 0, seed % 2 == 0 ? 8 : 1000)
                    .sorted()
                    .toArray();
            Medians medians = new Medians(points, 5);
            for (int depots = 1; depots <= medians.most(); depots++) {
                int count = depots;
                long least = IntStream.range(1, 1 << points.length)
                        .filter(choice -> Integer.bitCount(choice) == count)
                        .mapToLong(choice -> total(
                                points,
                                BitSet.valueOf(new long[] {choice}).stream().toArray()))
                        .min()
                        .orElseThrow();
                assertThat(List.of(medians.total(depots), total(points, medians.places(depots))))
                        .as("seed %d, %d depots", seed, depots)
                        .containsOnly(least);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.9, 0.99, 1})
    void theStatedShareFindsRoomUnderTheRealMatcher(double share) {
        Random random = new Random(1);
        List<Event> log = new ArrayList<>();
        Arrivals arrivals = new Arrivals();
        for (int i = 0; i < 2000; i++) {
            log.add(Event.request("r" + i, random.nextInt(100_000)));
            arrivals.arrive("r" + i, log.get(log.size() - 1).position(), null);
            if (i >= 40) {
                log.add(Event.release("r" + (i - 40)));
                arrivals.leave("r" + (i - 40));
            }
        }
        double[] depots = {10_000.25, 30_000.25, 50_000.25, 90_000.25};
        int[] capacities = new Capacities(arrivals, depots).forShare(share);
        LineMatcher line = new LineMatcher(Settings.defaults().withPolicy(Policy.GREEDY));
        IntStream.range(0, depots.length).forEach(i -> line.apply(Event.server("d" + i, depots[i], capacities[i])));
        long found = 0;
        for (Event event : log) {
            Change first = line.apply(event).get(0);
            found += first.type() == Change.Type.ASSIGNED
                            && first.distance()
                                    == Arrays.stream(depots)
                                            .map(depot -> Math.abs(depot - event.position()))
                                            .min()
                                            .orElseThrow()
                    ? 1
                    : 0;
        }
        assertThat((double) found / 2000).isBetween(share, share + (share < 0.9 ? 0.3 : 0.08));
    }

    private static long total(long[] points, int[] places) {
        return Arrays.stream(points)
                .map(point -> Arrays.stream(places)
                        .mapToLong(place -> Math.abs(points[place] - point))
                        .min()
                        .orElseThrow())
                .sum();
    }
}
