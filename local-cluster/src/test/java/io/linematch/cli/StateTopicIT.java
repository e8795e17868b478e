package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.cli.engine.LocalFlink;
import io.linematch.client.PresentState;
import io.linematch.client.wire.TopicOptions;
import io.linematch.events.Rejections;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.WireFormat;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.configuration.CoreOptions;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Consumers that come late, and the commands that serve them. */
class StateTopicIT {
    @TempDir
    Path folder;

    private final List<LineEvent> sent = new ArrayList<>();

    @Test
    void aConsumerThatJoinsAfterTheBeginningIsGoneLearnsWhoIsWhere() throws Exception {
        List<LineEvent> traffic = Traffic.everyEvent(200, 120);
        try (TestKafka kafka = new TestKafka(folder, Map.of("log.cleaner.backoff.ms", "200"))) {
            Path savepoint;
            try (LocalFlink flink = kafka.start(kafka.jobOptions(), null)) {
                send(kafka, "quiet", Event.server("s", 1, 1), Event.request("call \"1\"", 3));
                send(kafka, traffic.subList(0, 1000));
                kafka.awaitOutputOf(sent);
                savepoint = flink.stopWithSavepoint(folder.resolve("savepoints"));
            }
            JobOptions job = kafka.jobOptionsWithState();
            try (LocalFlink flink =
                    kafka.start(kafka.configuration(savepoint).set(CoreOptions.DEFAULT_PARALLELISM, 3), job)) {
                flink.awaitRunning();
                Await.until(
                        "the lines that were open before",
                        () -> Traffic.present(job).equals(Traffic.present(sent)));
                assertThat(kafka.read(job.topics.state))
                        .extracting(record -> new String(record.key(), UTF_8))
                        .contains("{\"line\":\"quiet\",\"request\":\"call \\\"1\\\"\"}");

                // Within one checkpoint an id goes from region to region, and the line from one life to the next.
                send(
                        kafka,
                        "again",
                        Event.open(Settings.defaults().withRegions(List.of(5.0, 9.0))),
                        Event.request("x", 7),
                        Event.release("x"),
                        Event.request("x", 10),
                        Event.request("y", 7),
                        Event.close(),
                        Event.request("x", 1));
                send(kafka, traffic.subList(1000, 1400));
                Await.until("the state", () -> Traffic.present(job).equals(Traffic.present(sent)));
                kafka.awaitOutputOf(sent);
                assertThat(kafka.read(job.topics.assignments).stream()
                                .filter(record -> new String(record.key(), UTF_8).equals("again"))
                                .map(TestKafka::generation))
                        .hasSize(2)
                        .isSorted()
                        .doesNotHaveDuplicates();
                checkReportOfAWholeHistory(kafka);
                compact(kafka, job);
                kafka.expire(job.topics.assignments);
                kafka.expire(job.topics.arrivals);

                AssignmentView view = new AssignmentView();
                PresentState.read(job.kafka.clientProperties(), job.wire(), line -> true)
                        .values()
                        .forEach(view::seed);
                send(kafka, traffic.subList(1400, traffic.size()));
                Await.until("the state", () -> Traffic.present(job).equals(Traffic.present(sent)));
                AssignmentView whole = new AssignmentView();
                Traffic.expected(sent).values().forEach(region -> region.forEach(whole::accept));
                Await.until("the late consumer", () -> {
                    kafka.read(job.topics.assignments)
                            .forEach(record -> view.accept(
                                    Codec.assignments().decode(record.value()), TestKafka.generation(record)));
                    return sent.stream()
                            .map(LineEvent::getLine)
                            .distinct()
                            .allMatch(line -> view.matching(line).equals(whole.matching(line)));
                });
                checkCommands(kafka);
            }
        }
    }

    private void checkReportOfAWholeHistory(TestKafka kafka) throws Exception {
        send(
                kafka,
                "stale",
                Event.open(Settings.defaults().withPolicy(Policy.GREEDY)),
                Event.server("far", 0, 1),
                Event.request("x", 10),
                Event.server("near", 9, 1));
        kafka.awaitOutputOf(sent);
        Cli report = cli(kafka, "report", "--line", "stale", "--out", folder).expect(0);
        assertThat(report.out()).contains("10 against an optimum of 1:");
        assertThat(report.err()).isEmpty();
    }

