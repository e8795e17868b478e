package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.Travel;
import io.linematch.client.TopicReader;
import io.linematch.events.Translation;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.spi.LocalLine;
import io.linematch.matcher.spi.Region;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.LineState;
import io.linematch.schemas.WireFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded input for the tests, and what the matcher alone makes of it. */
final class Traffic {
    private Traffic() {}

    /** Valid events of every type and with every field, on a line that is often full, with redeliveries. */
    static List<LineEvent> dispatch(String name, Settings settings, int length) {
        Random random = new Random(name.hashCode());
        LineMatcher line = new LineMatcher(Settings.defaults());
        List<LineEvent> records = new ArrayList<>();
        for (Event event = Event.open(settings); records.size() < length; event = dispatchEvent(random)) {
            Event stamped = event.withTime((long) records.size()).withDedupeId("e" + records.size());
            // A rejected event would still release what is due, so those are released first.
            for (Event each :
                    event.type() == Event.Type.OPEN ? List.of(stamped) : List.of(Event.tick(records.size()), stamped)) {
                try {
                    // Beyond a cut, a rejected pin would take a step.
                    if (each.type() != Event.Type.PIN || canPin(line, each)) {
                        line.apply(each);
                        records.add(Translation.toRecord(name, each));
                    }
                } catch (RejectedEventException e) {
                    break;
                }
            }
            if (random.nextInt(30) == 0) {
                records.add(records.get(records.size() - 1));
            }
        }
        return records.subList(0, length);
    }

    private static boolean canPin(LineMatcher line, Event pin) {
        return pin.pinTo() != null && line.requestsOn(pin.pinTo()).stream().anyMatch(request -> !request.pinned());
    }

    private static Event dispatchEvent(Random random) {
        String server = "s" + random.nextInt(12);
        String request = "r" + random.nextInt(40);
        double position = random.nextInt(10_000) / 100.0;
        return switch (random.nextInt(14)) {
            case 0, 1 -> Event.server(server, position, 2);
            case 2 -> Event.updateServer(server, random.nextBoolean() ? null : position, random.nextInt(4));
            case 3 -> Event.updateRequest(request, position).withQueuePriority(random.nextInt(3));
            case 4 -> Event.pinTo(request, server);
            case 5 -> Event.unpin(request);
            case 6 ->
                random.nextInt(4) == 0
                        ? Event.retire(server)
                        : Event.configure(Settings.defaults()
                                .withMovesPerEvent(random.nextInt(3))
                                .withMinSaving(random.nextInt(2))
                                .withQueueOrder(QueueOrder.DISTANCE)
                                .withWaitWeight(600 * random.nextInt(3))
                                .withDivertSaving(random.nextInt(3))
                                .withMaxDistance(15 * random.nextInt(3))
                                .withMovesPerRequest(random.nextInt(3)));
            case 7, 8 -> Event.release(request);
            default ->
                Event.request(request, position)
                        .withQueuePriority(random.nextInt(2))
                        .withReleaseAt(random.nextInt(4) > 0 ? null : random.nextLong(3000));
        };
    }

    /** What a simulated fleet sends, with skills, on a divided road with standby. */
    static List<LineEvent> fleet(String name, int calls) {
        Settings settings = RoadLog.dividedRoad()
                .withPolicy(Policy.SOONEST)
                .withStandby(Standby.DEMAND)
                .withTurnout(1);
        LineLog plain = RoadLog.withDirections(RoadLog.RUSH.generate(5, calls, 8, 1), 1);
        LineLog log = new LineLog(
                name,
                plain.calls().stream()
                        .map(call -> call.with(call.direction(), call.work() % 7000 == 0 ? List.of("tow") : List.of()))
                        .toList(),
                plain.shifts().stream()
                        .map(crew -> crew.with(
                                crew.direction(), crew.direction() == Direction.UP ? List.of("tow") : List.of()))
                        .toList());
        DispatchRule matcher = DispatchRule.of(settings);
        List<LineEvent> events = new ArrayList<>(List.of(Translation.toRecord(name, Event.open(settings))));
        DispatchRule recording = new DispatchRule() {
            @Override
            public void apply(Event event, Orders orders) {
                events.add(Translation.toRecord(name, event));
                matcher.apply(event, orders);
            }

            @Override
            public boolean isFleet() {
                return true;
            }
        };
        Simulation.run(
                log,
                new Travel(Travel.in(settings).world(), Travel.After.STAY, 240_000, null),
                recording,
                new LineResult(name, false));
        return events;
    }

    /** The basic events. One line for each policy by distance and one cut in four, interleaved: they fill up, and later turn live. */
    static List<LineEvent> everyPolicy(int eventsPerLine, int liveFrom) {
        return policies(EnumSet.complementOf(EnumSet.of(Policy.SOONEST)), eventsPerLine, liveFrom);
    }

    static List<LineEvent> policies(Set<Policy> policies, int eventsPerLine, int liveFrom) {
        List<List<LineEvent>> lines = new ArrayList<>();
        for (Policy policy : policies) {
            lines.add(line(policy.label(), Settings.defaults().withPolicy(policy), eventsPerLine, liveFrom));
        }
        lines.add(line(
                "cut", Settings.defaults().withRegions(List.of(25.0, 50.0, 75.0)), eventsPerLine, eventsPerLine / 3));
        return inTurn(lines);
    }

