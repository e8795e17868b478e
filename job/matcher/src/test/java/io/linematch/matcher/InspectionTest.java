package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What {@code inspect} reports satisfies the paper, and {@code onChange} keeps it so. */
@Tag("every-level")
class InspectionTest {
    @Test
    void theReportedStateSatisfiesThePaper() {
        AtomicInteger frozen = new AtomicInteger();
        AtomicInteger inactive = new AtomicInteger();
        Seeds.upTo(90, seed -> {
            Random random = new Random(seed);
            Settings settings = Settings.defaults().withResolution(1);
            LineMatcher line = new LineMatcher(settings);
            int size = 5 + random.nextInt(60);
            for (int i = 0; i < size; i++) {
                line.apply(Event.server("s" + i, random.nextInt(seed % 2 == 0 ? 200 : 1_000_000), 1));
            }
            Map<String, Double> places =
                    line.servers().stream().collect(Collectors.toMap(ServerStatus::server, ServerStatus::position));
            Map<String, String> online = new HashMap<>();
            Map<String, Integer> moves = new HashMap<>();
            List<Inspection.Interval> earlier = List.of();
            for (int i = 0; i < size; i++) {
                double position = random.nextInt(3) == 0
                        ? places.get("s" + random.nextInt(size)) + 1
                        : random.nextInt(seed % 2 == 0 ? 100 : 500_000);
                line.apply(Event.request("r" + i, position))
                        .forEach(change -> moves.merge(change.request(), change.from() == null ? 0 : 1, Integer::sum));
                Inspection state = (i % 3 == 0 ? Restored.copyOf(line, settings) : line)
                        .inspect()
                        .get(0);
                List<Inspection.Request> requests = state.requests();
                assertThat(state.offlineCost())
                        .isBetween(state.optimum(), 3 * state.optimum())
                        .isEqualTo(requests.stream()
                                .mapToDouble(each -> Math.abs(each.position() - places.get(each.offline())))
                                .sum());
                Map<String, Inspection.Request> frozenOn = requests.stream()
                        .filter(Inspection.Request::frozen)
                        .collect(Collectors.toMap(Inspection.Request::online, each -> each));
                for (Inspection.Request request : requests) {
                    assertThat(request.online())
                            .isEqualTo(online.computeIfAbsent(request.request(), id -> request.online()));
                    assertThat(request.moves()).isEqualTo(moves.get(request.request()));
                    String seat = request.settled();
                    while (!request.frozen() && frozenOn.containsKey(seat)) {
                        seat = frozenOn.get(seat).settled();
                    }
                    assertThat(request.server()).isEqualTo(request.frozen() ? request.online() : seat);
                    assertThat(!request.active() || request.settled().equals(request.online()))
                            .as("an active request is on M′")
                            .isTrue();
                    inactive.addAndGet(request.active() ? 0 : 1);
                }
                frozen.addAndGet(frozenOn.size());
                List<Inspection.Interval> intervals = state.intervals();
                for (int k = 0; k < intervals.size(); k++) {
                    Inspection.Interval interval = intervals.get(k);
                    assertThat(k == 0 || intervals.get(k - 1).to() <= interval.from())
                            .isTrue();
                    assertThat(interval.to() - interval.from())
                            .isBetween(
                                    Math.pow(97.0 / 96, interval.level() - 1) - 1e-6,
                                    Math.pow(97.0 / 96, interval.level()) + 1e-6);
                }
                assertThat(earlier)
                        .allMatch(old ->
                                intervals.stream().anyMatch(now -> now.from() <= old.from() && old.to() <= now.to()));
                earlier = intervals;
            }
        });
        assertThat(frozen.get()).isPositive();
        assertThat(inactive.get()).isPositive();
    }

