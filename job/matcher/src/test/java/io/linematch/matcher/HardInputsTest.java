package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Inputs that were built to catch {@code bounded} out. */
@Tag("every-level")
class HardInputsTest {
    @Test
    void anEdgeIsFoundInATreeOfThreeLevelsAfterItsNeighbourHasMoved() throws IOException {
        LineMatcher matcher = new LineMatcher(Settings.defaults());
        for (Event event : EventFile.events("crash.jsonl")) {
            matcher.apply(event);
            assertThat(matcher.cost()).isLessThanOrEqualTo(1.1 * matcher.optimum());
        }
    }

    @Test
    void aSavingThatTakesTwoMovesGoesBeforeHundredsOfSmallOnes() throws IOException {
        List<Event> events = EventFile.events("flip-flop.jsonl");
        LineMatcher matcher = new LineMatcher(Settings.defaults());
        long moves = events.stream()
                .flatMap(event -> matcher.apply(event).stream())
                .filter(change -> change.type() == Change.Type.REASSIGNED)
                .count();
        assertThat(moves)
                .isLessThan(events.stream()
                        .filter(event -> event.type() == Event.Type.REQUEST)
                        .count());
    }

    /** Here the two requests of the chain are old, and were examined before the server came that makes it pay. */
    @Test
    void aChainIsFoundAmongRequestsThatAreNoCandidates() {
        LineMatcher matcher = new LineMatcher(
                Settings.defaults().withPolicy(Policy.BOUNDED).withEpsilon(0.0).withResolution(1.0));
        List<Event> events = new ArrayList<>(List.of(
                Event.server("near", 1_020_000, 1),
                Event.server("far", 1_040_000, 1),
                Event.request("first", 1_000_000),
                Event.request("second", 1_020_000)));
        // The first pair comes at ε = 0, which has every request examined. Each of the others leaves a swap that saves
        // 2.
        for (int at = 0; at < 2000; at += 20) {
            events.addAll(List.of(Event.server("a" + at, at, 1), Event.server("b" + at, at + 10, 1)));
            events.addAll(List.of(Event.request("x" + at, at + 4), Event.request("y" + at, at + 3)));
            events.add(Event.configure(Settings.defaults().withEpsilon(0.1)));
        }
        events.forEach(matcher::apply);

        assertThat(matcher.apply(Event.server("new", 979_000, 1)))
                .extracting(Change::request)
                .containsExactlyInAnyOrder("first", "second");
    }
}