    /** The same with two lines of every event: one whole, and one cut. */
    static List<LineEvent> everyEvent(int eventsPerLine, int liveFrom) {
        List<List<LineEvent>> lines = new ArrayList<>(everyPolicy(eventsPerLine, liveFrom).stream()
                .collect(Collectors.groupingBy(LineEvent::getLine, TreeMap::new, Collectors.toList()))
                .values());
        lines.add(dispatch("dispatch", Settings.defaults(), eventsPerLine));
        lines.add(dispatch("cut dispatch", Settings.defaults().withRegions(List.of(30.0, 60.0)), eventsPerLine));
        return inTurn(lines);
    }

    private static List<LineEvent> inTurn(List<List<LineEvent>> lines) {
        return IntStream.range(0, lines.get(0).size())
                .boxed()
                .flatMap(i -> lines.stream().map(line -> line.get(i)))
                .toList();
    }

    static List<LineEvent> line(String name, Settings settings, int length, int liveFrom) {
        Random random = new Random(name.hashCode());
        List<Event> events = new ArrayList<>(List.of(Event.open(settings)));
        List<String> present = new ArrayList<>();
        int servers = length / 4;
        for (int i = 1; i < length; i++) {
            double position = random.nextInt(10_000) / 100.0;
            if (i <= servers || (i >= liveFrom && i % 16 == 0)) {
                events.add(Event.server("s" + i, position, 1 + i % 3));
            } else if (i >= liveFrom && i % 16 == 1) {
                events.add(Event.retire("s" + (1 + i / 16)));
            } else if (i >= liveFrom && i % 16 == 2 && !present.isEmpty()) {
                events.add(Event.pin(present.get(0)));
            } else if (i >= liveFrom && i % 2 == 1 && !present.isEmpty()) {
                events.add(Event.release(present.remove(random.nextInt(present.size()))));
            } else {
                present.add("r" + i);
                events.add(Event.request("r" + i, position));
            }
        }
        return events.stream().map(event -> Translation.toRecord(name, event)).toList();
    }

    static Map<String, List<Assignment>> expected(List<LineEvent> arrivals) {
        Map<String, LineMatcher> lines = new HashMap<>();
        List<Assignment> output = new ArrayList<>();
        for (LineEvent arrival : arrivals) {
            lines.computeIfAbsent(arrival.getLine(), name -> new LineMatcher(Settings.defaults()))
                    .apply(Translation.toEvent(arrival))
                    .forEach(change ->
                            output.add(Translation.toAssignment(arrival.getLine(), arrival.getTime(), change)));
        }
        return byRegion(output);
    }

    /** Returns what the state topic should hold after these events: each request, and each region's {@code seq} and totals. */
    static Set<String> present(List<LineEvent> events) {
        Map<String, LocalLine> lines = new HashMap<>();
        events.forEach(event -> lines.computeIfAbsent(
                        event.getLine(), name -> new LocalLine(Settings.defaults(), Limits.defaults()))
                .apply(Translation.toEvent(event), new ArrayList<>()));
        Set<String> present = new HashSet<>();
        lines.forEach((name, line) -> line.regions().stream()
                .filter(Region::isOpen)
                .forEach(region -> {
                    present.add(Arrays.asList(name, region.index(), region.seq(), region.cost(), region.optimum())
                            .toString());
                    Stream.concat(region.view().assigned().stream(), region.view().waiting().stream())
                            .forEach(request -> present.add(Arrays.asList(
                                            name,
                                            request.region(),
                                            request.request(),
                                            request.position(),
                                            request.server(),
                                            request.distance(),
                                            request.pinned())
                                    .toString()));
                }));
        return present;
    }

    /** Returns what a job's state topic does hold, in the same form. */
    static Set<String> present(JobOptions job) {
        Map<String, LineState> latest = new HashMap<>();
        Codec<LineState> codec = Codec.lineStates();
        try (TopicReader reader = new TopicReader(job.kafka.clientProperties(), List.of(job.topics.state))) {
            reader.readToEnd(record -> latest.compute(
                    new String(record.key(), UTF_8),
                    (key, old) -> record.value() == null ? null : codec.decode(record.value())));
        }
        return latest.values().stream()
                .filter(state -> !"server".equals(state.getType()))
                .map(state -> state.getRequest() == null
                        ? Arrays.<Object>asList(
                                state.getLine(), state.getRegion(), state.getSeq(), state.getCost(), state.getOptimum())
                        : Arrays.<Object>asList(
                                state.getLine(),
                                state.getRegion(),
                                state.getRequest(),
                                state.getPosition(),
                                state.getServer(),
                                state.getDistance(),
                                state.getPinned()))
                .map(List::toString)
                .collect(Collectors.toSet());
    }

    static int count(Map<String, List<Assignment>> byRegion) {
        return byRegion.values().stream().mapToInt(List::size).sum();
    }

    static Map<String, List<Assignment>> byRegion(List<Assignment> events) {
        return events.stream().collect(Collectors.groupingBy(event -> event.getLine() + "/" + event.getRegion()));
    }

    static Path write(Path file, List<LineEvent> arrivals) throws IOException {
        Codec<LineEvent> codec = Codec.lineEvents();
        return Files.write(
                file,
                arrivals.stream()
                        .map(arrival -> new String(codec.encode(arrival, WireFormat.JSON), UTF_8))
                        .toList());
    }

    static List<Assignment> read(Path events) throws IOException {
        Codec<Assignment> codec = Codec.assignments();
        return Files.readAllLines(events).stream()
                .map(line -> codec.decode(line.getBytes(UTF_8)))
                .toList();
    }
}
