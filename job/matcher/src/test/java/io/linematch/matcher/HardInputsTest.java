package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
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
}
