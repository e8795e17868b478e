package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's example fleet, with its faulty trackers, on the shaded jar in separate processes. */
@Tag("outside-tools")
class LiveFeedIT {
    private static final Path EXAMPLE = Path.of("../docs/examples/python").toAbsolutePath();
    private static final String ROUTE = EXAMPLE.resolve("route.geojson").toString();

    @TempDir
    Path folder;

    @Test
    void everyCallIsReachedThroughAKilledTaskManagerAndTheDayCanBeSimulatedAgain() throws Exception {
        try (ProcessCluster cluster = new ProcessCluster(folder)) {
            cluster.startBroker();
            cluster.startJobManager();
            Process taskManager = cluster.startTaskManager();
            String kafka = cluster.plainAddress();
            TestKafka.createTopics(kafka);
            cluster.grantDocumentedAclsBut("`linematch.arrivals` | WRITE");
            List<String> options = List.of("--route", ROUTE, "--output-format", "json", "--tick-every", "1");
            String refused = cluster.submit(List.of("--parallelism", "1"), options);
            Await.until(
                    "the job without its right to fail",
                    () -> cluster.page("/jobs/" + refused + "/status").contains("FAILED"));
            assertThat(cluster.page("/jobs/" + refused + "/exceptions"))
                    .contains("needs the right to Write to the topic linematch.arrivals");
            cluster.grantDocumentedAcls();
            String job = cluster.submit(List.of("--parallelism", "1"), options);
            Await.until(
                    "a checkpoint",
                    () -> cluster.page("/jobs/" + job + "/checkpoints").contains("\"COMPLETED\""));

            Path log = folder.resolve("fleet.out");
            Process fleet = new ProcessBuilder(
                            Programs.PYTHON, EXAMPLE.resolve("fleet.py").toString(), kafka)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                Await.until("the first calls", () -> Files.readAllLines(log).size() >= 3 || !fleet.isAlive());
                assertThat(Cli.run("show", "--bootstrap-servers", kafka)
                                .expect(0)
                                .out())
                        .containsPattern("crew crew-2 at [\\d.]+ (up|down): .*last heard of at ")
                        .contains("under soonest", "  call call-");
                taskManager.destroyForcibly().waitFor();
                cluster.startTaskManager();
                Await.until("the fleet's last call", () -> !fleet.isAlive());
            } finally {
                fleet.destroyForcibly().waitFor();
            }
            assertThat(log).content().contains("All 12 calls were reached");
            assertThat(cluster.page("/jobs/" + job + "/checkpoints")).contains("\"restored\":{");
            Await.until(
                    "the last release",
                    () -> watch(kafka)
                                    .out()
                                    .lines()
                                    .filter(line -> line.contains("\"released\""))
                                    .count()
                            == 12);
            checkRecord(kafka, number("in ([\\d.]+) s on average", Files.readString(log)) / 60);
            assertThat(logsOf(cluster)).containsPattern("WARN.*example.*crew-\\d");
        }
    }

    private void checkRecord(String kafka, double real) throws Exception {
        Path arrivals = Files.writeString(
                folder.resolve("arrivals.jsonl"), watch(kafka, "--arrivals").out());
        assertThat(arrivals).content().contains("\"decline\"", "\"tick\"", "\"receivedAt\"");
        Path out = folder.resolve("out");
        Cli.run("run", "--engine", "direct", "--route", ROUTE, arrivals, "--out", out)
                .expect(0);
        String expected = withoutGeneration(Files.readString(out.resolve("orders.jsonl")));
        Await.until(
                "the last order",
                () -> watch(kafka, "--orders").out().lines().count()
                        >= expected.lines().count());
        Cli orders = watch(kafka, "--orders");
        assertThat(orders.err()).as("rejections").isEmpty();
        // The job goes on ticking, so it may have written more since the recording.
        assertThat(withoutGeneration(orders.out())).startsWith(expected).contains("\"stand_by\"", "\"latitude\":52.");
        assertThat(watch(kafka).out()).isEqualTo(Files.readString(out.resolve("events.jsonl")));

        assertThat(number(
                        "Response: mean ([\\d.]+)",
                        Cli.run("report", "--bootstrap-servers", kafka, "--route", ROUTE, "--within", 20, "--out", out)
                                .expect(0)
                                .out()))
                .isCloseTo(real, within(0.11));
        assertThat(out.resolve("report.html")).content().contains("crew-1", "crew-2", "crew-3", "as recorded");
        String simulated = Cli.run("simulate", "--route", ROUTE, arrivals, "--out", out)
                .expect(0)
                .out();
        assertThat(simulated).contains("12 calls for 3 crews", " 0 calls never reached");
        assertThat(number("Observed: mean ([\\d.]+)", simulated)).isCloseTo(real, within(0.11));
    }

    private static double number(String pattern, String text) {
        return Double.parseDouble(Pattern.compile(pattern)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(text))
                .group(1));
    }

    private static String withoutGeneration(String orders) {
        return orders.replaceAll("\"generation\":\\d+", "");
    }

    private static Cli watch(String kafka, Object... flags) {
        return Cli.run(Stream.concat(
                                Stream.of("watch", "--stop-at-end", "--bootstrap-servers", kafka), Stream.of(flags))
                        .toArray())
                .expect(0);
    }

    private static String logsOf(ProcessCluster cluster) throws IOException {
        StringBuilder warnings = new StringBuilder();
        try (Stream<Path> files = Files.list(cluster.logs)) {
            for (Path file : files.toList()) {
                Files.readAllLines(file).stream()
                        .filter(line -> line.contains("WARN"))
                        .forEach(line -> warnings.append(line).append('\n'));
            }
        }
        return warnings.toString();
    }
}
