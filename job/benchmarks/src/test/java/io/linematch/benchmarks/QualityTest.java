package io.linematch.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The published claims about cost and moves, at sizes that are quick. Nothing here is timed. */
class QualityTest {
    @ParameterizedTest
    @CsvSource({
        "UNIFORM, 0.18",
        "FULL, 0.27",
        "HOTSPOT, 0.05",
        "SWEEP, 0.66",
        "ALTERNATING, 0.1",
        "CHURN, 1.0",
        "WAVE, 1.1",
        "SHIFT, 5.4",
        "LATE, 4.0"
    })
    void boundedMovesFew(Workload workload, double most) {
        Quality mean = MoveCounts.mean(Quality.settings(Policy.BOUNDED), workload, 4);
        assertThat(mean.movesPerRequest()).isLessThan(most);
        assertThat(mean.worstRatio()).isLessThanOrEqualTo(1.1);
    }

    @ParameterizedTest
    @CsvSource({"FIFO, 1.11", "BUSY100, 1.11", "SHIFT, 1.13", "WAVE, 1.19"})
    void fourMovesAnEventCostLittle(Workload workload, double most) {
        Quality mean = MoveCounts.mean(Quality.settings(Policy.BOUNDED).withMovesPerEvent(4), workload, 2);
        assertThat(mean.mostInAStep()).isEqualTo(4);
        assertThat(mean.meanRatio()).isLessThanOrEqualTo(most);
    }

    @Test
    void aSmallLeastSavingRaisesNoMoves() {
        Settings free = Quality.settings(Policy.BOUNDED);
        assertThat(MoveCounts.mean(free.withMinSaving(Workload.SPAN / 2000.0), Workload.BUSY100, 1)
                        .movesPerRequest())
                .isLessThan(1.05 * MoveCounts.mean(free, Workload.BUSY100, 1).movesPerRequest());
    }

    @Test
    void boundedIsCloseToTheFewestRepairs() {
        List<FewestMoves.Step> steps = FewestMoves.search(12);
        assertThat(steps).hasSizeGreaterThan(100).allMatch(step -> step.repairs() >= step.fewest());
        assertThat(steps.stream().mapToInt(FewestMoves.Step::repairs).sum())
                .isLessThan(
                        2 * steps.stream().mapToInt(FewestMoves.Step::fewest).sum());
    }

    @Test
    void recourseStaysFlatWhereOnlineGrows() {
        List<Event> small = Workload.ALTERNATING.events(1 << 6, 1);
        List<Event> large = Workload.ALTERNATING.events(1 << 14, 1);
        Settings online = Quality.settings(Policy.ONLINE);
        assertThat(Quality.of(online, large).worstRatio())
                .isGreaterThan(Quality.of(online, small).worstRatio() + 1);
        assertThat(Quality.of(Quality.settings(Policy.RECOURSE), large).worstRatio())
                .isLessThan(2);
    }

    @Test
    void thePeersFindTheSameOptimum() {
        com.google.ortools.Loader.loadNativeLibraries();
        List<Event> events = Workload.HOTSPOT.events(300, 1);
        assertThat(MatcherBenchmark.match(Policy.RECOURSE, events))
                .isEqualTo(Peers.orTools(events))
                .isEqualTo(Peers.jgrapht(events));
    }
}
