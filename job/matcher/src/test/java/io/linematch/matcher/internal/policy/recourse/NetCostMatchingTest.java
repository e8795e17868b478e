package io.linematch.matcher.internal.policy.recourse;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Event;
import io.linematch.matcher.OutsideSolver;
import io.linematch.matcher.Scenario;
import io.linematch.matcher.Seeds;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.netcost.Levels;
import io.linematch.matcher.internal.netcost.NetCost;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.settings.CappedSettings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the price search with Bellman-Ford on the same M*, so that ties may go either way. */
@Tag("every-level")
class NetCostMatchingTest {
    private Matching matching;
    private Seats seats;
    private NetCostMatching core;
    private NetCost netCost;

    @ParameterizedTest
    @ValueSource(ints = {100, 101, 150, 300, 999})
    void everyPathIsACheapestOne(int tHundredths) {
        Seeds.upTo(90, seed -> {
            Scenario scenario = new Scenario(seed);
            List<Long> allSeats = start(scenario, tHundredths, seed < 80 ? 1 + seed % 25 : 300 / (1 + seed % 5));
            List<Long> arrivals = new ArrayList<>();
            while (arrivals.size() < Math.min(allSeats.size(), seed < 80 ? 70 : 300)) {
                Event event = scenario.request();
                arrivals.add((long) event.position());
                long expected = bellmanFord((long) event.position());
                assertThat(arrive(event))
                        .as("seed %d, arrival %d", seed, arrivals.size())
                        .isEqualTo(expected);
                int[] online = seats.rows();
                assertThat(Arrays.stream(online).map(seats::offline).sorted().toArray())
                        .as("M* and M′ use the same seats")
                        .isEqualTo(online);
                long offlineCost = Arrays.stream(online)
                        .mapToLong(request -> length(request, seats.offline(request)))
                        .sum();
                assertThat(offlineCost * 100)
                        .isLessThanOrEqualTo(tHundredths * OutsideSolver.optimum(allSeats, arrivals));
            }
        });
    }

    @Test
    void recourseOutputsTheDetoursOnTheSameServers() {
        Seeds.upTo(150, seed -> {
            Scenario scenario = new Scenario(seed);
            int capacity = start(scenario, 300, 2 + seed % 30).size();
            int[] byPosition = matching.servers().rowsByPosition();
            Optimum optimum = new Optimum(matching, byPosition);
            Recourse recourse = new Recourse(matching, seats, byPosition, optimum, NetCostMatching.LONG_SEARCH);
            for (int i = 0; i < Math.min(capacity, 80); i++) {
                Event event = scenario.request();
                int added = matching.requests().add(event.id(), (long) event.position());
                optimum.addRequest(added);
                recourse.assign(added);
                List<Integer> output = new ArrayList<>();
                for (int request : seats.rows()) {
                    int seat = seats.isFrozen(request) ? request : seats.settled(request);
                    while (!seats.isFrozen(request) && seats.isFrozen(seat)) {
                        seat = seats.settled(seat);
                    }
                    output.add(seat);
                    assertThat(matching.requests().server(seats.request(request)))
                            .isEqualTo(byPosition[seats.site(seat)]);
                }
                assertThat(output.stream().mapToInt(seat -> seat).sorted().toArray())
                        .isEqualTo(seats.rows());
            }
        });
    }

    @Test
    void levelsFollowThePowersOf97Over96() {
        BigDecimal exact = new BigDecimal(97)
                .pow(1000)
                .multiply(new BigDecimal(3))
                .divide(new BigDecimal(96).pow(1000), 0, RoundingMode.CEILING);
        long start = exact.longValueExact();
        assertThat(Levels.same(start - 1, start)).isFalse();
        assertThat(Levels.same(start, start + start / 97)).isTrue();
        assertThat(Levels.same(start, start + start / 95)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 10, 50, 100, 800})
    void theDerivedCapIsTheLeastThatTheProofAllows(int epsilonHundredths) {
        double epsilon = epsilonHundredths / 100.0;
        double t = 1 + epsilon / 2;
        int k = IntStream.iterate(0, next -> next + 1)
                .filter(next -> {
                    double alpha = Math.pow(2 - 1 / t, next) / (t + 1) - 1;
                    return alpha > 0 && t + (2 * next + 2) / alpha <= 1 + epsilon;
                })
                .findFirst()
                .orElseThrow();
        assertThat(CappedSettings.derivedCap(epsilonHundredths)).isEqualTo(2 * k + 2);
    }

    private List<Long> start(Scenario scenario, int tHundredths, int servers) {
        matching = new Matching();
        seats = new Seats();
        netCost = NetCost.of(tHundredths, 100);
        List<Long> allSeats = new ArrayList<>();
        for (int i = 0; i < servers; i++) {
            Event server = scenario.server();
            matching.servers()
                    .setCapacity(matching.servers().add(server.id(), (long) server.position()), server.capacity());
            allSeats.addAll(Collections.nCopies(server.capacity(), (long) server.position()));
        }
        core = new NetCostMatching(netCost, matching, seats, matching.servers().rowsByPosition(), 1 + servers % 8);
        return allSeats;
    }

    /** Returns the t-net-cost of the path that the core took, from how M* changed. */
    private long arrive(Event event) {
        Map<Integer, Integer> before =
                Arrays.stream(seats.rows()).boxed().collect(Collectors.toMap(r -> r, seats::offline));
        int arrival = core.search(matching.requests().add(event.id(), (long) event.position()));
        core.augment();
        core.output(arrival, arrival, null);
        long cost = netCost.walk() * length(arrival, seats.offline(arrival));
        for (Map.Entry<Integer, Integer> edge : before.entrySet()) {
            int request = edge.getKey();
            if (seats.offline(request) != edge.getValue()) {
                cost += netCost.walk() * length(request, seats.offline(request))
                        - netCost.earn() * length(request, edge.getValue());
            }
        }
        return cost;
    }

    private long bellmanFord(long arrival) {
        int[] requests = seats.rows();
        int n = requests.length;
        long[] at = new long[n + 1];
        long[] seatAt = new long[n];
        long[] cost = new long[n + 1];
        for (int i = 0; i < n; i++) {
            at[i] = seats.position(requests[i]);
            seatAt[i] = core.sites().position(seats.site(seats.offline(requests[i])));
            cost[i] = Long.MAX_VALUE / 2;
        }
        at[n] = arrival;
        for (boolean improved = true; improved; ) {
            improved = false;
            for (int from = n; from >= 0; from--) {
                for (int to = 0; to < n; to++) {
                    long way = cost[from]
                            + netCost.walk() * Math.abs(at[from] - seatAt[to])
                            - netCost.earn() * Math.abs(seatAt[to] - at[to]);
                    improved |= way < cost[to];
                    cost[to] = Math.min(cost[to], way);
                }
            }
        }
        long best = Long.MAX_VALUE;
        for (int server : matching.servers().rows()) {
            for (int from = 0; from <= n && matching.servers().isFree(server); from++) {
                best = Math.min(
                        best,
                        cost[from]
                                + netCost.walk()
                                        * Math.abs(at[from] - matching.servers().position(server)));
            }
        }
        return best;
    }

    private long length(int request, int seat) {
        return Math.abs(seats.position(request) - core.sites().position(seats.site(seat)));
    }
}
