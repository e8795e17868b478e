package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.linematch.broker.Ports;
import java.io.File;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The alerts and the dashboard, on a real Prometheus that scrapes the job. */
@Tag("services")
class MonitoringIT {
    private static final Path RULES = Path.of("../deploy/prometheus").toAbsolutePath();

    @TempDir
    Path folder;

    private final String prometheus = "127.0.0.1:" + Ports.free();

    @Test
    void everyRuleHasATestThatPasses() throws Exception {
        assertThat(Await.output(new ProcessBuilder(
                        "promtool",
                        "test",
                        "rules",
                        RULES.resolve("alerts-test.yml").toString())))
                .contains("SUCCESS");
        assertThat(new YAMLMapper()
                        .readTree(RULES.resolve("alerts-test.yml").toFile())
                        .findValuesAsText("alertname"))
                .hasSameElementsAs(new YAMLMapper()
                        .readTree(RULES.resolve("alerts.yml").toFile())
                        .findValuesAsText("alert"));
        assertThat(Await.output(new ProcessBuilder(
                        "promtool",
                        "check",
                        "config",
                        RULES.resolve("prometheus.yml").toString())))
                .contains("SUCCESS");
    }

    @Test
    void everyQueryHasAnAnswerAndAnAlertFires() throws Exception {
        assertThat(Distribution.isIsolated())
                .as("Flink's reporter binds every interface, so this needs a network namespace")
                .isTrue();
        try (TestKafka kafka = new TestKafka(folder);
                KafkaProducer<byte[], byte[]> producer = kafka.producer(Map.of())) {
            Deployment deployment = Deployment.read("compose.yaml", folder, kafka.address);
            try (Distribution flink = new Distribution(folder, deployment.settings())) {
                deployment.start(flink);
                Path config =
                        Files.writeString(folder.resolve("prometheus.yml"), """
       global: {scrape_interval: 1s, evaluation_interval: 1s}
       rule_files: ["%s"]
       scrape_configs: [{job_name: linematch, static_configs: [{targets: ["127.0.0.1:9249", "127.0.0.1:9250"]}]}]
       """.formatted(RULES.resolve("alerts.yml")));
                flink.start(
                        "prometheus",
                        new ProcessBuilder(
                                "prometheus",
                                "--config.file=" + config,
                                "--storage.tsdb.path=" + folder.resolve("series"),
                                "--web.listen-address=" + prometheus));
                kafka.send(Traffic.everyEvent(100, 70));
                kafka.send(Traffic.fleet("fleet", 20));
                producer.send(new ProducerRecord<>(TestKafka.TOPICS.arrivals, "no event".getBytes(UTF_8)))
                        .get();

                List<String> queries = new ArrayList<>(new ObjectMapper()
                        .readTree(new File("../deploy/grafana-dashboard.json"))
                        .findValuesAsText("expr"));
                assertThat(queries).hasSizeGreaterThan(5);
                Pattern.compile("flink_\\w+(\\{[^}]*})?")
                        .matcher(Files.readString(RULES.resolve("alerts.yml")))
                        .results()
                        .forEach(metric -> queries.add(metric.group()));
                for (String query : queries) {
                    Await.until(query, () -> hasAnswer(query));
                }

                String firing = "ALERTS{alertname='LinematchWrongKeys',alertstate='firing'}";
                assertThat(hasAnswer(firing)).isFalse();
                producer.send(new ProducerRecord<>(
                                TestKafka.TOPICS.arrivals,
                                "{\"type\":\"request\",\"line\":\"unkeyed\",\"id\":\"a\",\"position\":1}"
                                        .getBytes(UTF_8)))
                        .get();
                Await.until("the alert", () -> hasAnswer(firing));
            }
        }
    }

    private boolean hasAnswer(String query) throws IOException {
        return !new ObjectMapper()
                .readTree(Await.page("http://" + prometheus + "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8)))
                .at("/data/result")
                .isEmpty();
    }
}
