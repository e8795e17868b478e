package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.broker.Ports;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked in a path with a space, as a user runs it. */
class PackageIT {
    @TempDir
    static Path folder;

    private static Path launcher;

    @BeforeAll
    static void unpack() throws Exception {
        String name = "linematch-" + System.getProperty("linematch.version");
        Path home = Files.createDirectories(folder.resolve("with space"));
        Await.output(new ProcessBuilder("tar", "-xzf", "target/" + name + ".tar.gz", "-C", home.toString()));
        launcher = home.resolve(name).resolve("bin/linematch");
        assertThat(home.resolve(name).resolve("linematch-job.jar")).exists();
    }

    private static ProcessBuilder linematch(String... args) {
        ProcessBuilder program = new ProcessBuilder(launcher.toString())
                .directory(folder.resolve("with space").toFile());
        program.command().addAll(List.of(args));
        if (!args[0].equals("--version")) {
            // None runs long enough for the optimising compiler to pay.
            program.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        }
        return program;
    }

    @Test
    void theDemoPrintsItsOutcomeAndKeepsTheLogsOffTheTerminal() throws Exception {
        assertThat(Await.output(linematch("demo")))
                .contains("through Kafka and Flink", "Response:", "Gained:", "report.html")
                .hasLineCount(17);
        assertThat(Files.readString(folder.resolve("with space/linematch-demo/linematch.log")))
                .contains("EmbeddedRocksDBStateBackend");
        assertThat(Await.output(linematch("--version"))).contains(System.getProperty("linematch.version"));
    }

    @Test
    void upCarriesOnAfterAStopAndAfterACrash() throws Exception {
        String kafkaPort = "" + Ports.free();
        String dashboardPort = "" + Ports.free();
        String kafka = "127.0.0.1:" + kafkaPort;
        List<LineEvent> arrivals = Traffic.everyPolicy(120, 90);
        Path log = folder.resolve("up.out");
        for (int third = 1; third <= 3; third++) {
            Process up = linematch("up", "--kafka-port", kafkaPort, "--dashboard-port", dashboardPort)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            try {
                Await.until("up", () -> Files.readString(log).contains("Ready") || !up.isAlive());
                assertThat(Await.page("http://127.0.0.1:" + dashboardPort))
                        .as(Files.readString(log))
                        .contains("Flink");
                assertThat(Cli.run("up", "--kafka-port", kafkaPort, "--data", folder.resolve("other"))
                                .expect(2)
                                .err())
                        .contains("is in use", "--kafka-port");
                int end = arrivals.size() * third / 3;
                Cli.run(
                                "send",
                                Traffic.write(folder.resolve("part"), arrivals.subList(end - arrivals.size() / 3, end)),
                                "--bootstrap-servers",
                                kafka)
                        .expect(0);
                Map<String, List<Assignment>> expected = Traffic.expected(arrivals.subList(0, end));
                Await.until("the output", () -> watch(kafka).equals(expected));
                if (third != 2) {
                    up.destroy();
                    assertThat(up.waitFor()).as(Files.readString(log)).isZero();
                }
            } finally {
                up.destroyForcibly().waitFor();
            }
            if (third == 2) {
                checkMovedAfterTheCrash(kafkaPort, dashboardPort);
            }
        }
    }

    private static void checkMovedAfterTheCrash(String kafkaPort, String dashboardPort) throws IOException {
        Path data = folder.resolve("with space/linematch-data");
        Path moved = Files.move(data, folder.resolve("moved"));
        Process refused = linematch(
                        "up", "--data", moved.toString(), "--kafka-port", kafkaPort, "--dashboard-port", dashboardPort)
                .redirectErrorStream(true)
                .start();
        try {
            assertThat(refused.inputReader(UTF_8).readLine()).contains("was moved from " + data, "move it back");
        } finally {
            refused.destroyForcibly().onExit().join();
        }
        Files.move(moved, data);
    }

    private static Map<String, List<Assignment>> watch(String kafka) throws IOException {
        return Traffic.byRegion(Traffic.read(Files.writeString(
                folder.resolve("watched"),
                Cli.run("watch", "--stop-at-end", "--bootstrap-servers", kafka)
                        .expect(0)
                        .out())));
    }
}
