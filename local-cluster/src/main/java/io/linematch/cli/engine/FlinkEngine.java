package io.linematch.cli.engine;

import io.linematch.analysis.replay.Engine;
import io.linematch.analysis.result.Outcomes;
import io.linematch.analysis.result.Replica;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.broker.Broker;
import io.linematch.broker.Ports;
import io.linematch.broker.Topics;
import io.linematch.client.Sender;
import io.linematch.client.wire.TopicOptions;
import io.linematch.events.LineOptions;
import io.linematch.logs.input.Input;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.util.FileUtils;

/** Sends the input through a Kafka and a Flink that last as long as the run. */
public final class FlinkEngine implements Engine {
    private final int parallelism;
    private final Path log;
    private final Terminal terminal;

    public FlinkEngine(int parallelism, Path log, Terminal terminal) {
        this.parallelism = parallelism;
        this.log = log;
        this.terminal = terminal;
    }

    @Override
    public Duration run(Input input, LineOptions defaults, ProgressBar progress, Outcomes outcomes) throws Exception {
        terminal.note("Starting Kafka and Flink; their log is " + log + " (--engine direct skips this wait)");
        Path work = Files.createTempDirectory("linematch");
        // Also on Ctrl-C: the topics can be as large as the input.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> FileUtils.deleteDirectoryQuietly(work.toFile())));
        try (Broker broker = new Broker(work.resolve("kafka"), Ports.free(), Map.of())) {
            JobOptions job = new JobOptions();
            job.kafka.bootstrapServers = broker.address();
            job.lines = defaults;
            job.topics.orders = TopicOptions.USUAL_ORDERS;
            job.stopAtEnd = true;
            job.isReplay = true;
            // It never restarts, so nothing is repeated; and with no transactions, a slow line cannot time one out.
            job.atLeastOnce = true;
            // Lines are interleaved in a file, so all of them should stay on the heap if they can.
            job.cacheSize = new MemorySize(Runtime.getRuntime().maxMemory() / 4 / parallelism);
            Topics.create(broker.address(), parallelism, job.topics.all());
            send(input, job);
            Duration time = runJob(job, work, progress);
            replay(
                    input,
                    new JobOutput(job.kafka.clientProperties(), job.wire(), line -> true),
                    new Replica(defaults),
                    outcomes);
            return time;
        }
    }

    private void send(Input input, JobOptions job) throws IOException {
        try (Sender sender = new Sender(job.kafka.clientProperties(), job.wire())) {
            input.read(record -> {
                if (record.event() != null) {
                    sender.send(record.event(), partitionOf(record.event()));
                }
            });
        }
    }

    private Duration runJob(JobOptions job, Path work, ProgressBar progress) throws Exception {
        Configuration config = new SavedStates(work.resolve("state")).configuration();
        config.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
        config.set(RestartStrategyOptions.RESTART_STRATEGY, "none");
        config.set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, Duration.ofDays(1));

        try (LocalFlink flink = new LocalFlink(config, log)) {
            long started = System.nanoTime();
            flink.submit(job);
            flink.awaitEnd(progress::show);
            return Duration.ofNanos(System.nanoTime() - started);
        }
    }

    /** Pairs each row with what it caused. The topic was new, so a row's offset is its count in its partition. */
    private void replay(Input input, JobOutput output, Replica replica, Outcomes outcomes) throws IOException {
        long[] offsets = new long[parallelism];
        input.read(record -> {
            LineEvent event = record.event();
            if (event == null) {
                outcomes.rejected(record.rejection());
                return;
            }
            int partition = partitionOf(event);
            long offset = offsets[partition]++;
            Rejection rejection = output.rejectionOf(partition, offset);
            if (rejection != null) {
                outcomes.rejected(record.rejection(rejection.getCode(), rejection.getMessage()));
            }
            outcomes.handled(replica.follow(
                    event,
                    record.clock(),
                    output.assignmentsOf(partition, offset),
                    output.ordersOf(partition, offset),
                    rejection != null));
        });
    }

    private int partitionOf(LineEvent event) {
        return Math.floorMod(event.getLine().hashCode(), parallelism);
    }
}
