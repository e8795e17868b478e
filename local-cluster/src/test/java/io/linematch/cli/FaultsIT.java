package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.client.Sender;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.TopicOptions;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shaded jar on separate processes, with a fault of each kind while events flow. */
class FaultsIT {
    @TempDir
    Path folder;

    private final List<LineEvent> sent = new ArrayList<>();
    private final List<Assignment> seen = new ArrayList<>();
    private final Iterator<LineEvent> traffic = Traffic.everyEvent(1900, 1300).iterator();
    private TopicReader reader;
    private TopicReader earlyReader;
    private Sender sender;
    private JobOptions plain;
    private final AssignmentView earlyView = new AssignmentView();
    private final List<Assignment> seenEarly = new ArrayList<>();

    @Test
    void everyReaderSeesExactlyTheUndisturbedOutput() throws Exception {
        try (ProcessCluster cluster = new ProcessCluster(folder)) {
            Process broker = cluster.startBroker();
            Process jobManager = cluster.startJobManager();
            List<Process> taskManagers = List.of(cluster.startTaskManager(), cluster.startTaskManager());
            TestKafka.createTopics(cluster.plainAddress());
            cluster.grantDocumentedAcls();
            plain = new JobOptions();
            plain.kafka.bootstrapServers = cluster.plainAddress();
            plain.topics.state = TopicOptions.USUAL_STATE;
            Properties uncommitted = plain.kafka.clientProperties();
            uncommitted.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
            JobOptions client = new JobOptions();
            client.kafka.configFile = cluster.clientProperties;
            String job = cluster.submit("--parallelism", "3");
            try (TopicReader output =
                            new TopicReader(client.kafka.clientProperties(), List.of(client.topics.assignments));
                    TopicReader early = new TopicReader(uncommitted, List.of(client.topics.assignments));
                    Sender input = new Sender(plain.kafka.clientProperties(), plain.wire())) {
                earlyReader = early;
                reader = output;
                sender = input;
                disturb("nothing", () -> true);
                disturb("a TaskManager was killed", () -> {
                    taskManagers.get(0).destroyForcibly().waitFor();
                    return cluster.startTaskManager();
                });
                assertThat(cluster.page("/jobs/" + job + "/checkpoints")).contains("\"restored\":{");
                disturb("the broker was restarted", () -> {
                    broker.destroy();
                    broker.waitFor();
                    return cluster.startBroker();
                });
                String resumed = disturb("the JobManager was killed", () -> {
                    jobManager.destroyForcibly().waitFor();
                    cluster.startJobManager();
                    return cluster.submit("--parallelism", "3", "--fromSavepoint", cluster.retainedCheckpoint());
                });
                String rescaled = disturb(
                        "a rescale",
                        () -> cluster.submit(
                                "--parallelism", "2", "--fromSavepoint", cluster.stopWithSavepoint(resumed)));
                checkSecrets(cluster, rescaled);
                cluster.stopWithSavepoint(rescaled);
            }
            for (String flag : List.of("--format=avro", "--uncommitted")) {
                String watched = Cli.run("watch", "--stop-at-end", flag, "--kafka-config", cluster.clientProperties)
                        .expect(0)
                        .out();
                assertThat(Traffic.byRegion(Traffic.read(Files.writeString(folder.resolve("watched"), watched)))
                                .equals(Traffic.expected(sent)))
                        .as("watch " + flag)
                        .isTrue();
            }
        }
    }

    /** Keeps events flowing across a fault, and then waits for exactly the right output. */
    private <T> T disturb(String what, Callable<T> fault) throws Exception {
        int events = sent.isEmpty() ? 5600 : 2800;
        Callable<Boolean> flow = () -> {
            for (int i = 0; i < events; i++) {
                sent.add(traffic.next());
                sender.send(sent.get(sent.size() - 1), null);
                Thread.sleep(1);
            }
            return true;
        };
        var flowing = new FutureTask<>(flow);
        new Thread(flowing).start();
        Thread.sleep(1500);
        T result = fault.call();
        flowing.get();
        Map<String, List<Assignment>> expected = Traffic.expected(sent);
        int count = Traffic.count(expected);
        Codec<Assignment> codec = Codec.assignments();
        Await.until("the output after " + what, () -> {
            reader.poll(record -> seen.add(codec.decode(record.value())));
            return seen.size() >= count;
        });
        assertThat(Traffic.byRegion(seen).equals(expected))
                .as("the output after " + what)
                .isTrue();
        earlyReader.readToEnd(record ->
                seenEarly.addAll(earlyView.accept(codec.decode(record.value()), TestKafka.generation(record))));
        assertThat(Traffic.byRegion(seenEarly).equals(expected))
                .as("the uncommitted output, less repeats, after " + what)
                .isTrue();
        Set<String> present = Traffic.present(sent);
        Await.until(
                "the state topic after " + what, () -> Traffic.present(plain).equals(present));
        return result;
    }

    private void checkSecrets(ProcessCluster cluster, String job) throws IOException {
        for (String path : List.of(
                "/jobmanager/config",
                "/jobmanager/environment",
                "/jobs/" + job,
                "/jobs/" + job + "/config",
                "/jobs/" + job + "/plan",
                "/jobs/" + job + "/exceptions")) {
            assertThat(cluster.page(path)).as(path).isNotEmpty().doesNotContain(ProcessCluster.SECRET);
        }
        StringBuilder logs = new StringBuilder();
        try (Stream<Path> files = Files.list(cluster.logs)) {
            for (Path log : files.toList()) {
                logs.append(Files.readString(log));
            }
        }
        assertThat(logs.indexOf("sasl.jaas.config = [hidden]")).isPositive();
        assertThat(logs.indexOf(ProcessCluster.SECRET)).isNegative();
        Path wrong = Files.writeString(
                folder.resolve("wrong.properties"),
                Files.readString(cluster.clientProperties).replace("\"job\"", "\"nobody\""));
        assertThat(Cli.run("watch", "--kafka-config", wrong).expect(2).err())
                .contains("Authentication failed")
                .doesNotContain(ProcessCluster.SECRET);
    }
}
