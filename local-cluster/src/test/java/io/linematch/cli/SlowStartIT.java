package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.WireFormat;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Flink takes no checkpoint while a task is starting, and the other tasks write all the same. */
class SlowStartIT {
    @TempDir
    Path folder;

    @Test
    void noOutputIsLostWhileOneSinkCannotStart() throws Exception {
        java.util.concurrent.atomic.AtomicBoolean healed = new java.util.concurrent.atomic.AtomicBoolean();
        HttpServer registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.createContext("/", exchange -> {
            boolean fails = exchange.getRequestURI().getPath().contains("state") && !healed.get();
            exchange.sendResponseHeaders(fails ? 500 : 200, 0);
            exchange.getResponseBody().write((fails ? "{}" : "{\"id\":1}").getBytes(UTF_8));
            exchange.close();
        });
        registry.start();
        try (TestKafka kafka = new TestKafka(
                        folder, Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "200"));
                Admin admin = kafka.admin()) {
            JobOptions job = kafka.jobOptionsWithState();
            job.outputFormat = WireFormat.CONFLUENT;
            job.kafka.schemaRegistry =
                    "http://127.0.0.1:" + registry.getAddress().getPort();
            job.kafka.overrides.put("transaction.timeout.ms", "15000");
            kafka.send(Stream.of(Event.server("s", 0, 3), Event.request("a", 1), Event.request("b", 2))
                    .map(event -> Translation.toRecord("A1", event))
                    .toList());
            try (LocalFlink flink = kafka.start(
                    kafka.configuration(null).set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay"), job)) {
                // Kafka's timeout ends the first transaction, unless the job has failed before that.
                Await.until(
                        "the first transaction's end",
                        () -> admin.listTransactions().all().get().stream()
                                .anyMatch(each ->
                                        each.state() == org.apache.kafka.clients.admin.TransactionState.ONGOING));
                Await.until(
                        "its abort",
                        () -> admin.listTransactions().all().get().stream()
                                .noneMatch(each ->
                                        each.state() == org.apache.kafka.clients.admin.TransactionState.ONGOING));
                healed.set(true);
                Await.until(
                        "the output",
                        () -> kafka.read(TestKafka.TOPICS.assignments).size() == 2);
                kafka.send(List.of(Translation.toRecord("A1", Event.request("c", 3))));
                Await.until(
                        "the third answer",
                        () -> kafka.read(TestKafka.TOPICS.assignments).size() == 3);
                Codec<Assignment> bare = Codec.assignments();
                bare.expectBareAvro(Assignment.getClassSchema());
                assertThat(kafka.read(TestKafka.TOPICS.assignments))
                        .extracting(record -> bare.decode(Arrays.copyOfRange(record.value(), 5, record.value().length))
                                .getSeq())
                        .containsExactly(1L, 2L, 3L);
                flink.stopWithSavepoint(folder.resolve("savepoints"));
            }
        } finally {
            registry.stop(0);
        }
    }
}
