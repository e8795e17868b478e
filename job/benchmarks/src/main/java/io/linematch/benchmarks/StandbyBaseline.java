package io.linematch.benchmarks;

import io.linematch.analysis.plan.Medians;
import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.road.Outward;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Others' rules for standby, over the same dispatch as ours. Both are given the whole log's demand in advance, which ours
 * has to learn.
 */
abstract class StandbyBaseline implements DispatchRule {
    private static final Resolution TICKS = new Resolution(Setting.RESOLUTION.standard());

    final Road road;
    final long[] calls;

    /** Where each free crew is, or is going. */
    final Map<String, Place> free = new TreeMap<>();

    private final DispatchRule dispatcher;
    private final Map<String, Place> reported = new HashMap<>();
    private final Map<String, String> crewOf = new HashMap<>();

    StandbyBaseline(LineLog log, Travel travel) {
        road = Road.of(travel.settings());
        dispatcher = DispatchRule.of(travel.forMatcher(Settings.defaults().withPolicy(Policy.SOONEST)));
        calls = log.calls().stream()
                .mapToLong(call -> TICKS.toTicks("position", call.position()))
                .sorted()
                .toArray();
    }

    /** Returns new places for some of the free crews, once some have been freed or taken. */
    abstract Map<String, Place> post(Set<String> freed);

    @Override
    public final boolean isFleet() {
        return true;
    }

    @Override
    public final OptionalLong nextTick() {
        return dispatcher.nextTick();
    }

    @Override
    public final void apply(Event event, Orders orders) {
        if (event.type() == Event.Type.SERVER || event.type() == Event.Type.UPDATE_SERVER) {
            reported.put(
                    event.id(),
                    road.place(TICKS.toTicks("position", event.position()), Place.signOf(event.direction())));
        }
        boolean[] changed = {event.type() == Event.Type.SERVER};
        dispatcher.apply(event, new Orders() {
            @Override
            public void assign(String call, @Nullable String crew) {
                crewOf.compute(call, (unused, old) -> crew);
                changed[0] = true;
                orders.assign(call, crew);
            }

            @Override
            public void left(String call) {
                crewOf.remove(call);
                changed[0] = true;
                orders.left(call);
            }

            @Override
            public void standBy(String crew, @Nullable Double position, @Nullable Direction direction) {}
        });
        if (!changed[0]) {
            return;
        }
        Set<String> busy = new HashSet<>(crewOf.values());
        Set<String> freed = new TreeSet<>();
        free.keySet().removeAll(busy);
        reported.forEach((crew, place) -> {
            if (!busy.contains(crew) && free.putIfAbsent(crew, place) == null) {
                freed.add(crew);
            }
        });
        if (event.type() != Event.Type.SERVER) {
            post(freed).forEach((crew, place) -> {
                if (!place.equals(free.put(crew, place))) {
                    orders.standBy(crew, TICKS.toUnits(place.position()), Place.directionOf(place.direction()));
                }
            });
        }
    }

    /** A compliance table: k free crews go to the k medians of the demand, in their order. */
    static final class Compliance extends StandbyBaseline {
        private final List<List<Place>> table = new ArrayList<>();

        Compliance(LineLog log, Travel travel) {
            super(log, travel);
            long[] turns = Road.positions(travel.settings(), Setting.TURNS, road.track());
            Medians medians = new Medians(calls, log.shifts().size());
            for (int k = 1; k <= log.shifts().size(); k++) {
                table.add(Arrays.stream(medians.places(k))
                        .mapToLong(index -> turns.length == 0
                                ? calls[index]
                                : turns[new Outward(turns, road.track(), calls[index]).next()])
                        .mapToObj(position -> new Place(position, Place.EITHER))
                        .toList());
            }
        }

        @Override
        Map<String, Place> post(Set<String> freed) {
            List<String> crews = free.entrySet().stream()
                    .sorted(Comparator.comparingLong(crew -> crew.getValue().position()))
                    .map(Map.Entry::getKey)
                    .toList();
            return IntStream.range(0, crews.size())
                    .boxed()
                    .collect(Collectors.toMap(
                            crews::get, i -> table.get(crews.size() - 1).get(i), (a, b) -> a, TreeMap::new));
        }
    }

    /** DMEXCLP (Jagtenberg, Bhulai and van der Mei, 2015): a crew that comes free goes where it adds most expected cover. */
    static final class Dmexclp extends StandbyBaseline {
        private static final int POINTS = 200;

        private final double busyShare;
        private final double targetMillis;
        private final List<Place> demand;
        private final List<Place> places;

        Dmexclp(LineLog log, Travel travel, double targetMinutes) {
            super(log, travel);
            targetMillis = 60_000 * targetMinutes;
            List<Call> all = log.calls();
            busyShare = Math.min(
                    0.95,
                    all.stream()
                                    .mapToDouble(call -> (double) call.work() + targetMillis)
                                    .sum()
                            / (double)
                                    (all.get(all.size() - 1).time() - all.get(0).time())
                            / log.shifts().size());
            demand = IntStream.range(0, POINTS)
                    .mapToObj(i -> road.place(
                            calls[(2 * i + 1) * calls.length / (2 * POINTS)], i % 2 == 0 ? Place.UP : Place.DOWN))
                    .toList();
            places = DoubleStream.iterate(0, km -> km <= 200, km -> km + (travel.isDivided() ? 10 : 2))
                    .boxed()
                    .flatMap(km -> Stream.of(Place.UP, Place.DOWN)
                            .map(side -> road.place(TICKS.toTicks("position", km), side)))
                    .distinct()
                    .toList();
        }

        @Override
        Map<String, Place> post(Set<String> freed) {
            Map<String, Place> posts = new TreeMap<>();
            for (String crew : freed) {
                double[] added = demand.stream()
                        .mapToDouble(point -> Math.pow(busyShare, (double) free.entrySet().stream()
                                .filter(other -> !other.getKey().equals(crew)
                                        && road.millis(posts.getOrDefault(other.getKey(), other.getValue()), point)
                                                <= targetMillis)
                                .count()))
                        .toArray();
                double[] cover = places.stream()
                        .mapToDouble(place -> IntStream.range(0, POINTS)
                                .mapToDouble(i -> road.millis(place, demand.get(i)) <= targetMillis ? added[i] : 0)
                                .sum())
                        .toArray();
                posts.put(
                        crew,
                        places.get(IntStream.range(0, cover.length)
                                .boxed()
                                .max(Comparator.comparingDouble(i -> cover[i]))
                                .orElseThrow()));
            }
            return posts;
        }
    }
}
