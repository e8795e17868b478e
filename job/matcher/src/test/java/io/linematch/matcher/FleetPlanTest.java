package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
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
import org.junit.jupiter.api.Test;

/**
 * Every plan against an outside solver, at the manual's costs and on the road's graph. The clock stands still, so the test knows
 * where each crew is without reckoning.
 */
class FleetPlanTest {
    private static final long NOW = 1_800_000_000_000L;
    private static final double NO_CREW = 1e5;
    private static final double NEVER = 1e8;

    private record Crew(String id, double km, Direction side, List<String> skills) {}

    private record Call(
            String id, double km, Direction side, List<String> needs, int priority, Set<String> declinedBy) {}

    private int moves;
    private int waits;

    @Test
    void eachPriorityGetsTheCheapestPlanWithTheCrewsThatTheHigherOnesLeave() {
        Seeds.upTo(120, seed -> new Run(new Random(seed)).play());
        assertThat(moves).isPositive();
        assertThat(waits).isPositive();
    }

    private final class Run {
        final Random random;
        final RoadGraph road;
        final int turnout;
        final double movePrice;
        final LineMatcher line;
        final Map<String, Crew> crews = new TreeMap<>();
        final Map<String, Call> calls = new TreeMap<>();

        /** For each crew at work, the minutes until it is done. */
        final Map<String, Integer> working = new HashMap<>();

        /** For each waiting call, the crew at work that it was last told of. */
        final Map<String, String> expected = new HashMap<>();

        Map<String, String> before = Map.of();

        Run(Random random) {
            this.random = random;
            road = new RoadGraph(random);
            turnout = random.nextInt(3);
            movePrice = random.nextInt(4);
            line = new LineMatcher(road.settings.withTurnout(turnout).withMinSaving(movePrice));
        }

        void play() {
            for (int step = 0; step < 50; step++) {
                Event event = next(step);
                before = held();
                moves += (int) line.apply(event.withTime(NOW)).stream()
                        .filter(change -> change.type() == Change.Type.REASSIGNED)
                        .count();
                line.orders().stream()
                        .filter(order -> order.type() == CrewOrder.Type.EXPECT)
                        .forEach(order -> expected.put(order.request(), order.server()));
                if (event.type() == Event.Type.PIN) {
                    before = new HashMap<>(before);
                    before.remove(event.id());
                }
                checkOrders();
                checkPlan();
            }
        }

        Map<String, String> held() {
            return line.matching().stream()
                    .filter(each -> !each.pinned())
                    .collect(Collectors.toMap(Placement::request, Placement::server));
        }

        Event next(int step) {
            int km = random.nextInt(RoadGraph.LENGTH);
            List<Placement> assigned = line.matching();
            Placement some = assigned.isEmpty() ? null : assigned.get(random.nextInt(assigned.size()));
            int kind = some == null ? random.nextInt(6) : random.nextInt(10);
            if (kind < 2) {
                Crew crew = new Crew("crew" + step, km, random.nextBoolean() ? Direction.UP : Direction.DOWN, names(2));
                crews.put(crew.id, crew);
                return Event.server(crew.id, km, 1).withDirection(crew.side).withSkills(crew.skills);
            }
            if (kind < 6) {
                Call call = new Call(
                        "call" + step, km, RoadGraph.anySide(random), names(6), random.nextInt(4) / 3, new HashSet<>());
                calls.put(call.id, call);
                return Event.request(call.id, km)
                        .withDirection(call.side)
                        .withNeeds(call.needs)
                        .withQueuePriority(call.priority);
            }
            Call call = calls.get(some.request());
            if (some.pinned() || kind == 6) {
                calls.remove(some.request());
                working.remove(some.server());
                return Event.release(some.request());
            }
            if (kind == 7 || call.side == null) {
                call.declinedBy.add(some.server());
                return Event.decline(call.id, some.server());
            }
            calls.remove(call.id);
            crews.put(some.server(), new Crew(some.server(), call.km, call.side, crews.get(some.server()).skills));
            working.put(some.server(), 1 + random.nextInt(20));
            return Event.pin(call.id).withDoneAt(NOW + 60_000L * working.get(some.server()));
        }

        List<String> names(int oneIn) {
            return Stream.of("first aid", "tow")
                    .filter(name -> random.nextInt(oneIn) == 0)
                    .toList();
        }

