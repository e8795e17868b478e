package io.linematch.pipeline;

import io.linematch.pipeline.write.TransactionLimits;
import java.time.Duration;
import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.state.rocksdb.RocksDBConfigurableOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.rocksdb.CompressionType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Flink settings that the job wants. What the cluster or the command line sets goes first, Kryo apart. */
public final class FlinkDefaults {
    private static final Logger LOG = LoggerFactory.getLogger(FlinkDefaults.class);

    /** Many divisors, so that keys spread evenly at most parallelisms. It cannot change once there is state. */
    private static final int KEY_GROUPS = 720;

    private FlinkDefaults() {}

    /** Applies the defaults, and returns the limits on Kafka's transactions that go with them. */
    public static TransactionLimits apply(StreamExecutionEnvironment env, JobOptions options) {
        ReadableConfig given = env.getConfiguration();
        Configuration wanted = new Configuration();
        offer(given, wanted, StateBackendOptions.STATE_BACKEND, "rocksdb");
        offer(given, wanted, CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
        // Pages are packed already, and a checkpoint waits while they are compressed.
        offer(given, wanted, RocksDBConfigurableOptions.COMPRESSION_PER_LEVEL, List.of(CompressionType.NO_COMPRESSION));
        Duration interval =
                given.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL).orElse(Duration.ofSeconds(1));
        wanted.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval);
        // Under a backlog, checkpoints back to back would write the same pages again and again.
        offer(given, wanted, CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, interval);
        // Exactly once, each failure that is tolerated would keep a transaction open for longer.
        offer(given, wanted, CheckpointingOptions.TOLERABLE_FAILURE_NUMBER, options.atLeastOnce ? 3 : 0);
        offer(given, wanted, ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(1));
        offer(
                given,
                wanted,
                CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
        offer(given, wanted, PipelineOptions.MAX_PARALLELISM, KEY_GROUPS);
        offer(given, wanted, PipelineOptions.OBJECT_REUSE, true);
        wanted.set(PipelineOptions.GENERIC_TYPES, false);
        wanted.set(PipelineOptions.AUTO_GENERATE_UIDS, false);
        env.configure(wanted);
        if (given.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).isEmpty()) {
            LOG.warn(
                    "{} is not set: checkpoints stay in the JobManager's memory, hold a few megabytes and die with it",
                    CheckpointingOptions.CHECKPOINTS_DIRECTORY.key());
        }
        if (options.topics.state != null && given.get(CheckpointingOptions.ENABLE_UNALIGNED)) {
            throw new IllegalArgumentException(
                    "--state-topic needs aligned checkpoints, at which a line and its regions agree; turn off "
                            + CheckpointingOptions.ENABLE_UNALIGNED.key());
        }
        return CheckpointTiming.apply(env, options);
    }

    private static <T> void offer(ReadableConfig given, Configuration wanted, ConfigOption<T> option, T value) {
        if (given.getOptional(option).isEmpty()) {
            wanted.set(option, value);
        }
    }
}
