package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.cli.engine.LocalFlink;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Codec;
import io.linematch.schemas.WireFormat;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The manual's recipes for other languages, as they stand in docs/examples, against a running job. */
class RecipesIT {
    private static final Path EXAMPLES = Path.of("../docs/examples");

    @TempDir
    Path folder;

    @Test
    @Tag("outside-tools")
    void kcatAndPythonInJson() throws Exception {
        try (TestKafka kafka = new TestKafka(folder);
                LocalFlink flink = start(kafka, WireFormat.JSON)) {
            flink.awaitRunning();
            assertThat(Await.output(new ProcessBuilder(
                            "sh", EXAMPLES.resolve("kcat/round-trip.sh").toString(), kafka.address)))
                    .contains("linematch.generation=1", "\"request\":\"call\",\"server\":\"crew\"");
            assertThat(python(kafka.address)).contains("call assigned crew 2.5");
            assertThat(kafka.read(TestKafka.TOPICS.arrivals))
                    .hasSize(4)
                    .allMatch(
                            record -> record.partition()
                                    == Utils.toPositive(Utils.murmur2(record.key())) % TestKafka.PARTITIONS,
                            "where Java would put it");
        }
    }

    @Test
    @Tag("outside-tools")
    void pythonInAvro() throws Exception {
        assertThat(EXAMPLES.resolve("python/round_trip.py"))
                .content()
                .contains(HexFormat.of()
                        .formatHex(
                                Codec.lineEvents()
                                        .encode(
                                                Translation.toRecord("a", Event.assign("call", "crew")),
                                                WireFormat.AVRO),
                                2,
                                10));
        try (TestKafka kafka = new TestKafka(folder);
                LocalFlink flink = start(kafka, WireFormat.AVRO)) {
            flink.awaitRunning();
            assertThat(python(kafka.address, "../schemas/src/main/avro")).contains("call assigned crew 2.5");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"JSON", "BARE"})
    void flinkSql(WireFormat format) throws Exception {
        try (TestKafka kafka = new TestKafka(folder);
                LocalFlink flink = start(kafka, format)) {
            flink.awaitRunning();
            TableEnvironment sql = TableEnvironment.create(
                    LocalFlink.onLoopback(new Configuration().set(CoreOptions.DEFAULT_PARALLELISM, 1)));
            for (String statement : Files.readString(EXAMPLES.resolve("flink-sql/tables.sql"))
                    .replace("127.0.0.1:9092", kafka.address)
                    .strip()
                    .split(";", 0)) {
                sql.executeSql(statement);
            }
            // The rows of one statement have no order.
            sql.executeSql("INSERT INTO arrivals VALUES ('server', 'sql', 'crew', 12, 1)")
                    .await();
            sql.executeSql("INSERT INTO arrivals VALUES ('request', 'sql', 'call', 9.5, CAST(NULL AS INT))")
                    .await();
            if (format == WireFormat.JSON) {
                assertThat(first(sql, "SELECT `type`, request, server, distance FROM assignments"))
                        .isEqualTo("+I[assigned, call, crew, 2.5]");
                assertThat(first(sql, "SELECT request, server, pinned FROM present WHERE request IS NOT NULL"))
                        .isEqualTo("+I[call, crew, false]");
            } else {
                sql.executeSql(
                        "CREATE TABLE bare (`type` STRING NOT NULL, line STRING NOT NULL, region INT NOT NULL, seq BIGINT NOT NULL, step BIGINT NOT NULL, `last` BOOLEAN NOT NULL, request STRING, server STRING) WITH ('connector' = 'kafka', 'topic' = 'linematch.assignments', 'scan.startup.mode' = 'earliest-offset', 'format' = 'avro', 'properties.bootstrap.servers' = '"
                                + kafka.address + "')");
                assertThat(first(sql, "SELECT `type`, request FROM bare"))
                        .as("why the manual advises against it")
                        .isEqualTo("+I[, call]");
            }
        }
    }

    @Test
    void theOperatorRunsInAJobOfItsOwn() throws Exception {
        ProcessBuilder example = Programs.java(OnLoopback.class);
        assertThat(Await.output(example)).contains("call gets crew", "rejected: id 'call' is already a request");
    }

    /** Runs the example as {@code flink run} would, but on a cluster that listens on loopback only. */
    public static final class OnLoopback extends StreamExecutionEnvironment {
        public static void main(String[] args) throws Exception {
            StreamExecutionEnvironment env = createLocalEnvironment(
                    2, LocalFlink.onLoopback(new Configuration().set(PipelineOptions.GENERIC_TYPES, false)));
            initializeContextEnvironment(given -> env);
            examples.Operator.main(args);
        }
    }

    private static String first(TableEnvironment sql, String query) throws Exception {
        try (CloseableIterator<Row> rows = sql.executeSql(query).collect()) {
            return rows.next().toString();
        }
    }

    private static String python(String... args) throws Exception {
        ProcessBuilder program = new ProcessBuilder(
                Programs.PYTHON, EXAMPLES.resolve("python/round_trip.py").toString());
        program.command().addAll(List.of(args));
        return Await.output(program);
    }

    private LocalFlink start(TestKafka kafka, WireFormat format) throws Exception {
        JobOptions options = kafka.jobOptionsWithState();
        options.outputFormat = format;
        return kafka.start(options, null);
    }
}
