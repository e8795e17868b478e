package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.client.Sender;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.TopicOptions;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills of `sync`, of the database and of a TaskManager while events flow, each of which asks for a receipt. */
@Tag("outside-tools")
class SyncFaultsIT {
    @TempDir
    Path folder;

    private final List<Process> syncs = new ArrayList<>();
    private final AtomicInteger sent = new AtomicInteger();
    private final AtomicInteger polls = new AtomicInteger();

    @Test
    void theTablesEndAsTheMatchingAndEveryEventHasOneReceipt() throws Exception {
        List<LineEvent> events = traffic();
        Map<String, List<Assignment>> expected = Traffic.expected(events);
        try (ProcessCluster cluster = new ProcessCluster(folder);
                TestDatabase sqlite = new TestDatabase("sqlite", folder);
                TestDatabase postgresql = new TestDatabase("postgresql", folder)) {
            List<TestDatabase> databases = List.of(sqlite, postgresql);
            cluster.startBroker();
            cluster.startJobManager();
            Process taskManager = cluster.startTaskManager();
            TestKafka.createTopics(cluster.plainAddress());
            cluster.grantDocumentedAcls();
            cluster.submit(List.of("--parallelism", "1"), List.of("--receipts-topic", TopicOptions.USUAL_RECEIPTS));
            JobOptions job = new JobOptions();
            job.kafka.bootstrapServers = cluster.plainAddress();
            for (TestDatabase database : databases) {
                database.execute(
                        "CREATE TABLE linematch_assignments (line TEXT, request TEXT, server TEXT, PRIMARY KEY (line, request), UNIQUE (line, server))");
                Cli.run(
                                "sync",
                                "--history",
                                "--stop-at-end",
                                "--jdbc",
                                database.url,
                                "--bootstrap-servers",
                                cluster.plainAddress())
                        .expect(0);
                startSync(database, cluster);
            }
            try (Sender sender = new Sender(job.kafka.clientProperties(), job.wire())) {
                Runnable flow = () -> {
                    for (int i = 0; i < 15 && sent.get() < events.size() - 1; i++) {
                        send(sender, events);
                    }
                };
                awaitProgress(databases, flow);
                List<Process> first = List.copyOf(syncs);
                for (TestDatabase database : databases) {
                    startSync(database, cluster);
                }
                Await.until("the second syncs to wait", () -> {
                    flow.run();
                    return Files.readString(folder.resolve("sync2")).contains("Another sync")
                            && Files.readString(folder.resolve("sync3")).contains("Another sync");
                });
                awaitProgress(databases, flow);
                first.forEach(Process::destroyForcibly);
                awaitProgress(databases, flow);
                postgresql.crash();
                awaitProgress(databases, flow);
                taskManager.destroyForcibly().waitFor();
                flow.run();
                cluster.startTaskManager();
                awaitProgress(databases, flow);
                awaitProgress(databases, flow);
                while (sent.get() < events.size()) {
                    send(sender, events);
                }
            }
            for (TestDatabase database : databases) {
                Await.until("the last change", () -> written(database) >= Traffic.count(expected));
                checkTables(database, expected);
            }
            assertThat(polls).hasValueGreaterThan(10);
            Await.until("the last receipt", () -> receipts(job).size() >= events.size());
            assertThat(receipts(job))
                    .isEqualTo(IntStream.range(0, events.size()).boxed().toList());
        } finally {
            syncs.forEach(sync -> sync.destroyForcibly().onExit().join());
        }
    }

    /** Two lines of twenty single places, one of them cut, on which a request comes and one goes in turn. */
    private static List<LineEvent> traffic() {
        Random random = new Random(1);
        Settings bounded = Settings.defaults().withPolicy(Policy.BOUNDED).withEpsilon(0.0);
        List<LineEvent> events = new ArrayList<>(List.of(
                Translation.toRecord("whole", Event.open(bounded)),
                Translation.toRecord("cut", Event.open(bounded.withRegions(List.of(50.0))))));
        for (int i = 0; i < 5000; i++) {
            for (String line : List.of("whole", "cut")) {
                events.add(Translation.toRecord(
                        line, i < 20 ? Event.server("s" + i, 5 * i, 1) : Event.request("r" + i, random.nextInt(100))));
                if (i >= 38) {
                    events.add(Translation.toRecord(line, Event.release("r" + (i - 18))));
                }
            }
        }
        return events;
    }

    private void send(Sender sender, List<LineEvent> events) {
        sender.send(events.get(sent.get()), null, "" + sent.getAndIncrement());
    }

    /** Meanwhile it polls as a reader would. The uncut line has room for all, so a request without a server is half a step. */
    private void awaitProgress(List<TestDatabase> databases, Runnable flow) throws Exception {
        for (TestDatabase database : databases) {
            long before = written(database);
            Await.until("more changes", () -> {
                flow.run();
                polls.incrementAndGet();
                assertThat(database.rows(
                                "SELECT request FROM linematch_assignments WHERE line = 'whole' AND server IS NULL"))
                        .isEmpty();
                return written(database) > before;
            });
        }
    }

    private static long written(TestDatabase database) throws SQLException {
        return Long.parseLong(
                database.rows("SELECT count(*) FROM linematch_history").get(0));
    }

    private static void checkTables(TestDatabase database, Map<String, List<Assignment>> expected) throws SQLException {
        Map<String, String> servers = new HashMap<>();
        for (List<Assignment> region : expected.values()) {
            Assignment first = region.get(0);
            assertThat(database.rows("SELECT seq, type, request, server FROM linematch_history WHERE line = '"
                                    + first.getLine() + "' AND region = " + first.getRegion() + " ORDER BY id")
                            .equals(region.stream()
                                    .map(change -> change.getSeq() + " " + change.getType() + " " + change.getRequest()
                                            + " " + change.getServer())
                                    .toList()))
                    .as("the history of " + first.getLine())
                    .isTrue();
            region.forEach(change -> servers.compute(
                    change.getLine() + " " + change.getRequest(),
                    (request, old) ->
                            change.getType() == AssignmentType.released ? null : request + " " + change.getServer()));
        }
        assertThat(database.rows("SELECT line, request, server FROM linematch_assignments"))
                .hasSize(36)
                .containsExactlyInAnyOrderElementsOf(servers.values());
    }

    private static List<Integer> receipts(JobOptions job) {
        List<Integer> numbers = new ArrayList<>();
        try (TopicReader reader = new TopicReader(job.kafka.clientProperties(), List.of(TopicOptions.USUAL_RECEIPTS))) {
            reader.readToEnd(record ->
                    numbers.add(Integer.valueOf(io.linematch.client.Headers.text(record, HeaderNames.RECEIPT))));
        }
        return numbers.stream().sorted().toList();
    }

    private void startSync(TestDatabase database, ProcessCluster cluster) throws IOException {
        syncs.add(Programs.java(
                        io.linematch.cli.Main.class,
                        "sync",
                        "--history",
                        "--jdbc",
                        database.url,
                        "--bootstrap-servers",
                        cluster.plainAddress())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("sync" + syncs.size()).toFile())
                .start());
    }
}
