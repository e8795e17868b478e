package io.linematch.analysis.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Policy;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whoever dispatches, no crew outruns the road or does two things at once, and every call that is reached is worked in full. */
class PhysicsTest {
    private static final long MINUTE = 60_000;

    @ParameterizedTest
    @EnumSource
    void everyRunIsPossible(Policy policy) {
        for (int seed = 0; seed < (policy == Policy.SOONEST ? 24 : 6); seed++) {
            Random random = new Random(seed * 7919L + policy.label().hashCode());
            Settings world = (seed % 3 == 0 ? Settings.defaults().withSpeed(60) : RoadLog.dividedRoad())
                    .withTurnout(random.nextInt(3))
                    .withRingLength(seed % 2 == 0 ? 0 : 200);
            Travel travel = new Travel(
                    Travel.in(world).world(),
                    random.nextBoolean() ? Travel.After.STAY : Travel.After.RETURN,
                    120_000,
                    null);
            Settings settings = Settings.defaults()
                    .withPolicy(policy)
                    .withMaxDistance(random.nextInt(3) * 60)
                    .withMovesPerRequest(random.nextInt(3))
                    .withStandby(random.nextBoolean() ? Standby.DEMAND : null)
                    .withQueueOrder(seed % 4 < 2 ? QueueOrder.DISTANCE : null)
                    .withDivertSaving(seed % 4 == 1 ? 1 : 0)
                    .withRegions(policy != Policy.SOONEST && seed == 0 ? List.of(100.0) : null);
            LineResult result = Simulation.run(
                    log(random, seed), travel, DispatchRule.of(travel.forMatcher(settings)), new LineResult("a", true));
            checkLegs(result, travel, "seed " + seed);
            assertThat(result.legs().stream()
                            .filter(leg -> leg.activity() == Leg.Activity.WORKING)
                            .map(leg -> List.of(leg.crew(), leg.until() - leg.from()))
                            .toList())
                    .hasSizeGreaterThan(20)
                    .containsExactlyInAnyOrderElementsOf(result.responses().stream()
                            .filter(each -> each.isReached() && each.call().work() > 0)
                            .map(each -> List.of(each.crew(), each.call().work()))
                            .toList());
        }
    }

    private static LineLog log(Random random, int seed) {
        LineLog plain = RoadLog.withDirections(RoadLog.RUSH.generate(6, 120, 6, seed), seed);
        long start = plain.calls().get(0).time();
        return new LineLog(
                "a",
                plain.calls().stream()
                        .map(call -> new Call(
                                        call.id(),
                                        call.position(),
                                        call.time(),
                                        call.work(),
                                        random.nextInt(5) / 4,
                                        random.nextBoolean() ? null : call.time() + 40 * MINUTE)
                                .with(call.direction(), List.of()))
                        .toList(),
                plain.shifts().stream()
                        .flatMap(crew -> IntStream.range(0, 6)
                                .mapToObj(i -> crew.during(
                                        start + i * 300L * MINUTE,
                                        start + (i * 300 + 200 + random.nextInt(100)) * MINUTE)))
                        .toList());
    }

    /** Within a stretch on duty, the road must allow the way from any leg's start to any later leg's end. */
    private static void checkLegs(LineResult result, Travel travel, String what) {
        Road road = Road.of(travel.settings());
        Map<String, Deque<Leg>> recent = new HashMap<>();
        for (Leg leg : result.legs()) {
            Deque<Leg> own = recent.computeIfAbsent(leg.crew(), crew -> new ArrayDeque<>());
            if (!own.isEmpty()) {
                assertThat(leg.from())
                        .as(what)
                        .isGreaterThanOrEqualTo(own.getLast().until());
                if (leg.from() > own.getLast().until()) {
                    own.clear();
                }
            }
            own.addLast(leg);
            if (own.size() > 6) {
                own.removeFirst();
            }
            for (Leg earlier : own) {
                // A turn under way is on neither carriageway, so the earlier leg may start on either if it stands
                // still.
                Place from = road.place(
                        Math.round(1e6 * earlier.start()),
                        earlier.start() == earlier.end() ? Place.EITHER : Place.signOf(earlier.direction()));
                Place to = road.place(
                        Math.round(1e6 * leg.end()),
                        leg.start() == leg.end() ? Place.EITHER : Place.signOf(leg.direction()));
                assertThat((double) (leg.until() - earlier.from()))
                        .as("%s: from %s to %s", what, earlier, leg)
                        .isGreaterThan(road.millis(from, to) - 10);
            }
        }
    }
}