        double drive(Call call, Crew crew) {
            return crew.skills.containsAll(call.needs) && !call.declinedBy.contains(crew.id)
                    ? road.minutes(crew.km, crew.side, call.km, call.side)
                    : Double.POSITIVE_INFINITY;
        }

        double minutes(Call call, Crew crew) {
            return turnout + working.getOrDefault(crew.id, 0) + drive(call, crew);
        }

        double cost(Call call, Crew crew) {
            return Math.min(
                    NEVER,
                    minutes(call, crew)
                            + 2 * Math.sqrt(drive(call, crew))
                            + (crew.id.equals(before.get(call.id)) ? 0 : movePrice));
        }

        void checkOrders() {
            for (CrewOrder order : line.orders()) {
                if (order.type() == CrewOrder.Type.GO) {
                    Call call = calls.get(order.request());
                    assertThat((double) (order.eta() - NOW) / 60_000)
                            .isCloseTo(minutes(call, crews.get(order.server())), within(1e-3));
                    double next = crews.values().stream()
                            .filter(crew -> !crew.id.equals(order.server()) && !working.containsKey(crew.id))
                            .mapToDouble(crew -> minutes(call, crew))
                            .min()
                            .orElse(Double.POSITIVE_INFINITY);
                    assertThat(
                                    order.nextEta() == null
                                            ? Double.POSITIVE_INFINITY
                                            : (double) (order.nextEta() - NOW) / 60_000)
                            .as("the runner-up")
                            .isCloseTo(next, within(1e-3));
                }
            }
        }

        void checkPlan() {
            Map<String, String> now = held();
            List<Crew> left = new ArrayList<>(crews.values());
            for (int priority : new int[] {1, 0}) {
                List<Call> level = calls.values().stream()
                        .filter(call -> call.priority == priority)
                        .toList();
                Map<Call, Crew> best = cheapest(level, left);
                List<Crew> idle = left.stream()
                        .filter(crew -> !working.containsKey(crew.id) && !now.containsValue(crew.id))
                        .toList();
                List<Call> waiting =
                        level.stream().filter(call -> !now.containsKey(call.id)).toList();
                for (Call call : waiting) {
                    for (Crew free : idle.stream()
                            .filter(crew -> drive(call, crew) < NEVER)
                            .toList()) {
                        waits++;
                        assertThat(minutes(call, crews.get(expected.get(call.id))))
                                .as("a call waits beside a free crew only for a sooner one")
                                .isLessThan(minutes(call, free));
                    }
                }
                // The rule for waiting may forbid the cheapest plan, and then the costs say nothing.
                if (best.entrySet().stream()
                        .anyMatch(pair -> working.containsKey(pair.getValue().id)
                                && left.stream()
                                        .anyMatch(crew -> !working.containsKey(crew.id)
                                                && minutes(pair.getKey(), crew)
                                                        <= minutes(pair.getKey(), pair.getValue())))) {
                    return;
                }
                Map<Call, Crew> ours = cheapest(
                        waiting,
                        left.stream()
                                .filter(crew -> working.containsKey(crew.id))
                                .toList());
                boolean anyDue = !ours.isEmpty();
                level.stream()
                        .filter(call -> now.containsKey(call.id))
                        .forEach(call -> ours.put(call, crews.get(now.get(call.id))));
                assertThat(total(level, ours))
                        .as("priority %d: %s against %s", priority, ours, best)
                        .isCloseTo(total(level, best), within(0.01));
                if (anyDue) {
                    // Which of equally good crews at work this priority has taken is not known.
                    return;
                }
                left.removeAll(ours.values());
            }
        }

        double total(List<Call> level, Map<Call, Crew> plan) {
            return level.stream()
                    .mapToDouble(call -> plan.containsKey(call) ? cost(call, plan.get(call)) : NO_CREW)
                    .sum();
        }

        Map<Call, Crew> cheapest(List<Call> level, List<Crew> offered) {
            int size = level.size() + offered.size();
            int[] columns = OutsideSolver.assign(
                    size,
                    (row, column) -> row >= level.size()
                            ? 0
                            : Math.rint(1e4
                                    * (column >= offered.size()
                                            ? NO_CREW
                                            : cost(level.get(row), offered.get(column)))));
            Map<Call, Crew> plan = new HashMap<>();
            IntStream.range(0, level.size())
                    .filter(row -> columns[row] < offered.size())
                    .forEach(row -> plan.put(level.get(row), offered.get(columns[row])));
            return plan;
        }
    }
}
