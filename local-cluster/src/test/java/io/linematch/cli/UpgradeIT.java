package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.cli.engine.SavedStates;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Rejection;
import io.linematch.schemas.WireFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What each released format stored must open and carry on. A fixture never changes; a later format adds one of its own,
 * written by running this test with -Dfixture.write=FILE.
 */
class UpgradeIT {
    private static final String BEFORE = "arrivals-before.txt";
    private static final String AFTER = "arrivals-after.txt";
    private static final String ASSIGNED_AFTER = "assignments-after.txt";
    private static final String REJECTED_AFTER = "rejections-after.txt";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2", "v2-under-traffic", "v3-under-traffic", "v4-under-traffic"})
    void aSavepointCarriesOnWithTheRecordsOfItsTime(String version) throws Exception {
        Path stored = unzip(Path.of("src/test/resources", version + ".zip"), folder.resolve("stored"));
        try (TestKafka kafka = new TestKafka(folder)) {
            produce(kafka, Files.readAllLines(stored.resolve(BEFORE)));
            produce(kafka, Files.readAllLines(stored.resolve(AFTER)));
            try (LocalFlink flink = start(kafka, stored.resolve("state"), 3)) {
                flink.awaitRunning();
                Await.until(
                        "the last record's rejection",
                        () -> !kafka.read(TestKafka.TOPICS.rejected).isEmpty());
                List<Assignment> expected = values(stored.resolve(ASSIGNED_AFTER))
                        .map(Codec.assignments()::decode)
                        .toList();
                Await.until(
                        "the output", () -> Upgraded.steps(kafka.assignments()).containsAll(Upgraded.steps(expected)));
                Upgraded.check(
                        kafka.assignments(),
                        expected,
                        Stream.concat(values(stored.resolve(BEFORE)), values(stored.resolve(AFTER)))
                                .map(Codec.lineEvents()::decode)
                                .toList());
                assertThat(kafka.read(TestKafka.TOPICS.rejected).stream()
                                .map(record -> Codec.rejections()
                                        .decode(record.value())
                                        .getOffset()))
                        .isEqualTo(values(stored.resolve(REJECTED_AFTER))
                                .map(Codec.rejections()::decode)
                                .map(Rejection::getOffset)
                                .toList());
            }
        }
    }

