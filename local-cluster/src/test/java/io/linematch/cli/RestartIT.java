package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.cli.engine.LocalFlink;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.LineEvent;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ordinary restarts, and other jobs' starts, lose nothing and raise no alarm. */
class RestartIT {
    @TempDir
    Path folder;

    private final List<LineEvent> events = Traffic.everyPolicy(400, 200);

    @Test
    void aRestartUnderTrafficCountsNoRefusedCommit() throws Exception {
        try (TestKafka kafka = new TestKafka(folder)) {
            Flow flow = new Flow(kafka.address, events, 2);
            Path savepoint;
            try (LocalFlink flink = kafka.start(kafka.jobOptionsWithState(), null)) {
                flink.awaitRunning();
                savepoint = flow.during(() -> flink.stopWithSavepoint(folder.resolve("savepoints")));
            }
            // The second start finds the savepoint's transactional ids in use for other transactions.
            for (int start = 0; start < 2; start++) {
                Dashboard dashboard = new Dashboard();
                try (LocalFlink flink =
                        kafka.start(dashboard.on(kafka.configuration(savepoint)), kafka.jobOptionsWithState())) {
                    flink.awaitRunning();
                    if (start == 0) {
                        flow.during(() -> true);
                        flow.checkOutput();
                    }
                    assertThat(dashboard.sum("refusedCommits")).isZero();
                }
            }
        }
    }

    @Test
    void aJobLeavesAloneTheTransactionsOfOneWhoseNameStartsWithItsOwn() throws Exception {
        try (TestKafka kafka = new TestKafka(folder);
                Admin admin = kafka.admin()) {
            JobOptions other = kafka.jobOptions();
            other.name = "linematch-assignments-statewide";
            kafka.send(events);
            try (LocalFlink first = kafka.start(
                    kafka.configuration(null).set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMinutes(4)),
                    other)) {
                Await.until("an open transaction", () -> !open(admin).isEmpty());
                List<String> before = open(admin);
                try (LocalFlink second = kafka.start(kafka.jobOptions(), null)) {
                    second.awaitRunning();
                    assertThat(open(admin)).containsAll(before);
                }
                first.checkRuns();
            }
        }
    }

    private static List<String> open(Admin admin) throws Exception {
        return admin.listTransactions().all().get().stream()
                .filter(each -> each.state() == org.apache.kafka.clients.admin.TransactionState.ONGOING)
                .map(TransactionListing::transactionalId)
                .toList();
    }

    @Test
    void atLeastOnceRepeatsItselfAfterACrashAndLosesNothing() throws Exception {
        try (TestKafka kafka = new TestKafka(folder)) {
            JobOptions options = kafka.jobOptions();
            options.atLeastOnce = true;
            Flow flow = new Flow(kafka.address, events, 2);
            String savepoint;
            try (LocalFlink flink = kafka.start(options, null)) {
                flink.awaitRunning();
                savepoint = flow.during(() -> flink.takeSavepoint(folder.resolve("savepoints")));
                kafka.awaitOutputOf(flow.sent);
            }
            Map<String, List<Assignment>> expected = Traffic.expected(events);
            try (LocalFlink flink = flow.during(() -> kafka.start(options, savepoint))) {
                flink.awaitRunning();
                Await.until("the output less its repeats", () -> {
                    AssignmentView view = new AssignmentView();
                    return Traffic.byRegion(kafka.assignments().stream()
                                    .flatMap(change -> view.accept(change).stream())
                                    .toList())
                            .equals(expected);
                });
            }
            assertThat(kafka.assignments()).hasSizeGreaterThan(Traffic.count(expected));
        }
    }
}
