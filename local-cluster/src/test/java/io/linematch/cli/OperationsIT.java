package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.broker.Broker;
import io.linematch.broker.Ports;
import io.linematch.matcher.Policy;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's commands to deploy and upgrade, read from its pages, with only the addresses and placeholders filled in. */
class OperationsIT {
    @TempDir
    Path folder;

    private String broker;
    private String bucket;

    @Test
    @Tag("distribution")
    void deployThenUpgradeFromTheLastReleaseThenRescale() throws Exception {
        try (Broker kafka = new Broker(folder.resolve("kafka"), Ports.free(), Map.of());
                Distribution flink = new Distribution(folder, Map.of("taskmanager.numberOfTaskSlots", "8"))) {
            broker = kafka.address();
            bucket = "file://" + folder.resolve("bucket");
            flink.startSession();
            String released = flink.shell(commands("operations.md", "Deploy")
                    .replace(" --receipts-topic linematch.receipts --tick-every 5", "")
                    .replace(
                            "job/pipeline/target/linematch-job.jar",
                            jobJarOf("1.3.0").toString()));
            Flow flow = new Flow(broker, releasedTraffic(), 3);
            flow.during(() -> {
                flink.awaitCheckpoints(2);
                return true;
            });
            Await.until("the release to match some", () -> !flow.output().isEmpty());
            String upgraded = flow.during(() -> restart(flink, released, 8));
            flink.awaitCheckpoints(1);
            flow.during(() -> restart(flink, upgraded, 3));
            List<Assignment> expected = Traffic.expected(flow.sent).values().stream()
                    .flatMap(List::stream)
                    .toList();
            Set<String> steps = Upgraded.steps(expected);
            Await.until("the output", () -> Upgraded.steps(flow.output()).containsAll(steps));
            Upgraded.check(flow.output(), expected, flow.sent);
        }
    }

    @Test
    @Tag("services")
    void checkpointsAndSavepointsOnS3() throws Exception {
        int port = Ports.free();

        try (Broker kafka = new Broker(folder.resolve("kafka"), Ports.free(), Map.of());
                Distribution flink = new Distribution(
                        folder,
                        Map.of(
                                "taskmanager.numberOfTaskSlots",
                                "8",
                                "s3.endpoint",
                                "http://127.0.0.1:" + port,
                                "s3.path.style.access",
                                "true",
                                "s3.access-key",
                                "test",
                                "s3.secret-key",
                                "a long secret"))) {
            broker = kafka.address();
            bucket = "s3://bucket";
            Files.createDirectories(folder.resolve("s3/bucket"));
            ProcessBuilder minio = new ProcessBuilder(
                            "minio", "server", "--address", "127.0.0.1:" + port, "--certs-dir", "certs", "s3")
                    .directory(folder.toFile());
            minio.environment()
                    .putAll(Map.of(
                            "MINIO_ROOT_USER",
                            "test",
                            "MINIO_ROOT_PASSWORD",
                            "a long secret",
                            "MINIO_BROWSER",
                            "off",
                            "MINIO_UPDATE",
                            "off"));
            flink.start("s3", minio);
            Await.until("MinIO", () -> flink.log().stream().anyMatch(line -> line.contains("API: http")));
            Files.copy(
                    Path.of("target/flink-plugins/flink-s3-fs-presto.jar"),
                    Files.createDirectory(flink.home.resolve("plugins/s3")).resolve("presto.jar"));
            flink.startSession();
            String first = flink.shell(commands("operations.md", "Deploy"));
            Flow flow = new Flow(broker, Traffic.everyEvent(600, 400), 2);
            flow.during(() -> {
                flink.awaitCheckpoints(2);
                return true;
            });
            assertThat(flink.checkpoints().at("/latest/completed/external_path").asText())
                    .startsWith("s3://bucket/linematch/");
            flow.during(() -> restart(flink, first, 8));
            flow.checkOutput();
            assertThat(flink.checkpoints().at("/latest/restored/external_path").asText())
                    .startsWith("s3://bucket/savepoints/");
        }
    }

    /** No two servers are in one place, where the last release would break the tie in another way. */
    private static List<LineEvent> releasedTraffic() {
        List<LineEvent> events =
                Traffic.policies(EnumSet.complementOf(EnumSet.of(Policy.FARTHEST, Policy.SOONEST)), 900, 700);
        for (int i = 0; i < events.size(); i++) {
            if (events.get(i).getType().toString().equals("server")) {
                events.get(i).setPosition(events.get(i).getPosition() + i / 1e6);
            }
        }
        return events;
    }

    /** Takes what the last submission printed, and returns what this one does. */
    private String restart(Distribution flink, String submitted, int parallelism) throws Exception {
        String[] stopAndRun = commands("upgrading.md", "Upgrade and rescale").split("\n", 2);
        String stopped = flink.shell(stopAndRun[0].replace("JOB_ID", find("JobID (\\w{32})", submitted)));
        return flink.shell(stopAndRun[1]
                .replace("savepoint-...", find("Path: \\S+/(savepoint-\\S+)", stopped))
                .replace("--parallelism 8", "--parallelism " + parallelism));
    }

    /** Returns a section's first block, less the build, which has run. */
    private String commands(String page, String heading) throws IOException {
        return find("(?s)\n## " + heading + "\n.*?```sh\n(.*?)```", Files.readString(Path.of("../docs", page)))
                .replace("mvn package -DskipTests\n", "")
                .replace("kafka:9092", broker)
                .replace("s3://bucket", bucket);
    }

    private static String find(String pattern, String text) {
        Matcher match = Pattern.compile(pattern).matcher(text);
        assertThat(match.find()).as(text).isTrue();
        return match.group(1);
    }

    /** Returns the job's jar with a release's classes in place of today's. */
    private Path jobJarOf(String release) throws IOException {
        Path jar = folder.resolve("linematch-job-" + release + ".jar");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
            out.setLevel(0);
            copy(Distribution.JOB_JAR, false, out);
            for (String module : List.of("matcher", "schemas", "events", "pipeline")) {
                copy(Path.of("../compatibility", release, "linematch-" + module + "-" + release + ".jar"), true, out);
            }
        }
        return jar;
    }

    private static void copy(Path jar, boolean ours, ZipOutputStream out) throws IOException {
        try (ZipInputStream in = new ZipInputStream(Files.newInputStream(jar))) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                if (!entry.isDirectory() && entry.getName().startsWith("io/linematch/") == ours) {
                    out.putNextEntry(new ZipEntry(entry.getName()));
                    in.transferTo(out);
                }
            }
        }
    }
}