    /** The savepoints under traffic were taken at no known event, so each line is replayed up to the step that it holds. */
    @ParameterizedTest
    @ValueSource(strings = {"v1", "v2", "v2-under-traffic", "v3-under-traffic", "v4-under-traffic"})
    void inspectFindsInASavepointWhatAReplayOfItsInputGives(String version) throws Exception {
        Path stored = unzip(Path.of("src/test/resources", version + ".zip"), folder.resolve("stored"));
        Path input = Traffic.write(
                folder.resolve("input.jsonl"),
                Stream.concat(values(stored.resolve(BEFORE)), values(stored.resolve(AFTER)))
                        .map(Codec.lineEvents()::decode)
                        .toList());
        ObjectMapper json = new ObjectMapper();
        List<String> regions = Cli.run(
                        "inspect",
                        "--json",
                        "--savepoint",
                        stored.resolve("state"),
                        "--line",
                        "recourse",
                        "--line",
                        "capped",
                        "--line",
                        "online",
                        "--line",
                        "offline")
                .expect(0)
                .out()
                .lines()
                .toList();
        assertThat(regions).hasSize(4);
        assertThat(Cli.run("inspect", "--json", "--savepoint", stored.resolve("state"))
                        .expect(0)
                        .out()
                        .lines())
                .doesNotHaveDuplicates()
                .filteredOn(region -> region.startsWith("{\"line\":\"cut\""))
                .hasSize(4);
        for (String region : regions) {
            JsonNode saved = json.readTree(region);
            JsonNode replayed = json.readTree(Cli.run(
                            "inspect",
                            "--json",
                            "--input",
                            input,
                            "--line",
                            saved.get("line").asText(),
                            "--step",
                            saved.get("step"))
                    .out());
            for (JsonNode each : List.of(saved, replayed)) {
                // No earlier release stored these two.
                each.get("requests").forEach(request -> ((ObjectNode) request).remove(List.of("active", "moves")));
            }
            ((ObjectNode) saved).remove("storedBytes");
            assertThat(saved.get("requests")).isNotEmpty();
            assertThat(saved).isEqualTo(replayed);
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "fixture.write", matches = ".+")
    void writeAFixture() throws Exception {
        writeFixture(Path.of(System.getProperty("fixture.write")));
    }

    private LocalFlink start(TestKafka kafka, Path state, int parallelism) throws Exception {
        LocalFlink flink = new LocalFlink(
                new SavedStates(state).configuration().set(CoreOptions.DEFAULT_PARALLELISM, parallelism), folder);
        JobOptions options = kafka.jobOptionsWithState();
        options.idleTimeout = Duration.ofDays(1);
        flink.submit(options);
        return flink;
    }

    /** The savepoint is taken while events flow, so it holds open transactions and lines in mid-life. */
    private void writeFixture(Path zip) throws Exception {
        List<LineEvent> arrivals = new ArrayList<>(Traffic.everyEvent(320, 260));
        List<LineEvent> fleet = Traffic.fleet("fleet dispatch", 60);
        int others = arrivals.size();
        for (int i = 0; i < fleet.size(); i++) {
            arrivals.add(i + i * others / fleet.size(), fleet.get(i));
        }
        List<String> all = lines(arrivals);
        List<String> before = all.subList(0, all.size() * 5 / 8);
        List<String> after = new ArrayList<>(all.subList(before.size(), all.size()));
        after.addAll(lines(List.of(Translation.toRecord("cut", Event.release("nobody")))));
        Path content = Files.createDirectories(folder.resolve("fixture"));
        Files.write(content.resolve(BEFORE), before);
        Files.write(content.resolve(AFTER), after);
        try (TestKafka kafka = new TestKafka(folder.resolve("writing"));
                LocalFlink flink = start(kafka, content.resolve("state"), 2)) {
            produce(kafka, before);
            int count = Traffic.count(Traffic.expected(arrivals.subList(0, before.size())));
            Await.until("the first part", () -> kafka.assignments().size() == count);
            FutureTask<String> savepoint =
                    new FutureTask<>(() -> flink.takeSavepoint(new SavedStates(content.resolve("state")).savepoints()));
            produce(kafka, after.subList(0, 50));
            new Thread(savepoint).start();
            produce(kafka, after.subList(50, after.size() / 2));
            savepoint.get();
        }
        FileUtils.deleteDirectory(content.resolve("state/checkpoints").toFile());
        try (TestKafka kafka = new TestKafka(folder.resolve("carrying on"))) {
            produce(kafka, before);
            produce(kafka, after);
            List<Assignment> lastOfEachRegion = Traffic.expected(arrivals).values().stream()
                    .map(region -> region.get(region.size() - 1))
                    .toList();
            try (LocalFlink flink = start(kafka, content.resolve("state"), 2)) {
                flink.awaitRunning();
                Await.until(
                        "the rest",
                        () -> kafka.assignments().containsAll(lastOfEachRegion)
                                && !kafka.read(TestKafka.TOPICS.rejected).isEmpty());
            }
            Files.write(content.resolve(ASSIGNED_AFTER), recorded(kafka, TestKafka.TOPICS.assignments));
            Files.write(content.resolve(REJECTED_AFTER), recorded(kafka, TestKafka.TOPICS.rejected));
        }
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip));
                Stream<Path> files = Files.walk(content)) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(file -> !file.toString().contains("checkpoints"))
                    .toList()) {
                out.putNextEntry(new ZipEntry(content.relativize(file).toString()));
                Files.copy(file, out);
            }
        }
    }

    /** A stored record is its key, a space, and its value in base64. */
    private static String line(String key, byte[] value) {
        return key + " " + Base64.getEncoder().encodeToString(value);
    }

    private static byte[] value(String line) {
        return Base64.getDecoder().decode(line.substring(line.lastIndexOf(' ') + 1));
    }

    private static List<String> lines(List<LineEvent> arrivals) {
        return arrivals.stream()
                .map(arrival -> line(
                        arrival.getLine(),
                        Codec.lineEvents()
                                .encode(arrival, arrival.getLine().equals("cut") ? WireFormat.JSON : WireFormat.AVRO)))
                .toList();
    }

    private static List<String> recorded(TestKafka kafka, String topic) {
        return kafka.read(topic).stream()
                .map(record -> line(new String(record.key(), UTF_8), record.value()))
                .toList();
    }

    private static Stream<byte[]> values(Path file) throws IOException {
        return Files.readAllLines(file).stream().map(UpgradeIT::value);
    }

    private static void produce(TestKafka kafka, List<String> lines) throws Exception {
        try (var producer = kafka.producer(Map.of(ProducerConfig.LINGER_MS_CONFIG, "0"))) {
            for (String line : lines) {
                producer.send(new ProducerRecord<>(
                                TestKafka.TOPICS.arrivals,
                                line.substring(0, line.lastIndexOf(' ')).getBytes(UTF_8),
                                value(line)))
                        .get();
            }
        }
    }

    private static Path unzip(Path zip, Path into) throws IOException {
        try (ZipInputStream in = new ZipInputStream(Files.newInputStream(zip))) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                Files.createDirectories(into.resolve(entry.getName()).getParent());
                Files.copy(in, into.resolve(entry.getName()));
            }
        }
        return into;
    }
}
