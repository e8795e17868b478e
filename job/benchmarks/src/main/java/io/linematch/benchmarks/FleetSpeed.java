package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import com.google.ortools.graph.LinearSumAssignment;
import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.analysis.simulation.Shift;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.spi.LocalLine;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the time and the heap of {@code soonest} grow with the fleet and with the queue. The road is divided, with 10 km for each crew. */
final class FleetSpeed {
    private static final double KM_FOR_A_CREW = 10;

    /** With half an hour's work and the drive, this keeps about three crews in five busy. */
    private static final double CALLS_AN_HOUR_FOR_A_CREW = 0.78;

    private static final int CALLS = 12_000;

    /** Times the matcher alone, in the later half of a simulation. */
    private static final class Timed implements DispatchRule {
        final LineMatcher line;
        final boolean fleet;
        final DoubleSummaryStatistics decisions = new DoubleSummaryStatistics();
        final DoubleSummaryStatistics reports = new DoubleSummaryStatistics();
        final DoubleSummaryStatistics standby = new DoubleSummaryStatistics();
        final DoubleSummaryStatistics busy = new DoubleSummaryStatistics();
        final DoubleSummaryStatistics unreached = new DoubleSummaryStatistics();
        int calls;
        int pins;
        int releases;

        Timed(Settings settings) {
            line = new LineMatcher(settings);
            fleet = settings.policy() == Policy.SOONEST;
        }

        @Override
        public void apply(Event event, Orders orders) {
            long start = System.nanoTime();
            List<Change> changes = line.apply(event);
            double micros = 1e6 * Markdown.secondsSince(start);
            changes.forEach(change -> DispatchRule.pass(
                    change.request(), change.server(), change.type() == Change.Type.RELEASED, orders));
            line.orders()
                    .forEach(order -> DispatchRule.pass(
                            order.type().label(), order.server(), order.position(), order.direction(), orders));
            calls += event.type() == Event.Type.REQUEST ? 1 : 0;
            pins += event.type() == Event.Type.PIN ? 1 : 0;
            releases += event.type() == Event.Type.RELEASE ? 1 : 0;
            if (calls <= CALLS / 2 || calls == CALLS) {
                return;
            }
            if (event.type() == Event.Type.REQUEST) {
                decisions.accept(micros);
                busy.accept(calls - releases);
                unreached.accept(calls - pins);
            } else if (event.type() == Event.Type.UPDATE_SERVER) {
                reports.accept(micros);
            }
            if (line.orders().stream().anyMatch(order -> order.type() == CrewOrder.Type.STAND_BY)) {
                standby.accept(micros);
            }
        }

        @Override
        public boolean isFleet() {
            return fleet;
        }

        @Override
        public OptionalLong nextTick() {
            return line.nextTick();
        }
    }

    private FleetSpeed() {}

    static void print() {
        com.google.ortools.Loader.loadNativeLibraries();
        Settings withStandby = Responses.SOONEST.withStandby(Standby.DEMAND);
        // The first runs only warm up.
        Stream.of(Responses.SOONEST, withStandby, Responses.DIVERTING).forEach(settings -> simulate(100, settings));
        Markdown.header(
                "Crews",
                "Busy",
                "A call, µs",
                "OR-Tools' solve, µs",
                "An event with a standby order, µs",
                "A report, µs",
                "The same under `bounded`");
        for (int crews : new int[] {20, 200, 2000}) {
            Timed ours = Stream.generate(() -> crews)
                    .limit(3)
                    .map(size -> simulate(size, Responses.SOONEST))
                    .sorted(Comparator.comparingDouble(run -> run.decisions.getAverage()))
                    .toList()
                    .get(1);
            Markdown.row(
                    crews,
                    Math.round(100 * ours.busy.getAverage() / crews) + "%",
                    ours.decisions.getAverage(),
                    outsideSolver(crews, (int) Math.round(ours.unreached.getAverage())),
                    simulate(crews, withStandby).standby.getAverage(),
                    ours.reports.getAverage(),
                    simulate(crews, Responses.DIVERTING).reports.getAverage());
        }
        withQueue(1000);
        Markdown.header("Calls waiting for 200 crews", "An event, µs");
        IntStream.of(100, 1000, 10_000).forEach(queue -> Markdown.row(queue, withQueue(queue)));
        printHeap();
    }

    private static Travel world(int crews) {
        Settings road = RoadLog.dividedRoad()
                .withTurns(IntStream.rangeClosed(0, crews)
                        .mapToObj(turn -> KM_FOR_A_CREW * turn)
                        .toList());
        return new Travel(Travel.in(road).world(), Travel.After.STAY, 60_000, null);
    }

