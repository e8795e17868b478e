package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.linematch.client.wire.TopicOptions;
import io.linematch.pipeline.JobOptions;
import io.linematch.pipeline.LinematchJob;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MetricOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** What can be checked of deploy/ with no engine: its keys and values against Flink's, Kafka's and the job's own. */
class DeployTest {
    private final JsonNode compose = new YAMLMapper().readTree(new File("../deploy/compose.yaml"));
    private final JsonNode operator = new YAMLMapper()
            .readTree(new File("../deploy/flink-deployment.yaml"))
            .get("spec");

    DeployTest() throws IOException {}

    @Test
    void flinkKnowsEveryKeyAndCanReadItsValue() throws Exception {
        Map<String, ConfigOption<?>> known = new HashMap<>();
        for (Class<?> group : List.of(
                CheckpointingOptions.class,
                CoreOptions.class,
                JobManagerOptions.class,
                TaskManagerOptions.class,
                HighAvailabilityOptions.class,
                WebOptions.class)) {
            for (Field field : group.getFields()) {
                if (field.get(null) instanceof ConfigOption<?> option && !field.isAnnotationPresent(Deprecated.class)) {
                    known.put(option.key(), option);
                }
            }
        }

        JsonNode composed = new YAMLMapper()
                .readTree(compose.at("/x-flink/environment/FLINK_PROPERTIES").asText());
        for (JsonNode settings : List.of(composed, operator.get("flinkConfiguration"))) {
            Properties properties = new Properties();
            settings.properties()
                    .forEach(setting ->
                            properties.put(setting.getKey(), setting.getValue().asText()));
            // The reporter is a plug-in, and not on this class path.
            assertThat(properties.remove("metrics.reporter.prom." + MetricOptions.REPORTER_FACTORY_CLASS.key()))
                    .isNotNull();
            assertThat(properties.remove("metrics.reporter.prom.port")).isEqualTo("9249");
            Configuration config = ConfigurationUtils.createConfiguration(properties);
            assertThat(properties.stringPropertyNames())
                    .isNotEmpty()
                    .isSubsetOf(known.keySet())
                    .allMatch(key -> config.getOptional(known.get(key)).isPresent());
        }
    }

    @Test
    void kafkaKnowsEveryKey() {
        assertThat(compose.at("/services/kafka/environment").properties().stream()
                        .map(setting -> setting.getKey()
                                .substring("KAFKA_".length())
                                .replace('_', '.')
                                .toLowerCase(Locale.ROOT)))
                .isNotEmpty()
                .isSubsetOf(KafkaConfig.configDef().names());
    }

    @Test
    void theJobKnowsEveryOption() {
        for (JsonNode args : List.of(compose.at("/services/jobmanager/command"), operator.at("/job/args"))) {
            String[] words = args.valueStream().map(JsonNode::asText).toArray(String[]::new);
            assertThat(new CommandLine(new JobOptions()).parseArgs(words).matchedOptions())
                    .isNotEmpty();
        }
        assertThat(operator.at("/job/entryClass").asText()).isEqualTo(LinematchJob.class.getName());
    }

    /** A new volume takes its folder's owner, and Flink cannot write to one of root's. */
    @Test
    void theImageGivesFlinkTheFolderThatComposeMountsAndCheckpointsTo() throws IOException {
        String mount = compose.at("/x-flink/volumes/0").asText().split(":", -1)[1];
        assertThat(new YAMLMapper()
                        .readTree(compose.at("/x-flink/environment/FLINK_PROPERTIES")
                                .asText())
                        .get(CheckpointingOptions.CHECKPOINTS_DIRECTORY.key())
                        .asText())
                .startsWith("file://" + mount + "/");
        String user = "flink";
        Map<String, String> made = new HashMap<>();
        for (String line : Files.readAllLines(Path.of("../deploy/Dockerfile"))) {
            user = line.startsWith("USER ") ? line.substring("USER ".length()) : user;
            if (line.startsWith("RUN install -d -o flink ")) {
                made.put(line.substring(line.lastIndexOf(' ') + 1), user);
            }
        }
        assertThat(made).as("only root may make a folder there").containsEntry(mount, "root");
        assertThat(user).isNotEqualTo("root");
    }

    @Test
    void theJobUsesTheTopicsThatTheScriptCreates() throws Exception {
        ProcessBuilder script = new ProcessBuilder("sh", "../deploy/create-topics.sh", "kafka:9092");
        script.environment().put("KAFKA_TOPICS", "echo");
        assertThat(Await.output(script))
                .hasLineCount(6)
                .containsPattern("LogAppendTime .*--topic linematch.arrivals")
                .containsPattern("--topic linematch.orders .*cleanup.policy=delete")
                .containsPattern("--topic linematch.state .*cleanup.policy=compact")
                .containsPattern("segment.ms=3600000 .*delete.retention.ms=604800000 .*--topic linematch.state")
                .containsPattern("--topic linematch.arrivals .*cleanup.policy=delete");
        for (JsonNode args : List.of(compose.at("/services/jobmanager/command"), operator.at("/job/args"))) {
            assertThat(args.valueStream().map(JsonNode::asText))
                    .containsSequence("--state-topic", TopicOptions.USUAL_STATE)
                    .containsSequence("--orders-topic", TopicOptions.USUAL_ORDERS)
                    .containsSequence("--receipts-topic", TopicOptions.USUAL_RECEIPTS);
        }
    }

    @Test
    void theCommandKnowsEveryOptionOfTheConsoleAndOfSync() throws IOException {
        JsonNode console = new YAMLMapper().readTree(new File("../deploy/console-deployment.yaml"));
        for (JsonNode args : List.of(
                compose.at("/services/console/command"),
                compose.at("/services/sync/command"),
                console.at("/spec/template/spec/containers/0/args"))) {
            String[] words = args.valueStream().map(JsonNode::asText).toArray(String[]::new);
            assertThat(new CommandLine(Main.class).parseArgs(words).subcommand().matchedOptions())
                    .hasSizeGreaterThan(2);
        }
    }

    @Test
    void theImageHasTheFlinkThatTheJobIsBuiltWith() throws IOException {
        String version = org.apache.flink.runtime.util.EnvironmentInformation.getVersion();
        assertThat(Files.readString(Path.of("../deploy/Dockerfile")))
                .contains(
                        "FROM flink:" + version + "-java17",
                        operator.at("/job/jarURI").asText().replace("local://", ""));
        assertThat(version)
                .startsWith(operator.get("flinkVersion").asText().substring(1).replace('_', '.'));
    }

    @Test
    void theImageAndTheOperatorLogAlike() throws IOException {
        assertThat(Path.of("../deploy/log4j-console.properties"))
                .hasContent(operator.at("/logConfiguration/log4j-console.properties")
                        .asText());
        assertThat(Path.of("../deploy/Dockerfile"))
                .content()
                .contains("deploy/log4j-console.properties /opt/flink/conf/");
        assertThat(Path.of("../deploy/Dockerfile.dockerignore")).content().contains("!deploy/log4j-console.properties");
    }
}
