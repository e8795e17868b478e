package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.broker.Ports;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.cli.engine.SavedStates;
import io.linematch.cli.kafka.Sender;
import io.linematch.cli.kafka.TopicReader;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.LineEvent;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka times out a transaction that the job's state counts as written, and the manual's recovery is followed. */
class LongOutageIT {
    private static final int BEFORE = 700;
    private static final int LOST = 1400;
    private static final int AFTER = 2100;

    @TempDir
    Path folder;

    private final List<LineEvent> arrivals = Traffic.everyPolicy(300, 200);
    private final int outputBefore = outputOf(BEFORE);
    private final int outputThroughLost = outputOf(LOST);
    private final int wholeOutput = outputOf(AFTER);

    @Test
    void theLossShowsAsAGapAndAnOlderSavepointFillsIt() throws Exception {
        try (TestKafka kafka = new TestKafka(folder)) {
            String older;
            send(kafka, 0, BEFORE);
            try (LocalFlink flink = start(configuration(), kafka.jobOptions())) {
                Await.until("the first output", () -> kafka.assignments().size() == outputBefore);
                older = flink.stopWithSavepoint(folder.resolve("savepoints")).toString();
            }

            send(kafka, BEFORE, LOST);
            String uncommitted = dieBeforeTheCommit(kafka, older);
            awaitTimeout(kafka);

            send(kafka, LOST, AFTER);
            int beyondTheGap = wholeOutput - outputThroughLost;
            try (LocalFlink flink = start(from(uncommitted), kafka.jobOptions())) {
                Await.until("later output", () -> kafka.assignments().size() >= outputBefore + beyondTheGap);
                flink.stopWithSavepoint(folder.resolve("savepoints"));
            }
            assertThat(consume(kafka).skipped).isEqualTo(beyondTheGap);

            try (LocalFlink flink = start(from(older), kafka.jobOptions())) {
                flink.awaitRunning();
                Await.until("the lost output", () -> consume(kafka).applied.size() >= wholeOutput);
            }
            assertThat(Traffic.byRegion(consume(kafka).applied)).isEqualTo(Traffic.expected(arrivals));
        }
    }

    /** A savepoint of a running job commits nothing, so it is like a checkpoint whose commit never came. */
    private String dieBeforeTheCommit(TestKafka kafka, String savepoint) throws Exception {
        int port = Ports.free();
        Configuration config = from(savepoint)
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMinutes(5))
                .set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, Duration.ofMinutes(5))
                .set(RestOptions.BIND_PORT, "" + port)
                .set(RestOptions.ADDRESS, "127.0.0.1")
                .set(RestOptions.PORT, port);
        JobOptions options = kafka.jobOptions();
        options.kafka.overrides.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "10000");
        Properties dirty = kafka.jobOptions().kafka.clientProperties();
        dirty.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
        try (LocalFlink flink = start(config, options);
                RestClusterClient<String> client = new RestClusterClient<>(config, "local");
                TopicReader reader = new TopicReader(dirty, List.of(TestKafka.TOPICS.assignments))) {
            flink.awaitRunning();
            JobID job = client.listJobs().get().iterator().next().getJobId();
            Callable<String> save = () -> client.triggerSavepoint(
                            job, SavedStates.address(folder.resolve("savepoints")), SavepointFormatType.CANONICAL)
                    .get();
            AtomicInteger written = new AtomicInteger();
            Await.until("the uncommitted output", () -> {
                // The job holds events back until a barrier comes.
                save.call();
                reader.poll(record -> written.incrementAndGet());
                return written.get() == outputThroughLost;
            });
            return save.call();
        }
    }

    private static void awaitTimeout(TestKafka kafka) throws Exception {
        try (Admin admin = Admin.create(kafka.jobOptions().kafka.clientProperties())) {
            Await.until(
                    "the transactions' timeout",
                    () -> admin.listTransactions().all().get().stream()
                            .noneMatch(transaction -> transaction.state() == TransactionState.ONGOING));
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

    private void send(TestKafka kafka, int from, int to) throws Exception {
        JobOptions options = kafka.jobOptions();
        try (Sender sender = new Sender(options.kafka.clientProperties(), options.wire())) {
            for (LineEvent arrival : arrivals.subList(from, to)) {
                sender.send(arrival, null);
            }
        }
    }

    private Configuration configuration() throws Exception {
        return new SavedStates(folder.resolve("state")).configuration().set(CoreOptions.DEFAULT_PARALLELISM, 2);
    }

    private Configuration from(String savepoint) throws Exception {
        return configuration().set(StateRecoveryOptions.SAVEPOINT_PATH, savepoint);
    }

    private LocalFlink start(Configuration config, JobOptions options) throws Exception {
        LocalFlink flink = new LocalFlink(config, folder);
        flink.submit(options);
        return flink;
    }
}
