package io.linematch.benchmarks;

import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lopsided fleets, on which one event has much to do. Each figure is the slowest event's time, as the median of three runs. */
final class FleetStalls {
    private static final long HOUR = 3_600_000;
    private static final Settings FLEET = Responses.SOONEST.withSpeed(60);

    private FleetStalls() {}

    static void print() {
        Markdown.header("Shape", "Slowest event, ms", "Beside", "Its ms", "Ratio");
        row(
                "10,000 calls give up at one tick",
                () -> expiring(FLEET),
                "`greedy`",
                () -> expiring(FLEET.withPolicy(Policy.GREEDY).withSpeed(null)));
        row(
                "2,000 crews, and 1,000 calls in one place",
                () -> inOnePlace(2000),
                "A tenth of the size",
                () -> inOnePlace(200));
        row("400 crews of mixed skills at one depot", () -> atOneDepot(8), "No skills", () -> atOneDepot(0));
        LineMatcher line = new LineMatcher(FLEET.withStandby(Standby.DEMAND));
        long before = Memory.heapInUse();
        line.apply(Event.server("crew", 0, 1));
        for (int call = 0; call < 4096; call++) {
            String name = call + "x".repeat(1000);
            line.apply(Event.request("call", 1)
                    .withNeeds(IntStream.range(0, 64)
                            .mapToObj(need -> need + "-" + name)
                            .toList())
                    .withTime(0L));
            line.apply(Event.release("call"));
        }
        Markdown.header("Remembered demand", "Heap, kB", "Crews");
        Markdown.row(
                "4,096 calls, each with 64 long needs of its own",
                (Memory.heapInUse() - before) / 1000,
                line.servers().size());
    }

    private static void row(
            String shape, Supplier<List<Event>> events, String other, Supplier<List<Event>> otherEvents) {
        double millis = slowest(events.get());
        double otherMillis = slowest(otherEvents.get());
        Markdown.row(shape, millis, other, otherMillis, millis / otherMillis);
    }

    private static double slowest(List<Event> events) {
        return IntStream.range(0, 4)
                .mapToDouble(round -> {
                    LineMatcher line = new LineMatcher(Settings.defaults());
                    return events.stream()
                            .mapToDouble(event -> {
                                long start = System.nanoTime();
                                line.apply(event);
                                return 1000 * Markdown.secondsSince(start);
                            })
                            .max()
                            .orElseThrow();
                })
                .boxed()
                .toList()
                .subList(1, 4)
                .stream()
                .sorted()
                .toList()
                .get(1);
    }

    private static List<Event> expiring(Settings settings) {
        Random random = new Random(1);
        return queued(
                20,
                IntStream.range(0, 10_000)
                        .mapToObj(call -> Event.request("call" + call, 200 * random.nextDouble())
                                .withGiveUpAt(HOUR)),
                settings);
    }

    private static List<Event> inOnePlace(int crews) {
        return queued(crews, IntStream.range(0, crews / 2).mapToObj(call -> Event.request("call" + call, 100)), FLEET);
    }

    /** The line is filled under `greedy` only because that is quick. */
    private static List<Event> queued(int crews, Stream<Event> calls, Settings then) {
        Random random = new Random(2);
        List<Event> events =
                new ArrayList<>(List.of(Event.open(Settings.defaults().withPolicy(Policy.GREEDY))));
        IntStream.range(0, crews)
                .forEach(crew -> events.add(Event.server("crew" + crew, 200 * random.nextDouble(), 1)));
        calls.forEach(call -> events.add(call.withTime(0L)));
        events.addAll(List.of(Event.configure(then), Event.tick(HOUR)));
        return events;
    }

    private static List<Event> atOneDepot(int skills) {
        Random random = new Random(1);
        DoubleFunction<List<String>> some = share -> IntStream.range(0, skills)
                .filter(skill -> random.nextDouble() < share)
                .mapToObj(skill -> "skill" + skill)
                .toList();
        List<Event> events = new ArrayList<>(List.of(Event.open(FLEET.withStandby(Standby.DEMAND))));
        IntStream.range(0, 400)
                .forEach(crew -> events.add(Event.server("crew" + crew, 0, 1)
                        .withSkills(some.apply(0.5))
                        .withTime(0L)));
        for (int call = 0; call < 1200; call++) {
            events.addAll(List.of(
                    Event.request("call", 4000 * random.nextDouble())
                            .withNeeds(some.apply(0.2))
                            .withTime(0L),
                    Event.release("call")));
        }
        return events;
    }
}
