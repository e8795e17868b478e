package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.pipeline.JobOptions;
import io.linematch.pipeline.LinematchJob;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.ArrivalType;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.Codec;
import io.linematch.schemas.WireFormat;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import picocli.CommandLine;

/** Programs that are run with a release's jars on their class path, so they use nothing that 1.0 lacks. */
public final class ReleasedPrograms {
    private ReleasedPrograms() {}

    /** Takes {@code job KAFKA FOLDER}, or {@code client KAFKA}. */
    public static void main(String[] args) throws Exception {
        if (args[0].equals("job")) {
            runJob(args[1], args[2]);
        } else {
            runClient(args[1]);
        }
    }

    /** Reloading every line for every batch makes the job slow, so its unaligned checkpoints hold records in flight. */
    private static void runJob(String kafka, String folder) throws Exception {
        Configuration config = new Configuration()
                .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file://" + folder)
                .set(CheckpointingOptions.ENABLE_UNALIGNED, true)
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(200))
                .set(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS, 1000);
        // LocalFlink would do this, but it needs classes that the releases lack.
        List.of(
                        RestOptions.BIND_ADDRESS,
                        JobManagerOptions.BIND_HOST,
                        TaskManagerOptions.BIND_HOST,
                        TaskManagerOptions.HOST)
                .forEach(host -> config.set(host, "127.0.0.1"));
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.createLocalEnvironment(2, config.set(RestOptions.BIND_PORT, "0"));
        LinematchJob.build(
                env,
                CommandLine.populateCommand(new JobOptions(), "--bootstrap-servers", kafka, "--cache-size", "1kb"));
        env.execute();
    }

    /** Sends a request, and prints the line's matching once it has that request's step. */
    private static void runClient(String kafka) {
        if (!Codec.class.getResource("Codec.class").toString().contains("/compatibility/")) {
            throw new IllegalStateException("these are not released jars");
        }
        Map<String, Object> config = Map.of("bootstrap.servers", kafka);
        try (var producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
            Arrival request = new Arrival(
                    ArrivalType.request,
                    "dispatch",
                    "from a release",
                    5.0,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null);
            var unused = producer.send(new ProducerRecord<>(
                    "linematch.arrivals",
                    "dispatch".getBytes(UTF_8),
                    Codec.arrivals().encode(request, WireFormat.AVRO)));
        }
        Map<String, Object> reading = Map.of(
                "bootstrap.servers",
                kafka,
                "group.id",
                "old",
                "auto.offset.reset",
                "earliest",
                "isolation.level",
                "read_committed");
        AssignmentView view = new AssignmentView();
        try (var consumer = new KafkaConsumer<>(reading, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.subscribe(List.of("linematch.assignments"));
            for (boolean done = false; !done; ) {
                for (var record : consumer.poll(Duration.ofSeconds(1))) {
                    done |= view.accept(Codec.assignments().decode(record.value())).stream()
                            .anyMatch(event -> "from a release".equals(event.getRequest()));
                }
            }
        }
        System.out.println(new TreeMap<>(view.matching("dispatch")));
    }
}
