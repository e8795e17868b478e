package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linematch.broker.Ports;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.cli.engine.SavedStates;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Rejection;
import io.linematch.schemas.WireFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bad records between good ones, on a running job that may not restart. */
class BadTrafficIT {
    @TempDir
    Path folder;

    private KafkaProducer<byte[], byte[]> producer;

    private void send(int partition, String key, byte[] value) throws Exception {
        producer.send(new ProducerRecord<>(
                        TestKafka.TOPICS.arrivals, partition, key == null ? null : key.getBytes(UTF_8), value))
                .get();
    }

    private static byte[] event(String type, String line, String id, Object position) {
        return "{\"type\":\"%s\",\"line\":\"%s\",\"id\":\"%s\",\"position\":%s}"
                .formatted(type, line, id, position)
                .getBytes(UTF_8);
    }

    private static List<Map.Entry<String, byte[]>> badRecords() {
        byte[] avro = Codec.lineEvents().encode(Translation.toRecord("a", Event.request("x", 1)), WireFormat.AVRO);
        LineEvent unknown = Translation.toRecord("a", Event.request("x", 1));
        unknown.setType("arrive");
        return List.of(
                Map.entry("malformed", "plain text".getBytes(UTF_8)),
                Map.entry("malformed", Arrays.copyOf(avro, 15)),
                Map.entry("malformed", Arrays.copyOf(avro, avro.length - 1)),
                Map.entry("invalid_field", Codec.lineEvents().encode(unknown, WireFormat.AVRO)),
                Map.entry(
                        "malformed",
                        ByteBuffer.allocate(16)
                                .put(avro, 0, 11)
                                .put(HexFormat.of().parseHex("feffffff0f"))
                                .array()),
                Map.entry("malformed", "{\"a\":".repeat(20_000).getBytes(UTF_8)),
                new java.util.AbstractMap.SimpleEntry<>("empty_record", null),
                Map.entry("empty_record", new byte[0]),
                Map.entry("limit_exceeded", event("request", "a", "x".repeat(1_040_000), 1)),
                Map.entry("limit_exceeded", event("request", "a", "x".repeat(2000), 1)),
                Map.entry("unknown_schema", new byte[] {0, 0, 0, 0, 1, 2}),
                Map.entry("missing_field", event("request", "a", "x", null)),
                Map.entry("invalid_field", event("request", "a", "x", "NaN")),
                Map.entry("invalid_field", event("request", "a", "\\ud800", 1)),
                Map.entry("out_of_range", event("request", "a", "x", "1e12")),
                Map.entry("conflict", event("request", "a", "r0", 99)));
    }

    @Test
    void eachGivesOneRejectionAndHarmsNothing() throws Exception {
        int port = Ports.free();
        Configuration config = new SavedStates(folder.resolve("state"))
                .configuration()
                .set(RestartStrategyOptions.RESTART_STRATEGY, "none")
                .set(CoreOptions.DEFAULT_PARALLELISM, 2)
                .set(RestOptions.BIND_PORT, "" + port);
        config.setString("metrics.reporter.names.factory.class", PrometheusNames.class.getName());
        try (TestKafka kafka = new TestKafka(folder);
                LocalFlink flink = new LocalFlink(config, folder);
                var plain = kafka.producer(Map.of())) {
            flink.submit(kafka.jobOptions());
            flink.awaitRunning();
            producer = plain;
            List<Map.Entry<String, byte[]>> bad = badRecords();
            for (int i = 0; i <= bad.size(); i++) {
                send(0, "a", event("server", "a", "s" + i, 10 * i));
            }
            sendAborted(kafka);
            for (int i = 0; i < bad.size(); i++) {
                send(0, "a", event("request", "a", "r" + i, 10 * i + 1));
                send(0, "a", bad.get(i).getValue());
            }
            send(0, null, event("request", "a", "r" + bad.size(), 10 * bad.size() + 1));
            // The metrics of responses appear with the first one.
            for (String fields : List.of(
                    "'type':'open','policy':'soonest','speed':60",
                    "'type':'server','id':'van','position':0,'time':0",
                    "'type':'request','id':'call','position':0,'time':0",
                    "'type':'pin','id':'call','time':60000")) {
                send(
                        0,
                        "fleet",
                        ("{'line':'fleet'," + fields + "}").replace('\'', '"').getBytes(UTF_8));
            }
            // Partitions 2 and 3 stay idle.
            for (int i = 0; i < 10; i++) {
                send(i % 2, "split", event("server", "split", "s" + i, i));
                send(1 - i % 2, "split", event("request", "split", "r" + i, i));
            }

            Await.until(
                    "the output",
                    () -> matching(kafka, "a").size() == bad.size() + 1
                            && matching(kafka, "split").size() == 10
                            && kafka.read(TestKafka.TOPICS.rejected).size() >= bad.size());
            assertThat(matching(kafka, "a"))
                    .allSatisfy((request, server) -> assertThat(server).isEqualTo(request.replace('r', 's')));
            assertThat(matching(kafka, "split").values()).doesNotHaveDuplicates();
            assertThat(kafka.read(TestKafka.TOPICS.rejected).stream()
                            .map(record -> Codec.rejections().decode(record.value()))
                            .sorted(Comparator.comparing(Rejection::getOffset)))
                    .allMatch(rejection -> rejection.getPartition() == 0
                            && String.valueOf(rejection.getPayload()).length() < 1400)
                    .extracting(Rejection::getCode)
                    .isEqualTo(bad.stream().map(Map.Entry::getKey).toList());
            checkMetrics("http://127.0.0.1:" + port + "/jobs/");
            assertThat(Cli.run("report", "--bootstrap-servers", kafka.address, "--line", "a", "--out", folder)
                            .expect(0)
                            .out())
                    .contains("Matched 17 requests and 17 servers");
        }
    }

