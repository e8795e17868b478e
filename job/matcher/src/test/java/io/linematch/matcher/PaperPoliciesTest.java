package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's policies against its plain algorithm and its theorems. */
class PaperPoliciesTest {
    private static final Settings WHOLE_TICKS = Settings.defaults().withResolution(1.0);

    @Test
    @Tag("every-level")
    void recourseEqualsThePlainAlgorithm() {
        Seeds.upTo(150, seed -> {
            Random random = new Random(seed);
            // Every third line has distances of many sizes, which is what makes requests freeze and thaw.
            LongSupplier position =
                    () -> seed % 3 == 0 ? random.nextLong(1L << (25 + random.nextInt(15))) : random.nextLong(1L << 40);
            List<Long> servers =
                    LongStream.generate(position).limit(5 + seed % 70).boxed().toList();
            LineMatcher fast = withServers(WHOLE_TICKS, servers);
            PlainAlgorithm1 plain = new PlainAlgorithm1(servers);
            for (int i = 0; i < servers.size(); i++) {
                long request = position.getAsLong();
                fast.apply(Event.request("" + i, (double) request));
                assertThat(IntStream.rangeClosed(0, i)
                                .mapToObj(id -> Integer.valueOf(
                                        fast.request("" + id).orElseThrow().server())))
                        .as("arrival %d", i)
                        .isEqualTo(plain.arrive(request));
            }
        });
    }

    @Test
    void thePlainAlgorithmGivesTheStoredVectors() throws IOException {
        List<JsonNode> vectors = EventFile.rows("policies.jsonl").stream()
                .filter(vector -> vector.at("/open/policy").asText().equals("recourse"))
                .toList();
        assertThat(vectors).isNotEmpty();
        for (JsonNode vector : vectors) {
            PlainAlgorithm1 plain = new PlainAlgorithm1(
                    vector.get("servers").valueStream().map(JsonNode::asLong).toList());
            Map<Integer, Integer> expected = new TreeMap<>();
            for (int i = 0; i < vector.get("requests").size(); i++) {
                vector.get("changes")
                        .get(i)
                        .forEach(pair ->
                                expected.put(pair.get(0).asInt(), pair.get(1).asInt()));
                assertThat(plain.arrive(vector.get("requests").get(i).asLong()))
                        .as("%s, arrival %d", vector.get("name"), i)
                        .containsExactlyElementsOf(expected.values());
            }
        }
    }

    /** The theorems leave their constants open. These are about twice what is measured, and greedy breaks them on the doubling line. */
    @Test
    void recourseAndOnlineKeepTheirCostBounds() {
        Seeds.upTo(12, seed -> {
            Random random = new Random(seed);
            for (List<List<Long>> line :
                    List.of(alternating(512, random), doubling(random), List.of(uniform(random), uniform(random)))) {
                assertThat(worstRatio(WHOLE_TICKS, line)).isLessThan(4);
                assertThat(worstRatio(WHOLE_TICKS.withPolicy(Policy.ONLINE), line))
                        .isLessThan(1 + Math.log(line.get(0).size()) / Math.log(2));
            }
            assertThat(worstRatio(WHOLE_TICKS.withPolicy(Policy.GREEDY), doubling(random)))
                    .isGreaterThan(1000);
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.5, 2})
    void cappedIsWithinEpsilonOnAlternatingLines(double epsilon) {
        Seeds.upTo(
                12,
                seed -> assertThat(worstRatio(
                                WHOLE_TICKS.withPolicy(Policy.CAPPED).withEpsilon(epsilon),
                                alternating(256, new Random(seed))))
                        .isLessThanOrEqualTo(1 + epsilon));
    }

    private static List<Long> uniform(Random random) {
        return random.longs(300, 0, 1L << 40).boxed().toList();
    }

    /** Returns servers, and requests with one between each two of them. */
    private static List<List<Long>> alternating(int count, Random random) {
        List<Long> requests = new ArrayList<>(LongStream.range(1, count)
                .map(gap -> gap * 1000 - 500 + random.nextInt(-99, 100))
                .boxed()
                .toList());
        Collections.shuffle(requests, random);
        return List.of(LongStream.range(0, count).map(i -> i * 1000).boxed().toList(), requests);
    }

    private static List<List<Long>> doubling(Random random) {
        long unit = 1L + random.nextInt(100);
        return List.of(
                LongStream.range(0, 30)
                        .map(i -> unit * (i == 0 ? -2 : (1L << i) - 1))
                        .boxed()
                        .toList(),
                LongStream.range(0, 30).map(i -> unit * ((1L << i) - 1)).boxed().toList());
    }

    private static double worstRatio(Settings settings, List<List<Long>> line) {
        LineMatcher matcher = withServers(settings, line.get(0));
        double worst = 1;
        for (int i = 0; i < line.get(1).size(); i++) {
            matcher.apply(Event.request("" + i, line.get(1).get(i).doubleValue()));
            worst = Math.max(worst, matcher.cost() / matcher.optimum());
        }
        assertThat(matcher.optimum()).isEqualTo((double) OutsideSolver.optimum(line.get(0), line.get(1)));
        return worst;
    }

    private static LineMatcher withServers(Settings settings, List<Long> servers) {
        LineMatcher matcher = new LineMatcher(settings);
        IntStream.range(0, servers.size())
                .forEach(i -> matcher.apply(Event.server("" + i, servers.get(i).doubleValue(), 1)));
        return matcher;
    }
}
