package io.linematch.pipeline;

import io.linematch.pipeline.write.TransactionLimits;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps checkpoints short enough that Kafka never aborts a transaction of a running job, which would lose its output.
 *
 * <p>A transaction opens as one checkpoint starts, and is committed when a later one completes. At worst the first takes
 * its whole timeout, then every tolerated failure does, and then the one that succeeds; with a pause before each. A
 * savepoint in between commits nothing, and so counts as one more.
 * The writers fail the job in whatever this does not foresee, such as a task that is slow to start.
 */
final class CheckpointTiming {
    private static final Logger LOG = LoggerFactory.getLogger(CheckpointTiming.class);
    private static final Duration STANDARD_TRANSACTION = Duration.ofMinutes(10);

    /** A broker's default {@code transaction.max.timeout.ms}. */
    private static final Duration LONGEST_TRANSACTION = Duration.ofMinutes(15);

    /** A tenth of the transaction timeout is left for the commit itself. */
    private static final double USABLE = 0.9;

    private static final Duration SHORTEST_CHECKPOINT = Duration.ofSeconds(1);

    private CheckpointTiming() {}

    /**
     * Fills in whichever of the timeouts the user has not set, and returns the transactions'.
     *
     * @throws IllegalArgumentException if those that are set could lose output
     */
    static TransactionLimits apply(StreamExecutionEnvironment env, JobOptions options) {
        Optional<Duration> given = Optional.ofNullable(
                        options.kafka.clientProperties().getProperty(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG))
                .map(CheckpointTiming::millis);
        if (options.atLeastOnce) {
            return new TransactionLimits(given.orElse(STANDARD_TRANSACTION), Duration.ZERO);
        }
        ReadableConfig config = env.getConfiguration();
        long failures = config.get(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER);
        Duration pause = Collections.max(List.of(
                config.get(CheckpointingOptions.CHECKPOINTING_INTERVAL),
                config.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS)));
        Duration fitting = longestCheckpoint(given.orElse(STANDARD_TRANSACTION), pause, failures);
        Duration checkpoint = config.getOptional(CheckpointingOptions.CHECKPOINTING_TIMEOUT)
                .orElse(Collections.max(List.of(fitting, SHORTEST_CHECKPOINT)));
        Duration open = checkpoint.multipliedBy(failures + 2).plus(pause.multipliedBy(failures + 1));
        Duration transaction = given.orElse(
                open.compareTo(usable(STANDARD_TRANSACTION)) <= 0 ? STANDARD_TRANSACTION : LONGEST_TRANSACTION);
        if (open.compareTo(usable(transaction)) > 0) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "output could be lost: with %s %d s, %s %d and %d s between checkpoints, a transaction may stay open for %d s, but %s is %d. Lower the first three, or pass --kafka %7$s=%d if the brokers' transaction.max.timeout.ms allows it, or use --at-least-once",
                    CheckpointingOptions.CHECKPOINTING_TIMEOUT.key(),
                    checkpoint.toSeconds(),
                    CheckpointingOptions.TOLERABLE_FAILURE_NUMBER.key(),
                    failures,
                    pause.toSeconds(),
                    open.toSeconds(),
                    ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                    transaction.toMillis(),
                    (long) ((double) open.toMillis() / USABLE) + 1000));
        }
        // Only a warning: earlier releases started with such settings, and they are safe without slow savepoints.
        Duration withSavepoint = open.plus(checkpoint).plus(pause);
        if (withSavepoint.compareTo(usable(transaction)) > 0) {
            LOG.warn(
                    "A slow savepoint could lose output: between two slow checkpoints, a transaction may stay open for {} s, but {} is {}. Lower {} to {} s, or take savepoints only with flink stop",
                    withSavepoint.toSeconds(),
                    ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                    transaction.toMillis(),
                    CheckpointingOptions.CHECKPOINTING_TIMEOUT.key(),
                    longestCheckpoint(transaction, pause, failures).toSeconds());
        }
        env.configure(new Configuration().set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, checkpoint));
        return new TransactionLimits(transaction, usable(transaction).minus(checkpoint));
    }

    /** Returns the longest checkpoint timeout that fits a transaction, with a savepoint in between. */
    private static Duration longestCheckpoint(Duration transaction, Duration pause, long failures) {
        return usable(transaction)
                .minus(pause.multipliedBy(failures + 2))
                .dividedBy(failures + 3)
                .truncatedTo(ChronoUnit.MILLIS);
    }

    private static Duration usable(Duration transaction) {
        return Duration.ofMillis((long) ((double) transaction.toMillis() * USABLE));
    }

    private static Duration millis(String text) {
        try {
            return Duration.ofMillis(Integer.parseInt(text.strip()));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    ProducerConfig.TRANSACTION_TIMEOUT_CONFIG + " is '" + text + "'; give whole milliseconds", e);
        }
    }
}
