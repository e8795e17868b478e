package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tie-free cases whose answers come from a separate exact-arithmetic implementation. {@link PlainAlgorithm1} gives those of {@code recourse} too. */
@Tag("every-level")
class PolicyVectorsTest {
    static Stream<Arguments> vectors() throws IOException {
        List<JsonNode> all = EventFile.rows("policies.jsonl");
        assertThat(all).hasSize(94);
        return all.stream().map(vector -> Arguments.of(vector.get("name").asText(), vector));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("vectors")
    void matchesAfterEveryArrival(String name, JsonNode vector) {

        LineMatcher matcher = new LineMatcher(Settings.defaults());
        matcher.apply(Event.open(EventFile.settings(vector.get("open"))));
        for (int j = 0; j < vector.get("servers").size(); j++) {
            matcher.apply(Event.server("" + j, vector.get("servers").get(j).asDouble(), 1));
        }
        for (int i = 0; i < vector.get("requests").size(); i++) {
            List<Change> changes = matcher.apply(
                    Event.request("" + i, vector.get("requests").get(i).asDouble()));
            List<String> expected = new ArrayList<>();
            vector.get("changes").get(i).forEach(pair -> expected.add(pair.get(0) + ">" + pair.get(1)));
            assertThat(changes.stream().map(change -> change.request() + ">" + change.server()))
                    .as("%s, arrival %d", name, i)
                    .containsExactlyInAnyOrderElementsOf(expected);
            assertThat(changes.get(0).optimum())
                    .isEqualTo(vector.get("optimum").get(i).asDouble());
        }
    }
}
