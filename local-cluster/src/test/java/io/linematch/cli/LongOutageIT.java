package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linematch.cli.engine.LocalFlink;
import io.linematch.client.TopicReader;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.pipeline.JobOptions;
import io.linematch.pipeline.read.SourceSettings;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.LineEvent;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What time does to Kafka while a job is down: transactions abort, producers are forgotten, and input expires. */
class LongOutageIT {
    private static final int BEFORE = 700;
    private static final int LOST = 1400;
    private static final int AFTER = 2400;

    @TempDir
    Path folder;

    private final List<LineEvent> arrivals = Traffic.everyPolicy(300, 200);
    private final int outputBefore = outputOf(BEFORE);
    private final int outputThroughLost = outputOf(LOST);
    private final int wholeOutput = outputOf(AFTER);

    /** Kafka aborts a transaction that the job's state counts as written, and the manual's recovery is followed. */
    @Test
    void theLossShowsAsAGapAndAnOlderSavepointFillsIt() throws Exception {
        try (TestKafka kafka = new TestKafka(folder)) {
            Path older = runUntilStopped(kafka, kafka.jobOptions());
            kafka.send(arrivals.subList(BEFORE, LOST));
            String uncommitted = dieBeforeTheCommit(kafka, older, outputThroughLost);
            try (Admin admin = kafka.admin()) {
                // Like a timeout, this aborts the transaction and fences its producer.
                admin.fenceProducers(admin.listTransactions().all().get().stream()
                                .map(TransactionListing::transactionalId)
                                .toList())
                        .all()
                        .get();
            }
            kafka.send(arrivals.subList(LOST, AFTER));
            int beyondTheGap = wholeOutput - outputThroughLost;
            try (LocalFlink flink = kafka.start(kafka.jobOptions(), uncommitted)) {
                Await.until("later output", () -> kafka.assignments().size() >= outputBefore + beyondTheGap);

                flink.stopWithSavepoint(folder.resolve("savepoints"));
            }
            assertThat(consume(kafka).skipped).isEqualTo(beyondTheGap);
            try (LocalFlink flink = kafka.start(kafka.jobOptions(), older)) {
                flink.awaitRunning();
                Await.until("the lost output", () -> consume(kafka).applied.size() >= wholeOutput);
            }
            assertThat(Traffic.byRegion(consume(kafka).applied)).isEqualTo(Traffic.expected(arrivals));
        }
    }

    @Test
    void aSavepointWithPendingCommitsRestoresOnceTheBrokerHasForgottenItsProducers() throws Exception {
        try (TestKafka kafka = new TestKafka(
                        folder,
                        Map.of(
                                "transactional.id.expiration.ms",
                                "8000",
                                "transaction.remove.expired.transaction.cleanup.interval.ms",
                                "500"));
                Admin admin = kafka.admin()) {
            kafka.send(arrivals.subList(0, BEFORE));
            String underTraffic = dieBeforeTheCommit(kafka, null, outputBefore);
            try (LocalFlink flink = kafka.start(kafka.jobOptions(), underTraffic)) {
                flink.awaitRunning();
                kafka.awaitOutputOf(arrivals.subList(0, BEFORE));
            }
            Await.until(
                    "the broker to forget",
                    () -> admin.listTransactions().all().get().isEmpty());
            kafka.send(arrivals.subList(BEFORE, AFTER));
            Dashboard dashboard = new Dashboard();
            try (LocalFlink flink = kafka.start(dashboard.on(kafka.configuration(underTraffic)), kafka.jobOptions())) {
                flink.awaitRunning();
                kafka.awaitOutputOf(arrivals);
                assertThat(dashboard.sum("refusedCommits"))
                        .as("Kafka cannot say what became of them")
                        .isPositive();
            }
            assertThat(Traffic.byRegion(kafka.assignments())).isEqualTo(Traffic.expected(arrivals));
        }
    }

    @Test
    void inputThatHasExpiredStopsTheJobUntilItsLossIsAccepted() throws Exception {
        try (TestKafka kafka = new TestKafka(folder)) {
            JobOptions options = kafka.jobOptions();
            options.startFrom = SourceSettings.Start.COMMITTED;
            Path savepoint = runUntilStopped(kafka, options);
            kafka.send(List.of(Translation.toRecord("late", Event.request("lost", 1))));
            ConsumerRecord<byte[], byte[]> lost = kafka.read(TestKafka.TOPICS.arrivals).stream()
                    .filter(record -> record.key().length == "late".length())
                    .findFirst()
                    .orElseThrow();
            kafka.expire(TestKafka.TOPICS.arrivals);
            kafka.send(List.of(Translation.toRecord("late", Event.request("kept", 1))));
            options.startFrom = SourceSettings.Start.LATEST;
            try (LocalFlink flink = kafka.start(options, savepoint)) {
                assertThatThrownBy(() -> flink.runUntil(new CompletableFuture<>()))
                        .hasMessageContainingAll(
                                "partition " + lost.partition() + " no longer has offsets " + lost.offset() + " to "
                                        + lost.offset(),
                                "--accept-lost-input");
            }
            options.acceptLostInput = true;
            try (LocalFlink flink = kafka.start(options, savepoint)) {
                flink.awaitRunning();
                Await.until(
                        "what is left",
                        () -> kafka.assignments().stream().anyMatch(event -> "kept".equals(event.getRequest())));
            }
        }
    }

    private Path runUntilStopped(TestKafka kafka, JobOptions options) throws Exception {
        kafka.send(arrivals.subList(0, BEFORE));
        try (LocalFlink flink = kafka.start(options, null)) {
            kafka.awaitOutputOf(arrivals.subList(0, BEFORE));
            return flink.stopWithSavepoint(folder.resolve("savepoints"));
        }
    }

    /** A savepoint of a running job commits nothing, so it is like a checkpoint whose commit never came. */
    private String dieBeforeTheCommit(TestKafka kafka, Path savepoint, int output) throws Exception {
        Configuration config =
                kafka.configuration(savepoint).set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMinutes(5));
        Properties dirty = kafka.jobOptions().kafka.clientProperties();
        dirty.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
        try (LocalFlink flink = kafka.start(config, kafka.jobOptions());
                TopicReader reader = new TopicReader(dirty, List.of(TestKafka.TOPICS.assignments))) {
            flink.awaitRunning();
            AtomicInteger written = new AtomicInteger();
            Await.until("the uncommitted output", () -> {
                reader.poll(record -> written.incrementAndGet());
                return written.get() == output;
            });
            return flink.takeSavepoint(folder.resolve("savepoints"));
        }
    }

    private record Consumed(List<Assignment> applied, int skipped) {}

    private static Consumed consume(TestKafka kafka) {
        AssignmentView view = new AssignmentView();
        List<Assignment> applied = new ArrayList<>();
        int skipped = 0;
        for (Assignment event : kafka.assignments()) {
            try {
                applied.addAll(view.accept(event));
            } catch (AssignmentView.GapException e) {
                skipped++;
            }
        }
        return new Consumed(applied, skipped);
    }

    private int outputOf(int events) {
        return Traffic.count(Traffic.expected(arrivals.subList(0, events)));
    }
}
