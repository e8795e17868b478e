package io.linematch.matcher;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded events of every type, with every field and every setting of a fleet. Many are rejected, as their ids are drawn blindly. */
final class FleetEvents {
    private static final long MINUTE = 60_000;

    private final Random random;
    private final int crews;
    private long now = 1_800_000_000_000L;
    private boolean isFleet = true;

    FleetEvents(int seed, int crews) {
        random = new Random(seed);
        this.crews = crews;
    }

    Settings settings() {
        Settings road = new RoadGraph(random).settings;
        return road.withSpeed(30 + random.nextInt(90))
                .withTurnout(random.nextInt(3))
                .withMinSaving(random.nextInt(4))
                .withWaitWeight(random.nextInt(3) / 4.0)
                .withMaxDistance(random.nextInt(4) == 0 ? 15 : 0)
                .withMovesPerRequest(random.nextInt(4) == 0 ? 1 : 0)
                .withStandby(List.of(Standby.OFF, Standby.HOME, Standby.DEMAND, Standby.DEMAND)
                        .get(random.nextInt(4)))
                .withStandbyPrice(random.nextInt(3) / 20.0)
                .withStandbyAt(
                        random.nextBoolean()
                                ? List.of()
                                : road.turns().stream().limit(2).toList())
                .withSilentAfter(random.nextInt(3) == 0 ? 40 : 0)
                .withMaxSkew(random.nextInt(3) * 120);
    }

    /** The same under the received clock, with its guards, a dispatcher's choices and heartbeats. */
    Event nextReceived() {
        Event event = next();
        int choice = random.nextInt(12);
        String crew = "crew" + random.nextInt(crews);
        if (choice < 2) {
            event = choice == 0
                    ? Event.assign("call" + random.nextInt(3 * crews / 2), crew)
                    : Event.updateServer(crew, null, null);
        } else if (choice < 6) {
            event = Event.updateServer(crew, (double) Math.floorMod(crew.hashCode(), RoadGraph.LENGTH), null)
                    .withTime(now);
        }
        return event.withReceivedAt(now - random.nextInt(2000));
    }

    Event next() {
        now += random.nextInt(90_000);
        Event event = untimed();
        int fault = random.nextInt(100);
        return event.type() == Event.Type.TICK || fault == 0
                ? event
                : event.withTime(fault == 1 ? now + 600 * MINUTE : fault < 8 ? now - random.nextInt(5) * MINUTE : now);
    }

    private Event untimed() {
        String crew = "crew" + random.nextInt(crews);
        String call = "call" + random.nextInt(3 * crews / 2);
        double km = random.nextInt(100 * RoadGraph.LENGTH) / 100.0;
        Direction side = RoadGraph.anySide(random);
        return switch (random.nextInt(26)) {
            case 0, 1, 2 ->
                Event.server(crew, km, 1)
                        .withDirection(side)
                        .withSkills(names(2))
                        .withRetireAt(sometimes(200));
            case 3, 4, 5 -> Event.updateServer(crew, km, null).withDirection(side);
            case 6 ->
                Event.updateServer(crew, null, random.nextInt(4) == 0 ? 0 : 1)
                        .withSkills(random.nextBoolean() ? null : names(2));
            case 7 ->
                random.nextInt(4) == 0
                        ? Event.retire(crew)
                        : Event.updateServer(crew, null, null).withRetireAt(now + 90 * MINUTE);
            case 8 ->
                Event.updateRequest(call, random.nextBoolean() ? null : km)
                        .withQueuePriority(random.nextInt(3))
                        .withNeeds(random.nextBoolean() ? null : names(4))
                        .withDoneAt(sometimes(30));
            case 9, 10, 11 -> Event.pin(call).withDoneAt(sometimes(30));
            case 12 -> random.nextBoolean() ? Event.pinTo(call, crew) : Event.unpin(call);
            case 13 -> Event.decline(call, crew);
            case 14 -> Event.tick(now);
            case 15 -> random.nextInt(isFleet ? 6 : 1) > 0 ? Event.tick(now) : configure();
            case 16, 17, 18, 19, 20 -> Event.release(call);
            default ->
                Event.request(call, km)
                        .withDirection(side)
                        .withNeeds(names(6))
                        .withQueuePriority(random.nextInt(5) / 3)
                        .withGiveUpAt(sometimes(40))
                        .withReleaseAt(sometimes(200))
                        .withDestination(
                                random.nextInt(4) == 0 ? Double.valueOf(random.nextInt(RoadGraph.LENGTH)) : null);
        };
    }

    private Event configure() {
        isFleet = !isFleet || random.nextInt(4) > 0;
        return Event.configure(
                isFleet ? settings().withResolution(null) : Settings.defaults().withPolicy(Policy.BOUNDED));
    }

    private Long sometimes(int mostMinutes) {
        return random.nextInt(3) == 0 ? Long.valueOf(now + random.nextInt(mostMinutes) * MINUTE) : null;
    }

    private List<String> names(int oneIn) {
        return Stream.of("first aid", "tow")
                .filter(name -> random.nextInt(oneIn) == 0)
                .toList();
    }
}
