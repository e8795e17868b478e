package io.linematch.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.streaming.api.environment.CheckpointConfig;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinematchJobTest {
    @Test
    void everyOperatorHasAUidAndKryoIsOff() {
        Configuration cluster =
                new Configuration().set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofSeconds(7));
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(cluster);
        LinematchJob.build(env, new JobOptions());
        StreamGraph graph = env.getStreamGraph();
        assertThat(graph.getStreamNodes())
                .extracting(StreamNode::getTransformationUID)
                .doesNotContainNull()
                .contains("arrivals", "lines", "regions", "assignments", "region-assignments", "rejections");
        assertThat(env.getConfig().getSerializerConfig().hasGenericTypesDisabled())
                .isTrue();
        assertThat(env.getConfiguration().get(StateBackendOptions.STATE_BACKEND))
                .isEqualTo("rocksdb");
        assertThat(env.getConfiguration().get(CheckpointingOptions.INCREMENTAL_CHECKPOINTS))
                .isTrue();
        assertThat(graph.getCheckpointConfig().getCheckpointInterval())
                .as("the cluster's own setting stands")
                .isEqualTo(7000);
    }

    @ParameterizedTest
    @CsvSource({"true,, 1, 100", "false,, 1, 1", "true, 500, 500, 500", "true, 0, 0, 0"})
    void theMatchingOperatorsTakeOverAShortBufferTimeoutOnlyIfTheirSinksAreChained(
            boolean chaining, Long given, long source, long matching) {
        Configuration cluster = new Configuration().set(PipelineOptions.OPERATOR_CHAINING, chaining);
        if (given != null) {
            cluster.set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(given));
        }
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(cluster);
        LinematchJob.build(env, new JobOptions());
        assertThat(env.getStreamGraph().getStreamNodes())
                .extracting(StreamNode::getTransformationUID, StreamNode::getBufferTimeout)
                .contains(tuple("arrivals", source), tuple("lines", matching), tuple("regions", matching));
    }

    @ParameterizedTest
    @CsvSource({
        "--t=11, from 1 to 10",
        "--policy=best, use one of",
        "--output-format=CONFLUENT, needs --schema-registry",
        "--idle-timeout=60, needs a unit",
        "--skip-record=7, such as 3:1207",
        "--min-saving=-1, minSaving is -1",
        "--dedupe-window=0, dedupe window is 0",
        "--kafka=transaction.timeout.ms=2000, output could be lost",
        "--kafka-config=absent, cannot be read"
    })
    void senselessOptionsFailBeforeTheJobStarts(String option, String cause) {
        assertThatThrownBy(() -> LinematchJob.main(new String[] {option})).hasMessageContaining(cause);
    }

    private static CheckpointConfig checkpoints(Configuration cluster, String transactionMillis) {
        JobOptions options = new JobOptions();
        if (transactionMillis != null) {
            options.kafka.overrides.put("transaction.timeout.ms", transactionMillis);
        }
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(cluster);
        LinematchJob.build(env, options);
        return env.getStreamGraph().getCheckpointConfig();
    }

    @ParameterizedTest
    @CsvSource({",, 600000", "20000,, 20000", ", 3, 600000"})
    void checkpointsFailTheJobBeforeATransactionCanTimeOut(String transactionMillis, Integer tolerated, long timeout) {
        Configuration cluster = new Configuration();
        if (tolerated != null) {
            cluster.set(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER, tolerated);
        }
        CheckpointConfig config = checkpoints(cluster, transactionMillis);
        assertThat((config.getTolerableCheckpointFailureNumber() + 3)
                        * (config.getCheckpointTimeout() + config.getCheckpointInterval()))
                .as("with a savepoint between the checkpoints")
                .isBetween(timeout / 2, timeout);
    }

    @Test
    void aTimeoutThatLeavesNoRoomForASavepointStillStarts() {
        assertThat(checkpoints(
                                new Configuration()
                                        .set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofSeconds(269)),
                                null)
                        .getCheckpointTimeout())
                .isEqualTo(269_000);
    }

    @Test
    void theRegistryInheritsTheSaslPasswordAndItsSettingsStayOutOfKafkas() {
        JobOptions options = new JobOptions();
        options.kafka.overrides.putAll(Map.of(
                "schema.registry.url",
                "http://schema_registry:8081",
                "auto.register.schemas",
                "false",
                "basic.auth.credentials.source",
                "SASL_INHERIT",
                "sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"job\" password=\"a b\";"));
        options.check();
        assertThat(options.kafka.registry().settings())
                .containsEntry("basic.auth.user.info", "job:a b")
                .containsEntry("auto.register.schemas", "false");
        assertThat(options.kafka.clientProperties()).containsOnlyKeys("bootstrap.servers", "sasl.jaas.config");
    }

    @Test
    void timeoutsThatCouldLoseOutputAreRefused() {
        assertThatThrownBy(() -> checkpoints(
                        new Configuration().set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofSeconds(20)),
                        "20000"))
                .hasMessageContainingAll(
                        "execution.checkpointing.timeout 20 s",
                        "open for 41 s",
                        "transaction.timeout.ms is 20000",
                        "--kafka transaction.timeout.ms=46555");
    }
}