    /** The cleaner takes only closed segments, and a segment closes when a record comes after its time. */
    private void compact(TestKafka kafka, JobOptions job) throws Exception {
        long first = firstOffsetOfARegion(kafka);
        try (Admin admin = kafka.admin()) {
            admin.incrementalAlterConfigs(Map.of(
                            new ConfigResource(ConfigResource.Type.TOPIC, job.topics.state),
                            Stream.of("segment.ms", "max.compaction.lag.ms")
                                    .map(name ->
                                            new AlterConfigOp(new ConfigEntry(name, "100"), AlterConfigOp.OpType.SET))
                                    .toList()))
                    .all()
                    .get();
        }
        Await.until("the compaction", () -> {
            send(kafka, "dispatch", Event.tick(0));
            return firstOffsetOfARegion(kafka) > first;
        });
        Await.until("the state", () -> Traffic.present(job).equals(Traffic.present(sent)));
    }

    private static long firstOffsetOfARegion(TestKafka kafka) {
        return kafka.read(TopicOptions.USUAL_STATE).stream()
                .filter(record -> new String(record.key(), UTF_8).equals("{\"line\":\"dispatch\",\"region\":0}"))
                .findFirst()
                .orElseThrow()
                .offset();
    }

    private void checkCommands(TestKafka kafka) throws Exception {
        assertThat(cli(kafka, "show", "--line", "quiet").expect(0).out())
                .contains("up to seq 1", "call \"1\" at 3 is on s, distance 2");
        assertThat(cli(kafka, "show", "--line", "again", "--request", "x", "--json")
                        .expect(0)
                        .out())
                .hasLineCount(1)
                .contains("\"server\":null");
        assertThat(cli(kafka, "show", "--line", "again", "--request", "y")
                        .expect(2)
                        .err())
                .contains("has no request 'y'");
        Cli report = cli(kafka, "report", "--line", "quiet", "--out", folder).expect(0);
        assertThat(report.out()).contains("Matched 1 request", "total 2,");
        assertThat(report.err()).contains("history is missing", "from the state topic");
        assertThat(cli(kafka, "report", "--line", "dispatch", "--state-topic", "none", "--out", folder)
                        .err())
                .contains("there is no state topic");
        assertThat(cli(kafka, "watch", "--rejected-topic", "typo").expect(2).err())
                .contains("has no topic typo;")
                .doesNotContain("assignments");
        assertThat(cli(kafka, "watch", "--stop-at-end", "--format", "bare")
                        .expect(2)
                        .err())
                .contains("could be read");
    }

    @Test
    void watchSaysWhenTheBrokerGoes() throws Exception {
        Path log = folder.resolve("watch.out");
        Process watch = null;
        try {
            // A setting gives it a broker of its own, which it may stop.
            try (TestKafka kafka = new TestKafka(folder, Map.of("num.partitions", "1"));
                    var producer = kafka.producer(Map.of())) {
                producer.send(new ProducerRecord<>(
                                TestKafka.TOPICS.rejected,
                                Codec.rejections()
                                        .encode(
                                                Rejections.of("malformed", "a sign of life", null, null, 0),
                                                WireFormat.JSON)))
                        .get();
                watch = Programs.java(Main.class, "watch", "--bootstrap-servers", kafka.address)
                        .redirectErrorStream(true)
                        .redirectOutput(log.toFile())
                        .start();
                Await.until("watch", () -> Files.readString(log).contains("a sign of life"));
            }
            Await.until("its note", () -> Files.readString(log).contains("does not answer"));
        } finally {
            if (watch != null) {
                watch.destroyForcibly().waitFor();
            }
        }
    }

    private static Cli cli(TestKafka kafka, Object... args) {
        return Cli.run(Stream.concat(Stream.of(args), Stream.of("--bootstrap-servers", kafka.address))
                .toArray());
    }

    private void send(TestKafka kafka, String line, Event... events) {
        send(
                kafka,
                Stream.of(events)
                        .map(event -> Translation.toRecord(line, event))
                        .toList());
    }

    private void send(TestKafka kafka, List<LineEvent> events) {
        sent.addAll(events);
        kafka.send(events);
    }
}