    private static Timed simulate(int crews, Settings settings) {
        LineLog log = RoadLog.EVEN.generate(CALLS_AN_HOUR_FOR_A_CREW * crews, CALLS, crews, 11);
        double stretch = crews * KM_FOR_A_CREW / 200;
        LineLog stretched = new LineLog(
                log.line(),
                log.calls().stream()
                        .map(call -> new Call(call.id(), stretch * call.position(), call.time(), call.work(), 0, null))
                        .toList(),
                log.shifts().stream()
                        .map(crew -> Shift.always(crew.crew(), stretch * crew.position()))
                        .toList());
        Travel travel = world(crews);
        Timed timed = new Timed(travel.forMatcher(settings));
        Simulation.run(RoadLog.withDirections(stretched, 11), travel, timed, new LineResult(log.line(), false));
        return timed;
    }

    /** Returns the median time of the solve alone, without the time to fill the matrix. */
    private static double outsideSolver(int crews, int calls) {
        Road road = Road.of(world(crews).settings());
        Random random = new Random(1);
        double[] micros = new double[5];
        for (int i = 0; i < micros.length; i++) {
            List<Place> places = Stream.generate(() -> road.place(
                            Math.round(1e6 * KM_FOR_A_CREW * crews * random.nextDouble()),
                            random.nextBoolean() ? Place.UP : Place.DOWN))
                    .limit(crews + calls)
                    .toList();
            LinearSumAssignment solver = SolvingAfresh.matrix(calls, crews, (call, crew) ->
                    (int) (road.millis(places.get(crew), places.get(crews + call)) / 1000));
            long start = System.nanoTime();
            if (solver.solve() != LinearSumAssignment.Status.OPTIMAL) {
                throw new IllegalStateException("OR-Tools found no assignment");
            }
            micros[i] = 1e6 * Markdown.secondsSince(start);
            solver.delete();
        }
        Arrays.sort(micros);
        return micros[micros.length / 2];
    }

    /** Every crew is at work. In each round the first is done and starts on its next call, and another call comes. */
    private static double withQueue(int queue) {
        int crews = 200;
        int rounds = 300;
        Random random = new Random(1);
        LineMatcher line = new LineMatcher(world(crews).forMatcher(Responses.SOONEST));
        Deque<String> working = new ArrayDeque<>();
        for (int i = 0; i < crews; i++) {
            line.apply(Event.server("crew" + i, KM_FOR_A_CREW * i, 1).withTime(0L));
        }
        long start = 0;
        for (int i = 0; i < crews + queue + rounds; i++) {
            long time = 10_000L * Math.max(0, i - crews - queue);
            start = i == crews + queue ? System.nanoTime() : start;
            List<Event> events =
                    new ArrayList<>(List.of(Event.request("call" + i, KM_FOR_A_CREW * crews * random.nextDouble())
                            .withDirection(random.nextBoolean() ? Direction.UP : Direction.DOWN)));
            if (i >= crews + queue) {
                events.add(Event.release(working.remove()));
            }
            for (Event event : events) {
                for (Change change : line.apply(event.withTime(time))) {
                    if (change.server() != null) {
                        working.add(requireNonNull(change.request()));
                        line.apply(Event.pin(change.request()));
                    }
                }
            }
        }
        return 1e6 * Markdown.secondsSince(start) / (3 * rounds);
    }

    /** Each line is saved, as the job's are, since it then keeps its stored pages to compare with. */
    private static void printHeap() {
        int size = 200;
        long empty = Memory.heapInUse();
        Settings settings = Responses.SOONEST.withSpeed(60);
        List<LocalLine> lines = Stream.generate(() -> new LocalLine(settings, Limits.defaults()))
                .limit(300)
                .toList();
        Markdown.header("Heap for each", "Bytes", "The cache's estimate");
        long estimated = 0;
        for (String kind : List.of("crew", "call")) {
            for (LocalLine line : lines) {
                Memory.fill(
                        line,
                        IntStream.range(0, size)
                                .mapToObj(i -> kind.equals("crew")
                                        ? Event.server("crew-" + i, i, 1)
                                        : Event.request("call-" + i, i + 0.3)));
                try {
                    line.save(OutputStream.nullOutputStream());
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
            long used = Memory.heapInUse();
            long estimate = lines.stream()
                    .mapToLong(line -> line.regions().get(0).heapBytes())
                    .sum();
            Markdown.row(kind, (used - empty) / lines.size() / size, (estimate - estimated) / lines.size() / size);
            empty = used;
            estimated = estimate;
        }
    }
}
