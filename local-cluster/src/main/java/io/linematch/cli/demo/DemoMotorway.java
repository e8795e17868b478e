package io.linematch.cli.demo;

import io.linematch.matcher.ClockType;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RoadType;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.schemas.Order;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A divided road whose crews obey the job's orders, report their positions, and work briefly at each call. */
final class DemoMotorway {
    static final String NAME = "Motorway";

    private static final int LENGTH_KM = 16;
    private static final int CREWS = 5;
    private static final int BEATS_BETWEEN_CALLS = 50;
    private static final long WORK_MILLIS = 45_000;
    private static final double TICK = 0.001;
    private static final Settings SETTINGS = Settings.defaults()
            .withPolicy(Policy.SOONEST)
            .withClock(ClockType.RECEIVED)
            .withSpeed(120)
            .withResolution(TICK)
            .withRoad(RoadType.DIVIDED)
            .withTurns(IntStream.rangeClosed(0, LENGTH_KM / 2)
                    .mapToObj(turn -> 2.0 * turn)
                    .toList())
            .withTurnTime(0.1)
            .withStandby(Standby.HOME)
            .withSilentAfter(2)
            .withAccuracy(0.05)
            .withMinSaving(1);

    private static final class Crew {
        Trip trip;

        @Nullable
        String call;

        long doneAt;

        Crew(Trip trip) {
            this.trip = trip;
        }
    }

    private final Road road = Road.of(LineSettings.of(SETTINGS, Settings.defaults()));
    private final Map<String, Crew> crews = new LinkedHashMap<>();
    private final Consumer<Event> line;
    private final Random random;

    DemoMotorway(Consumer<Event> line, Random random) {
        this.line = line;
        this.random = random;
        line.accept(Event.open(SETTINGS));
        for (int i = 0; i < CREWS; i++) {
            Place home = road.place(Math.round((2 + 3 * i - i % 2) / TICK), i % 2 == 0 ? Place.UP : Place.DOWN);
            crews.put("crew " + (i + 1), new Crew(Trip.standing(home, 0)));
            line.accept(Event.server("crew " + (i + 1), TICK * (double) home.position(), 1)
                    .withDirection(Place.directionOf(home.direction())));
        }
    }

    void obey(Order order) {
        Crew crew = order.getLine().equals(NAME) && !order.getType().equals(CrewOrder.Type.EXPECT.label())
                ? crews.get(order.getServer())
                : null;
        if (crew == null) {
            return;
        }
        long now = System.currentTimeMillis();
        crew.call = order.getRequest();
        crew.doneAt = 0;
        crew.trip = crew.trip.stoppedAt(now);
        if (order.getPosition() != null) {
            int side = order.getDirection() == null ? Place.EITHER : Place.signOf(Direction.of(order.getDirection()));
            crew.trip = crew.trip.to(road.place(Math.round(order.getPosition() / TICK), side), now, road);
        }
    }

    void beat(long beat, long now) {
        if (beat % BEATS_BETWEEN_CALLS == 0 || beat == 1) {
            line.accept(Event.request(
                            "call " + (beat == 0 ? 1 : 2 + beat / BEATS_BETWEEN_CALLS),
                            (5 + random.nextInt(10 * LENGTH_KM - 10)) / 10.0)
                    .withDirection(random.nextBoolean() ? Direction.UP : Direction.DOWN));
        }
        crews.forEach((id, crew) -> {
            Place place = crew.trip.stoppedAt(now).from();
            line.accept(Event.updateServer(id, TICK * (double) place.position(), null)
                    .withDirection(Place.directionOf(place.direction())));
            if (crew.call != null && crew.doneAt == 0 && crew.trip.way() != null && crew.trip.arrival() <= now) {
                crew.doneAt = now + WORK_MILLIS;
                line.accept(Event.pin(crew.call).withDoneAt(crew.doneAt));
            } else if (crew.call != null && crew.doneAt != 0 && crew.doneAt <= now) {
                line.accept(Event.release(crew.call));
                crew.call = null;
            }
        });
    }
}
