package io.linematch.matcher.internal.policy.recourse;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Event;
import io.linematch.matcher.Scenario;
import io.linematch.matcher.Seeds;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.netcost.NetCost;
import io.linematch.matcher.internal.netcost.NetCostMatching;
import io.linematch.matcher.internal.netcost.SeatPrices;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.optimum.Optimum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Requests that sweep a line bring on repricing and open ends. The intervals must still be Bellman-Ford's. */
@Tag("every-level")
class SweepTest {
    private record Span(long low, long high) {}

    private int openings;
    private int closings;

    @Test
    void theIntervalsAreExact() {
        Seeds.upTo(240, this::check);
        Assumptions.assumeTrue(System.getProperty("seed") == null);
        assertThat(openings).isGreaterThan(50);
        assertThat(closings).isGreaterThan(50);
    }

    @Test
    void exitCostsKeptUpPiecemealEqualFreshOnes() {
        Seeds.upTo(100, seed -> {
            List<Event> events = Scenario.sweep(seed, 120);
            Matching matching = withServers(events);
            int[] byPosition = matching.servers().rowsByPosition();
            NetCostMatching core = new NetCostMatching(NetCost.of(3, 1), matching, new Seats(), byPosition);
            SeatPrices prices = core.prices();
            int side = seed % 2 == 0 ? -1 : 1;
            ExitCosts kept = new ExitCosts(side, prices);
            List<Event> requests = new ArrayList<>(events.subList(byPosition.length, events.size()));
            Collections.shuffle(requests.subList(0, seed % 100), new Random(seed));
            for (Event event : requests) {
                core.search(matching.requests().add(event.id(), (long) event.position()));
                for (int request : core.augment()) {
                    kept.changedAt(core.sites()
                            .fromEnd(side, core.seats().site(core.seats().offline(request))));
                }
                ExitCosts fresh = new ExitCosts(side, prices);
                fresh.update(prices.fullRun(side));
                kept.update(prices.fullRun(side));
                int[] taken = core.seats().rows();
                assertThat(Arrays.stream(taken)
                                .mapToLong(seat -> kept.cost(seat, 0))
                                .toArray())
                        .as("seed %d, %s", seed, event.id())
                        .isEqualTo(Arrays.stream(taken)
                                .mapToLong(seat -> fresh.cost(seat, 0))
                                .toArray());
            }
        });
    }

    private static Matching withServers(List<Event> events) {
        Matching matching = new Matching();
        events.stream()
                .filter(event -> event.type() == Event.Type.SERVER)
                .forEach(server -> matching.servers()
                        .setCapacity(matching.servers().add(server.id(), (long) server.position()), server.capacity()));
        return matching;
    }

    private void check(int seed) {
        List<Event> events = Scenario.sweep(seed, 40 + 3 * (seed % 120));
        Matching matching = withServers(events);
        int[] byPosition = matching.servers().rowsByPosition();
        Seats seats = new Seats();
        Optimum optimum = new Optimum(matching, byPosition);
        Recourse recourse = new Recourse(matching, seats, byPosition, optimum, 1 + seed % 5);
        long[] points = events.stream()
                .mapToLong(event -> 3 * (long) event.position())
                .distinct()
                .sorted()
                .toArray();
        List<Span> expected = new ArrayList<>();
        boolean wasOpen = false;
        for (Event event : events.subList(byPosition.length, events.size())) {
            long position = (long) event.position();
            merge(expected, searchInterval(matching, byPosition, seats, points, 3 * position));
            int added = matching.requests().add(event.id(), position);
            optimum.addRequest(added);
            recourse.assign(added);
            assertThat(Arrays.stream(seats.rows())
                            .filter(row -> seats.intervalLow(row) < seats.intervalHigh(row))
                            .mapToObj(row -> new Span(seats.intervalLow(row), seats.intervalHigh(row))))
                    .as("seed %d, %s", seed, event.id())
                    .hasSameSizeAs(expected)
                    .allMatch(expected::contains);
            boolean open = seats.endState(0) < 0 || seats.endState(byPosition.length - 1) < 0;
            openings += open && !wasOpen ? 1 : 0;
            closings += wasOpen && !open ? 1 : 0;
            wasOpen = open;
        }
    }

    /** Points are in thirds of a tick, so a walk costs its length and a jump earns a third of it. */
    private static Span searchInterval(Matching matching, int[] byPosition, Seats seats, long[] points, long from) {
        int[] holderAt = new int[seats.size()];
        int[] seatAt = new int[seats.size()];
        int[] requests = seats.rows();
        for (int i = 0; i < requests.length; i++) {
            int server = byPosition[seats.site(seats.offline(requests[i]))];
            holderAt[i] = Arrays.binarySearch(points, 3 * seats.position(requests[i]));
            seatAt[i] = Arrays.binarySearch(points, 3 * matching.servers().position(server));
        }
        long[] cost = LongStream.of(points).map(point -> Math.abs(point - from)).toArray();
        for (boolean fell = true; fell; ) {
            fell = false;
            for (int i = 0; i < 2 * requests.length; i++) {
                int edge = i < requests.length ? i : 2 * requests.length - 1 - i;
                int to = holderAt[edge];
                long way = cost[seatAt[edge]] - Math.abs(points[seatAt[edge]] - points[to]) / 3;
                if (way < cost[to]) {
                    fell = true;
                    lower(cost, points, to, way);
                }
            }
        }
        long phi = Arrays.stream(byPosition)
                .filter(matching.servers()::isFree)
                .mapToLong(server ->
                        cost[Arrays.binarySearch(points, 3 * matching.servers().position(server))])
                .min()
                .orElseThrow();
        int start = Arrays.binarySearch(points, from);
        return new Span(end(cost, points, start, -1, phi), end(cost, points, start, 1, phi));
    }

    private static void lower(long[] cost, long[] points, int at, long way) {
        cost[at] = way;
        for (int side = -1; side <= 1; side += 2) {
            for (int i = at + side;
                    i >= 0 && i < cost.length && way + Math.abs(points[i] - points[at]) < cost[i];
                    i += side) {
                cost[i] = way + Math.abs(points[i] - points[at]);
            }
        }
    }

    /** Goes on from point to point while all the way between them costs less than phi. */
    private static long end(long[] cost, long[] points, int start, int side, long phi) {
        int at = start;
        while (at + side >= 0
                && at + side < cost.length
                && cost[at + side] < phi
                && cost[at] + cost[at + side] + Math.abs(points[at] - points[at + side]) < 2 * phi) {
            at += side;
        }
        return points[at] + side * (phi - cost[at]);
    }

    private static void merge(List<Span> intervals, Span search) {
        if (search.low == search.high) {
            return;
        }
        List<Span> overlapped = intervals.stream()
                .filter(old -> old.low < search.high && search.low < old.high)
                .toList();
        intervals.removeAll(overlapped);
        intervals.add(overlapped.stream()
                .reduce(search, (a, b) -> new Span(Math.min(a.low, b.low), Math.max(a.high, b.high))));
    }
}
