package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded runs that mix every event with ties and capacities, checked by a {@link Ledger} after each. */
@Tag("every-level")
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LinePropertiesTest {
    @ParameterizedTest
    @EnumSource(names = "SOONEST", mode = EnumSource.Mode.EXCLUDE)
    void smallLinesKeepEveryRule(Policy policy) {
        Seeds.upTo(60, seed -> {
            Scenario scenario = new Scenario(seed);
            run(scenario.settings(policy), scenario.life(seed % 9, 25, 70), 1);
        });
    }

    @ParameterizedTest
    @EnumSource(names = "SOONEST", mode = EnumSource.Mode.EXCLUDE)
    void dispatchKeepsEveryRule(Policy policy) {
        Set<String> seen = new HashSet<>();
        Seeds.upTo(40, seed -> {
            Scenario scenario = new Scenario(seed);
            List<Event> events = scenario.life(seed % 14, seed % 3 * 10, 0);
            events.addAll(scenario.dispatch(120));
            seen.addAll(run(scenario.withLimits(scenario.settings(policy)), events, 1)
                    .seen
                    .keySet());
        });
        Assumptions.assumeTrue(System.getProperty("seed") == null);
        assertThat(seen).contains("expired", "preempted", "displaced", "pinned", "repair", "over_bound", "gave_up");
    }

    /** Every setting with every event: on a whole line, in a cut line's first region, and beyond its cut. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e14, -1e14})
    void everySettingKeepsEveryRule(double cut) {
        Set<String> seen = new HashSet<>();
        Seeds.upTo(120, seed -> {
            Scenario scenario = new Scenario(seed);
            Policy policy = List.of(Policy.BOUNDED, Policy.GREEDY, Policy.BOUNDED, Policy.RECOURSE)
                    .get(seed / 15 % 4);
            List<Event> events = scenario.life(2 + seed % 11, 25, 0);
            events.addAll(scenario.dispatch(120));
            Settings settings = scenario.withServing(scenario.withLimits(scenario.settings(policy)));
            if (cut != 0) {
                // Region 0 and the other each answer a configure, but a ledger follows one.
                settings = settings.withPolicy(policy == Policy.RECOURSE ? Policy.BOUNDED : policy)
                        .withRegions(List.of(cut));
                events.removeIf(event -> event.settings().policy() != null);
            }
            seen.addAll(run(settings, events, 1).seen.keySet());
        });
        Assumptions.assumeTrue(System.getProperty("seed") == null);
        assertThat(seen).contains("diverted", "gave_up", "out_of_reach", "all_busy", "preempted", "over_bound");
    }

    /** However few moves a step may make, a quiet line that has a free place gets within its bound. */
    @Test
    void ticksBringALineWithAFreePlaceToItsBound() {
        Seeds.upTo(150, seed -> {
            Scenario scenario = new Scenario(seed);
            Settings settings = scenario.settings(Policy.GREEDY);
            List<Event> events = scenario.life(3 + seed % 20, 30, 60);
            events.add(Event.server(
                    "spare",
                    0,
                    1
                            + (int) events.stream()
                                    .filter(event -> event.type() == Event.Type.REQUEST)
                                    .count()));
            events.add(Event.configure(
                    Settings.defaults().withPolicy(Policy.BOUNDED).withMovesPerEvent(1 + seed % 7 / 5)));
            IntStream.range(0, 200).forEach(time -> events.add(Event.tick(time)));
            LineMatcher line = new LineMatcher(settings);
            run(line, settings, events, 25);
            assertThat(line.cost()).isLessThanOrEqualTo((1 + settings.epsilon()) * line.optimum());
        });
    }

    @Test
    void limitsOnMovesHold() {
        Seeds.upTo(75, seed -> {
            Scenario scenario = new Scenario(seed);
            run(scenario.withLimits(scenario.settings(Policy.BOUNDED)), scenario.life(30, 28, 120), 1);
        });
    }

    /** Large enough for the trees to split and merge. */
    @ParameterizedTest
    @EnumSource(names = {"RECOURSE", "OFFLINE", "BOUNDED"})
    @DisabledIfSystemProperty(
            named = "linematch.test.tinyBlocks",
            matches = "true",
            disabledReason = "small lines are deep enough")
    void largeLinesKeepEveryRule(Policy policy) {
        Seeds.each(IntStream.of(3, 4, 5), seed -> {
            Scenario scenario = new Scenario(seed);
            List<Event> events = scenario.life(seed % 5 < 2 ? 500 : 120, 500, 300);
            events.addAll(scenario.dispatch(200));
            run(scenario.settings(policy), events, 40);
        });
    }

    @Test
    void theLedgerNoticesAWrongAnswer() {
        Settings settings = Settings.defaults().withPolicy(Policy.GREEDY).withResolution(1.0);
        Ledger ledger = new Ledger(
                new LineMatcher(settings), settings.withPolicy(Policy.BOUNDED).withEpsilon(0.0));
        List<Event> events = List.of(
                Event.server("a", 0, 1), Event.server("b", 10, 1), Event.request("x", 6), Event.request("y", 10));
        assertThatThrownBy(() ->
                        Seeds.each(IntStream.of(7), seed -> events.forEach(event -> ledger.apply(event, true))))
                .hasMessageContainingAll("14 against 6", "LinePropertiesTest#", "-Dseed=");
    }

    private static Ledger run(Settings settings, List<Event> events, int solveEvery) {
        return run(new LineMatcher(settings), settings, events, solveEvery);
    }

    private static Ledger run(LineMatcher line, Settings settings, List<Event> events, int solveEvery) {
        Ledger ledger = new Ledger(line, settings);
        ledger.beyondACut = settings.regions() != null && settings.regions().get(0) < 0;
        for (int i = 0; i < events.size(); i++) {
            try {
                ledger.apply(events.get(i), i % solveEvery == 0);
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError(
                        "event " + i + ", " + events.get(i) + ", under " + settings + ": " + e.getMessage(), e);
            }
        }
        return ledger;
    }
}
