package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.broker.Broker;
import io.linematch.broker.Ports;
import io.linematch.broker.Topics;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.cli.engine.SavedStates;
import io.linematch.client.Sender;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.TopicOptions;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** A broker with the job's topics, all empty: embedded, or from Testcontainers under {@code mvn verify -Pcontainers}. */
final class TestKafka implements AutoCloseable {
    static final int PARTITIONS = 4;
    static final TopicOptions TOPICS = new TopicOptions();

    /** A broker takes seconds to start, so the tests of one process take turns on this one. */
    private static Broker shared;

    final String address;
    private final Runnable stop;
    private final Path folder;

    TestKafka(Path folder) throws Exception {
        this(folder, Map.of());
    }

    /** A broker with settings of its own is always embedded. */
    TestKafka(Path folder, Map<String, String> settings) throws Exception {
        this.folder = folder;
        if (settings.isEmpty() && "container".equals(System.getProperty("linematch.test.broker"))) {
            if (!DockerClientFactory.instance().isDockerAvailable()) {
                throw new IllegalStateException(
                        "-Pcontainers needs a running Docker engine; start one, or leave the profile out to use the embedded broker");
            }
            KafkaContainer container = new KafkaContainer("apache/kafka:4.2.0");
            container.start();
            address = container.getBootstrapServers();
            stop = container::stop;
        } else if (settings.isEmpty()) {
            address = emptied().address();
            stop = () -> {};
        } else {
            Broker broker = new Broker(folder.resolve("kafka"), Ports.free(), settings);
            address = broker.address();
            stop = broker::close;
        }
        createTopics(address);
    }

    static void createTopics(String address) throws Exception {
        Topics.createStamped(address, PARTITIONS, TOPICS.arrivals);
        Topics.create(
                address,
                PARTITIONS,
                List.of(TOPICS.assignments, TOPICS.rejected, TopicOptions.USUAL_ORDERS, TopicOptions.USUAL_RECEIPTS));
        Topics.createCompacted(address, PARTITIONS, TopicOptions.USUAL_STATE);
    }

    private static Broker emptied() throws Exception {
        if (shared == null) {
            shared = new Broker(Files.createTempDirectory(Path.of("target"), "kafka"), Ports.free(), Map.of());
            return shared;
        }
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", shared.address()))) {
            // A job that was killed has left transactions open.
            admin.fenceProducers(admin.listTransactions().all().get().stream()
                            .filter(each -> each.state() == org.apache.kafka.clients.admin.TransactionState.ONGOING)
                            .map(TransactionListing::transactionalId)
                            .toList())
                    .all()
                    .get();
            admin.deleteTopics(admin.listTopics().names().get()).all().get();
        }
        return shared;
    }

    JobOptions jobOptions() {
        JobOptions options = new JobOptions();
        options.kafka.bootstrapServers = address;
        return options;
    }

    JobOptions jobOptionsWithState() {
        JobOptions options = jobOptions();
        options.topics.state = TopicOptions.USUAL_STATE;
        return options;
    }

    /** Returns the options of the job in `up`. */
    JobOptions jobOptionsWithAll() {
        JobOptions options = jobOptions();
        options.topics.nameAll();
        options.stateServers = true;
        options.tickEvery = 1;
        return options;
    }

    /** Returns settings for a job at parallelism 2 that may not restart, from a savepoint or from nothing. */
    Configuration configuration(Object savepoint) {
        Configuration config = new Configuration()
                .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, SavedStates.address(folder.resolve("checkpoints")))
                .set(RestartStrategyOptions.RESTART_STRATEGY, "none")
                .set(CoreOptions.DEFAULT_PARALLELISM, 2);
        return savepoint == null ? config : config.set(StateRecoveryOptions.SAVEPOINT_PATH, savepoint.toString());
    }

    LocalFlink start(JobOptions options, Object savepoint) throws Exception {
        return start(configuration(savepoint), options);
    }

    LocalFlink start(Configuration config, JobOptions options) throws Exception {
        LocalFlink flink = new LocalFlink(config, folder);
        flink.submit(options);
        return flink;
    }

    void send(List<LineEvent> events) {
        JobOptions options = jobOptions();
        try (Sender sender = new Sender(options.kafka.clientProperties(), options.wire())) {
            events.forEach(event -> sender.send(event, null));
        }
    }

    Admin admin() {
        return Admin.create(jobOptions().kafka.clientProperties());
    }

    /** Deletes all that a topic holds, as its retention would. */
    void expire(String topic) throws Exception {
        try (Admin admin = admin()) {
            admin.deleteRecords(IntStream.range(0, PARTITIONS)
                            .boxed()
                            .collect(Collectors.toMap(
                                    partition -> new TopicPartition(topic, partition),
                                    partition -> RecordsToDelete.beforeOffset(-1))))
                    .all()
                    .get();
        }
    }

    /** Waits until the committed output is as long as these events' should be. */
    void awaitOutputOf(List<LineEvent> events) throws Exception {
        int count = Traffic.count(Traffic.expected(events));
        Await.until("the output", () -> assignments().size() >= count);
    }

    KafkaProducer<byte[], byte[]> producer(Map<String, String> settings) {
        Properties properties = jobOptions().kafka.clientProperties();
        properties.putAll(settings);
        return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Returns a topic's committed records. */
    List<ConsumerRecord<byte[], byte[]>> read(String topic) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        try (TopicReader reader = new TopicReader(jobOptions().kafka.clientProperties(), List.of(topic))) {
            reader.readToEnd(records::add);
        }
        return records;
    }

    List<Assignment> assignments() {
        Codec<Assignment> codec = Codec.assignments();
        return read(TOPICS.assignments).stream()
                .map(record -> codec.decode(record.value()))
                .toList();
    }

    static long generation(ConsumerRecord<byte[], byte[]> record) {
        return Long.parseLong(
                new String(record.headers().lastHeader(HeaderNames.GENERATION).value(), UTF_8));
    }

    @Override
    public void close() {
        stop.run();
    }
}
