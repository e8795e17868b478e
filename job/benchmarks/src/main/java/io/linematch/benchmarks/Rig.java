package io.linematch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.broker.Broker;
import io.linematch.broker.Ports;
import io.linematch.broker.Topics;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.WireFormat;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A broker and room for Flink in this JVM, on loopback, with topics of their own for each run. */
final class Rig implements AutoCloseable {
    static final int PARTITIONS = 2;

    /** A job that reads this topic gets one for receipts. */
    static final String ASKING = "asking";

    private final Path folder = Files.createTempDirectory("linematch-benchmark");
    private final Broker broker = new Broker(folder.resolve("kafka"), Ports.free(), Map.of());
    private final Codec<LineEvent> codec = Codec.lineEvents();
    private final KafkaProducer<byte[], byte[]> producer;
    private int runs;

    Rig() throws Exception {
        producer = new KafkaProducer<>(
                Map.of(
                        ProducerConfig.BOOTSTRAP_SERVERS_CONFIG,
                        broker.address(),
                        ProducerConfig.LINGER_MS_CONFIG,
                        1,
                        ProducerConfig.BATCH_SIZE_CONFIG,
                        262_144,
                        ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                        1),
                new ByteArraySerializer(),
                new ByteArraySerializer());
    }

    /** Returns the options for a job that reads this topic and has fresh output topics. */
    JobOptions job(String input, Policy policy) throws ExecutionException, InterruptedException {
        JobOptions options = new JobOptions();
        options.name = "run" + runs++;
        options.kafka.bootstrapServers = broker.address();
        options.topics.arrivals = input;
        options.topics.assignments = options.name + ".assignments";
        options.topics.rejected = options.name + ".rejected";
        options.topics.receipts = input.equals(ASKING) ? options.name + ".receipts" : null;
        options.lines.set(Quality.settings(policy));
        Topics.create(broker.address(), PARTITIONS, options.topics.all());
        return options;
    }

    Path checkpoints(JobOptions job) {
        return folder.resolve(job.name);
    }

    Configuration configuration(JobOptions job, int parallelism) {
        Configuration config = new Configuration()
                .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
                .set(
                        CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                        checkpoints(job).toUri().toString())
                .set(RestartStrategyOptions.RESTART_STRATEGY, "none")
                .set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(1024));
        List.of(RestOptions.BIND_ADDRESS, JobManagerOptions.BIND_HOST, TaskManagerOptions.BIND_HOST)
                .forEach(host -> config.set(host, "127.0.0.1"));
        return config;
    }

    /** Runs a job over all of its input, and returns the seconds that it ran. */
    double runToEnd(JobOptions job, Configuration config, BiConsumer<StreamExecutionEnvironment, JobOptions> wiring)
            throws Exception {
        job.stopAtEnd = true;
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(config);
        wiring.accept(env, job);
        return (double) env.execute().getNetRuntime() / 1e3;
    }

    JobClient start(JobOptions job, Configuration config, BiConsumer<StreamExecutionEnvironment, JobOptions> wiring)
            throws Exception {
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(config);
        wiring.accept(env, job);
        return env.executeAsync();
    }

    /** Returns the workload {@code uniform} on many lines, one event of each line in turn. */
    static Stream<LineEvent> interleaved(int lines, int servers) {
        SplittableRandom random = new SplittableRandom(1);
        return LongStream.range(0, (long) lines * (servers + servers / 10 * 9)).mapToObj(index -> {
            long turn = index / lines;
            double position = (double) random.nextLong(Workload.SPAN);
            return Translation.toRecord(
                    "line" + index % lines,
                    turn < servers
                            ? Event.server("s" + turn, position, 1)
                            : Event.request("r" + (turn - servers), position));
        });
    }

    /** Sends events stamped with the time, and returns how many. */
    long send(String topic, Stream<LineEvent> arrivals) throws ExecutionException, InterruptedException {
        return send(topic, arrivals, false);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
    long send(String topic, Stream<LineEvent> arrivals, boolean withReceipts)
            throws ExecutionException, InterruptedException {
        Topics.create(broker.address(), PARTITIONS, List.of(topic));
        AtomicLong unconfirmed = new AtomicLong();
        long count = 0;
        for (Iterator<LineEvent> each = arrivals.iterator(); each.hasNext(); count++) {
            LineEvent arrival = each.next();
            arrival.setTime(System.currentTimeMillis());
            producer.send(
                    new ProducerRecord<>(
                            topic,
                            null,
                            arrival.getLine().getBytes(UTF_8),
                            codec.encode(arrival, WireFormat.AVRO),
                            withReceipts
                                    ? List.<org.apache.kafka.common.header.Header>of(
                                            new RecordHeader(HeaderNames.RECEIPT, ("" + count).getBytes(UTF_8)))
                                    : null),
                    (metadata, failure) -> unconfirmed.addAndGet(failure == null ? 0 : 1));
        }
        producer.flush();
        if (unconfirmed.get() > 0) {
            throw new IllegalStateException("Kafka did not take " + unconfirmed + " events");
        }
        return count;
    }

    /** Reads a job's committed output from its start until the reader says that it has seen enough. */
    void readUntil(JobOptions job, Predicate<Assignment> enough) {
        Codec<Assignment> assignments = Codec.assignments();
        readBytesUntil(job, true, value -> enough.test(assignments.decode(value)));
    }

    void readBytesUntil(JobOptions job, boolean committed, Predicate<byte[]> enough) {
        Properties properties = job.kafka.clientProperties();
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, committed ? "read_committed" : "read_uncommitted");
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(IntStream.range(0, PARTITIONS)
                    .mapToObj(partition -> new TopicPartition(job.topics.assignments, partition))
                    .toList());
            for (long lastSeen = System.nanoTime(); Markdown.secondsSince(lastSeen) < 300; ) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                    if (enough.test(record.value())) {
                        return;
                    }
                    lastSeen = System.nanoTime();
                }
            }
        }
        throw new IllegalStateException("the job has written nothing for five minutes");
    }

    @Override
    public void close() {
        producer.close();
        broker.close();
        FileUtils.deleteDirectoryQuietly(folder.toFile());
    }
}
