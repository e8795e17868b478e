package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.broker.Ports;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs that users put beside the job: Compose, Flink's SQL client and Kafka Connect. */
@Tag("services")
class OtherToolsIT {
    @TempDir
    Path folder;

    @Test
    void composeAcceptsItsFile() throws Exception {
        assertThat(Await.output(new ProcessBuilder(
                                "docker-compose", "--file", "../deploy/compose.yaml", "config", "--services"))
                        .lines())
                .containsExactlyInAnyOrder(
                        "kafka", "topics", "jobmanager", "taskmanager", "console", "postgres", "sync", "prometheus");
    }

    @Test
    void theSqlClientFeedsTheJobAndReadsItsOutputAndSoDoesConnect() throws Exception {
        try (TestKafka kafka = new TestKafka(folder);
                Distribution flink = new Distribution(folder, Map.of("taskmanager.numberOfTaskSlots", "3"))) {
            // The SQL client needs this jar, which conda-forge's distribution leaves out.
            Files.copy(
                    Path.of("target/flink-plugins/flink-sql-gateway.jar"),
                    flink.home.resolve("opt/flink-sql-gateway-2.2.0.jar"),
                    StandardCopyOption.REPLACE_EXISTING);
            flink.startSession();
            flink.shell("flink run --detached " + Distribution.JOB_JAR
                    + " --output-format json --state-topic linematch.state --bootstrap-servers " + kafka.address);
            Path tables = Files.writeString(
                    folder.resolve("tables.sql"),
                    Files.readString(Path.of("../docs/examples/flink-sql/tables.sql"))
                            .replace("127.0.0.1:9092", kafka.address));
            String client = "sql-client.sh --jar "
                    + Path.of("target/flink-plugins/flink-sql-connector-kafka.jar")
                            .toAbsolutePath() + " --history " + folder.resolve("history") + " --init " + tables
                    + " --file ";
            flink.shell(
                    client
                            + Files.writeString(
                                    folder.resolve("send.sql"),
                                    "INSERT INTO arrivals VALUES ('server', 'sql', 'crew', 12, 1), ('request', 'sql', 'call', 9.5, CAST(NULL AS INT));\n"));
            Await.until("the assignment", () -> !kafka.assignments().isEmpty());
            assertThat(flink.shell(client + Files.writeString(folder.resolve("read.sql"), """
      SET 'sql-client.execution.result-mode' = 'tableau';
      SELECT request, server, distance FROM assignments /*+ OPTIONS('scan.bounded.mode' = 'latest-offset') */;
      """)))
                    .containsPattern("call \\| +crew \\| +2.5");

            Path copied = folder.resolve("copied.txt");
            Path worker = Files.writeString(folder.resolve("worker.properties"), """
      bootstrap.servers=%s
      listeners=http://127.0.0.1:%d
      offset.storage.file.filename=%s
      plugin.discovery=service_load
      key.converter=org.apache.kafka.connect.storage.StringConverter
      value.converter=org.apache.kafka.connect.json.JsonConverter
      value.converter.schemas.enable=false
      consumer.isolation.level=read_committed
      offset.flush.interval.ms=500
      """.formatted(
                            kafka.address, Ports.free(), folder.resolve("offsets")));
            Path sink = Files.writeString(
                    folder.resolve("sink.properties"),
                    "name=copy\nconnector.class=FileStreamSink\ntopics=linematch.assignments\nfile=" + copied);
            flink.start(
                    "connect",
                    Programs.java(
                            System.getProperty("java.class.path"),
                            "org.apache.kafka.connect.cli.ConnectStandalone",
                            worker.toString(),
                            sink.toString()));
            Await.until(
                    "Connect's file",
                    () -> Files.exists(copied) && Files.readString(copied).endsWith("\n"));
            assertThat(copied).content().contains("request=call", "server=crew", "distance=2.5");
        }
    }
}