    @Test
    void underRejectNothingHandsOverAndOnlyWhatWouldIsRefused() {
        Seeds.upTo(150, seed -> {
            Scenario scenario = new Scenario(seed);
            Policy policy = List.of(
                            Policy.RECOURSE,
                            Policy.CAPPED,
                            Policy.ONLINE,
                            Policy.OFFLINE,
                            Policy.FARTHEST,
                            Policy.RECOURSE,
                            Policy.RECOURSE)
                    .get(seed % 7);
            boolean cut = seed % 4 == 0;
            Settings settings =
                    scenario.settings(policy).withOnChange(OnChange.REJECT).withRegions(cut ? List.of(0.0) : List.of());
            LineMatcher line = new LineMatcher(settings);
            for (Event event : Stream.concat(scenario.life(seed % 6, 30, 0).stream(), scenario.dispatch(200).stream())
                    .toList()) {
                if (event.settings().policy() != null) {
                    continue;
                }
                try {
                    assertThat(line.apply(event))
                            .as("%s", event)
                            .noneMatch(change -> change.type() == Change.Type.POLICY);
                } catch (RejectedEventException e) {
                    if (!cut && e.getMessage().contains("onChange is reject") && event.releaseAt() == null) {
                        LineMatcher free = Restored.copyOf(line, settings);
                        free.apply(Event.configure(Settings.defaults().withOnChange(OnChange.HAND_OVER)));
                        try {
                            assertThat(free.apply(event))
                                    .as("%s", event)
                                    .anyMatch(change -> change.type() == Change.Type.POLICY);
                        } catch (RejectedEventException other) {
                            assertThat(event.type()).isEqualTo(Event.Type.PIN);
                        }
                    }
                }
                line = scenario.random().nextInt(20) == 0 ? Restored.copyOf(line, settings) : line;
            }
            assertThat(line.inspect()).allMatch(state -> state.policy() == policy && state.handedOver() == null);
        });
    }

    @Test
    void underRejectAWaitingRequestMayLeaveAndAConfigureMayNameAPolicy() {
        for (List<Double> cuts : List.of(List.<Double>of(), List.of(-5.0))) {
            LineMatcher line = new LineMatcher(
                    Settings.defaults().withOnChange(OnChange.REJECT).withRegions(cuts));
            line.apply(Event.server("s", 0, 1));
            line.apply(Event.request("a", 1));
            for (int i = 0; i < 600; i++) {
                line.apply(Event.request("w" + i, 2));
            }
            for (int i = 0; i < 600; i++) {
                assertThat(line.apply(Event.release("w" + i)))
                        .extracting(Change::type)
                        .containsExactly(Change.Type.RELEASED);
            }
            assertThatThrownBy(() -> line.apply(Event.release("a"))).hasMessageContaining("onChange is reject");
            line.apply(Event.configure(Settings.defaults().withPolicy(Policy.BOUNDED)));
            assertThat(line.apply(Event.release("a"))).hasSize(1);
        }
    }

    /** On the seesaw, each arrival at an end moves the whole row. The line is alternating but for those ends. */
    @Test
    void underCappedRequestsReachTheirCapAndFreeze() {
        LineMatcher line = new LineMatcher(
                Settings.defaults().withPolicy(Policy.CAPPED).withEpsilon(0.01).withMaxMoves(2));
        int row = 32;
        IntStream.rangeClosed(0, row).forEach(k -> line.apply(Event.server("s" + k, k, 1)));
        IntStream.range(1, row)
                .forEach(k -> line.apply(Event.server("spare" + k, k % 2 == 0 ? row + 1.0 + k : -1.0 - k, 1)));
        IntStream.range(0, row).forEach(k -> line.apply(Event.request("r" + k, k + 0.5)));
        IntStream.range(0, row).forEach(k -> line.apply(Event.request("end" + k, k % 2 == 0 ? 0 : row)));
        assertThat(line.inspect().get(0).requests())
                .allMatch(request -> request.moves() <= 2 && request.frozen() == (request.moves() == 2))
                .filteredOn(Inspection.Request::frozen)
                .hasSizeGreaterThanOrEqualTo(row);
    }
}
