package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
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
}