    private static void sendAborted(TestKafka kafka) throws Exception {
        try (var aborting = kafka.producer(Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, "aborted"))) {
            aborting.initTransactions();
            aborting.beginTransaction();
            aborting.send(new ProducerRecord<>(
                            TestKafka.TOPICS.arrivals, 0, "a".getBytes(UTF_8), event("request", "a", "ghost", 0)))
                    .get();
            aborting.abortTransaction();
        }
    }

    private static Map<String, String> matching(TestKafka kafka, String line) {
        AssignmentView view = new AssignmentView();
        kafka.assignments().forEach(view::accept);
        return view.matching(line);
    }

    private static void checkMetrics(String jobs) throws Exception {
        Map<String, Double> sums = new HashMap<>();
        Await.until("the metrics", () -> {
            sums.clear();
            sums.putAll(metrics(jobs));
            // The dashboard fetches in the background, so one pass may see some tasks' metrics and not others'.
            return sums.containsKey("linematch.wrongKeys")
                    && sums.containsKey("linematch.priority.0.totalResponseSeconds")
                    && sums.getOrDefault("linematch.type.request.events", 0.0) == 28;
        });
        assertThat(sums)
                .containsEntry("linematch.code.malformed.rejections", 5.0)
                .containsEntry("linematch.wrongKeys", 1.0)
                .containsEntry("linematch.waiting", 0.0)
                .containsEntry("linematch.priority.0.totalResponseSeconds", 60.0)
                .containsKeys("linematch.moves", "linematch.cacheBytes", "linematch.eventNanos_p99");
        assertThat(sums.get("linematch.partitionChanges")).isPositive();
        assertThat(sums.get("linematch.cost"))
                .isGreaterThanOrEqualTo(15)
                .isGreaterThanOrEqualTo(sums.get("linematch.optimum"));

        assertThat(Pattern.compile("(flink_\\w+)")
                        .matcher(Files.readString(Path.of("../deploy/prometheus/alerts.yml")))
                        .results()
                        .map(found -> found.group(1)))
                .as("the metrics that the alert rules use")
                .isNotEmpty()
                .isSubsetOf(PrometheusNames.REPORTED);
    }

    private static Map<String, Double> metrics(String jobs) throws IOException {
        ObjectMapper json = new ObjectMapper();
        String job = jobs + json.readTree(Await.page(jobs)).at("/jobs/0/id").asText();
        Map<String, Double> sums = new HashMap<>();
        for (JsonNode vertex : json.readTree(Await.page(job)).get("vertices")) {
            String address = job + "/vertices/" + vertex.get("id").asText() + "/subtasks/metrics";
            for (String name : json.readTree(Await.page(address)).findValuesAsText("id")) {
                if (name.contains(".linematch.")) {
                    sums.merge(
                            name.substring(name.indexOf("linematch.")),
                            json.readTree(Await.page(address + "?get=" + name))
                                    .at("/0/sum")
                                    .asDouble(),
                            Double::sum);
                }
            }
        }
        return sums;
    }
}
