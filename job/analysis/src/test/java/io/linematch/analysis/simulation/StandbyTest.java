package io.linematch.analysis.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.settings.Setting;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Standby in the closed loop. */
class StandbyTest {
    private static final long HOUR = 3_600_000;
    private static final Settings PLAIN =
            Settings.defaults().withPolicy(Policy.SOONEST).withSpeed(60).withStandby(Standby.DEMAND);

    private final List<CrewOrder> orders = new ArrayList<>();

    private LineMatcher line;

    /** Simulates, and keeps the matcher and its orders. */
    private double meanOf(LineLog log, Settings settings) {
        line = new LineMatcher(settings.withMaxSkew(0));
        orders.clear();
        DispatchRule rule = new DispatchRule() {
            @Override
            public void apply(Event event, Orders fleet) {
                line.apply(event)
                        .forEach(change -> DispatchRule.pass(
                                change.request(), change.server(), change.type() == Change.Type.RELEASED, fleet));
                line.orders()
                        .forEach(order -> DispatchRule.pass(
                                order.type().label(), order.server(), order.position(), order.direction(), fleet));
                orders.addAll(line.orders());
            }

            @Override
            public boolean isFleet() {
                return true;
            }
        };
        Travel travel = new Travel(Travel.in(settings).world(), Travel.After.STAY, 120_000, null);
        return ResponseFigures.of(List.of(Simulation.run(log, travel, rule, new LineResult("a", false))), null)
                .mean();
    }

    private List<CrewOrder> standbyOrders() {
        return orders.stream()
                .filter(order -> order.type() == CrewOrder.Type.STAND_BY)
                .toList();
    }

    @Test
    void aHotSpotThatMovesAtNoonIsFollowed() {
        LineLog log = RoadLog.COMMUTE.generate(3, 1000, 10, 21);
        assertThat(meanOf(log, PLAIN))
                .isLessThan(0.9 * meanOf(log, PLAIN.withStandby(Standby.HOME)))
                .isLessThan(0.9 * meanOf(log, PLAIN.withStandby(Standby.OFF)));
    }

    @Test
    void aHigherPriceMeansFewerOrders() {
        LineLog log = RoadLog.RUSH.generate(4, 500, 10, 22);
        meanOf(log, PLAIN);
        int usual = standbyOrders().size();
        meanOf(log, PLAIN.withStandbyPrice(1));
        assertThat(standbyOrders().size()).isLessThan(usual / 2);
    }

    @Test
    void crewsKeepToTheGivenPlacesAndAreNotSentBackAndForth() {
        List<Double> places = List.of(15.0, 40.0, 75.0, 110.0, 150.0, 185.0);
        LineLog log = RoadLog.RUSH.generate(4, 600, 8, 23);
        meanOf(log, PLAIN.withStandbyAt(places));
        long learned = log.calls().get(30).time();
        assertThat(standbyOrders())
                .filteredOn(order -> order.time() > learned)
                .hasSizeGreaterThan(100)
                .extracting(CrewOrder::position)
                .isSubsetOf(places);
        Map<String, List<CrewOrder>> byCrew = orders.stream()
                .filter(order -> order.type() != CrewOrder.Type.EXPECT && order.time() > learned)
                .collect(Collectors.groupingBy(CrewOrder::server));
        for (List<CrewOrder> own : byCrew.values()) {
            for (int i = 2; i < own.size(); i++) {
                List<CrewOrder> three = own.subList(i - 2, i + 1);
                // The crew stood at the first place, was sent to the second, and is soon sent on.
                if (three.stream().allMatch(order -> order.type() == CrewOrder.Type.STAND_BY)
                        && three.get(0).eta() <= three.get(1).time()
                        && three.get(2).time() - three.get(1).time() < HOUR / 2) {
                    assertThat(three.get(2).position())
                            .isNotEqualTo(three.get(0).position());
                }
            }
        }
    }

    @Test
    void whereNothingHappensTheOrdersStopAndAPausedCrewGetsNone() {
        meanOf(
                RoadLog.withDirections(RoadLog.COMMUTE.generate(4, 300, 8, 24), 24),
                Setting.override(PLAIN, RoadLog.dividedRoad()));
        long end = orders.get(orders.size() - 1).time() + 5 * HOUR;
        for (int hour = 0; hour < 48; hour++) {
            line.apply(Event.tick(end + hour * HOUR));
            assertThat(line.orders()).isEmpty();
        }
        line.apply(Event.updateServer("crew-4", null, 0));
        for (int i = 0; i < 7; i++) {
            line.apply(Event.request("late-" + i, 30 * i));
            assertThat(line.orders()).isNotEmpty().extracting(CrewOrder::server).doesNotContain("crew-4");
        }
    }

    @Test
    void theDemandTakesBoundedRoomAndForgetsAPlaceThatHasGoneQuiet() throws IOException {
        line = new LineMatcher(PLAIN);
        line.apply(Event.server("van", 50, 1).withTime(0L));
        List<Integer> sizes = new ArrayList<>();
        for (int i = 1; i <= 9000; i++) {
            line.apply(Event.request("call", i <= 4500 ? 10 : i % 10 == 0 ? 60 : 90)
                    .withTime(i * HOUR / 2));
            line.apply(Event.pin("call"));
            line.apply(Event.release("call"));
            orders.addAll(line.orders());
            if (i % 4500 == 0) {
                ByteArrayOutputStream saved = new ByteArrayOutputStream();
                line.save(saved);
                sizes.add(saved.size());
            }
        }
        assertThat(sizes.get(1)).isLessThan(sizes.get(0) * 5 / 4);
        assertThat(standbyOrders()).last().extracting(CrewOrder::position).isEqualTo(90.0);
    }

    @Test
    void theOnlyCrewWithASkillWaitsWhereThatIsNeeded() {
        LineLog even = RoadLog.EVEN.generate(1, 300, 5, 25);
        LineLog log = new LineLog(
                "a",
                even.calls().stream()
                        .map(call -> call.with(null, call.position() > 160 ? List.of("tow") : List.of()))
                        .toList(),
                even.shifts().stream()
                        .map(crew -> crew.with(null, crew.crew().equals("crew-1") ? List.of("tow") : List.of()))
                        .toList());
        meanOf(log, PLAIN);
        // It joined at 20, and may still help out elsewhere while the others are busy.
        double[] places = standbyOrders().stream()
                .filter(order -> order.server().equals("crew-1")
                        && order.time() > log.calls().get(60).time())
                .mapToDouble(CrewOrder::position)
                .sorted()
                .toArray();
        assertThat(places[places.length / 10]).isGreaterThan(140);
    }
}
