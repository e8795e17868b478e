package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What dispatchers do today, as a baseline: a call gets the able crew that is free and would be there soonest, and keeps it.
 * A crew that comes free takes the most urgent call, and of those the soonest, less a tenth of the time that each has waited.
 */
public final class SoonestFree implements DispatchRule {
    private static final double WAIT_SHARE = 0.1;

    private static final class Unit {
        final String id;
        Place place;
        List<String> skills;
        boolean inService = true;

        @Nullable
        String call;

        Unit(String id, Place place, List<String> skills) {
            this.id = id;
            this.place = place;
            this.skills = skills;
        }
    }

    private record Waiting(
            String id,
            Place place,
            List<String> needs,
            int priority,
            long time,
            @Nullable Long giveUpAt) {}

    private final Road road;
    private final Resolution resolution;
    private final Map<String, Unit> units = new LinkedHashMap<>();
    private final Map<String, Unit> byCall = new HashMap<>();
    private final List<Waiting> queue = new ArrayList<>();

    /** Simulates a line with free crews staying where they are, and with them driving home, and returns the better. */
    public static LineResult atItsBest(LineLog line, Travel travel, boolean withPaths) {
        return Stream.of(Travel.After.values())
                .map(travel.on(line.line())::with)
                .map(each -> Simulation.run(line, each, new SoonestFree(each), new LineResult(line.line(), withPaths)))
                .min(Comparator.<LineResult>comparingLong(result -> result.responses().stream()
                                .filter(response -> !response.isReached())
                                .count())
                        .thenComparingDouble(result -> result.responses().stream()
                                .filter(Response::isReached)
                                .mapToDouble(Response::minutes)
                                .sum()))
                .orElseThrow();
    }

    public SoonestFree(Travel travel) {
        road = Road.of(travel.settings());
        resolution = new Resolution(travel.settings().get(Setting.RESOLUTION));
    }

    @Override
    public boolean heedsDirection() {
        return true;
    }

    @Override
    public void apply(Event event, Orders orders) {
        long now = requireNonNull(event.time());
        if (event.type() == Event.Type.TICK) {
            queue.removeIf(call -> {
                boolean givesUp = call.giveUpAt != null && call.giveUpAt <= now;
                if (givesUp) {
                    orders.left(call.id);
                }
                return givesUp;
            });
        }
        switch (event.type()) {
            case SERVER -> {
                Unit unit = new Unit(event.id(), placeOf(event), requireNonNullElse(event.skills(), List.of()));
                units.put(unit.id, unit);
                offer(unit, orders);
            }
            case UPDATE_SERVER -> update(requireNonNull(units.get(event.id())), event);
            case RETIRE -> units.remove(event.id());
            case REQUEST ->
                receive(
                        new Waiting(
                                event.id(),
                                placeOf(event),
                                requireNonNullElse(event.needs(), List.of()),
                                requireNonNullElse(event.queuePriority(), 0),
                                now,
                                event.giveUpAt()),
                        orders);
            case RELEASE -> {
                Unit unit = requireNonNull(byCall.remove(event.id()));
                unit.call = null;
                orders.left(event.id());
                offer(unit, orders);
            }
            default -> {}
        }
    }

    private void update(Unit unit, Event event) {
        unit.place = event.hasPosition() ? placeOf(event) : unit.place;
        unit.skills = requireNonNullElse(event.skills(), unit.skills);
        unit.inService = event.hasCapacity() ? event.capacity() > 0 : unit.inService;
    }

    private void receive(Waiting call, Orders orders) {
        units.values().stream()
                .filter(unit -> unit.call == null && isAble(unit, call))
                .min(Comparator.comparingDouble(unit -> road.millis(unit.place, call.place)))
                .ifPresentOrElse(unit -> send(unit, call, orders), () -> queue.add(call));
    }

    private void offer(Unit unit, Orders orders) {
        queue.stream()
                .filter(call -> isAble(unit, call))
                .min(Comparator.<Waiting>comparingLong(call -> -(long) call.priority)
                        .thenComparingDouble(
                                call -> road.millis(unit.place, call.place) + WAIT_SHARE * (double) call.time))
                .ifPresent(call -> {
                    queue.remove(call);
                    send(unit, call, orders);
                });
    }

    private boolean isAble(Unit unit, Waiting call) {
        return unit.inService && unit.skills.containsAll(call.needs) && road.way(unit.place, call.place) != null;
    }

    private void send(Unit unit, Waiting call, Orders orders) {
        unit.call = call.id;
        byCall.put(call.id, unit);
        orders.assign(call.id, unit.id);
    }

    private Place placeOf(Event event) {
        return road.place(resolution.toTicks("position", event.position()), Place.signOf(event.direction()));
    }
}
