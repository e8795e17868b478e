package io.linematch.pipeline.read;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compares where the job is due to read with what the arrivals topic still holds. */
record OffsetCheck(Properties client, boolean acceptLoss) implements Serializable {
    private static final Logger LOG = LoggerFactory.getLogger(OffsetCheck.class);

    /**
     * Returns the splits, each with a real offset. One that said only "the earliest" could later lose records unnoticed.
     *
     * @throws SuppressRestartsException if records are gone, since a restart would not bring them back
     */
    List<KafkaPartitionSplit> checked(List<KafkaPartitionSplit> splits) {
        Admin admin = Admin.create(client);
        try {
            Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> first =
                    offsets(admin, splits, OffsetSpec.earliest());
            Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> end =
                    offsets(admin, splits, OffsetSpec.latest());
            List<KafkaPartitionSplit> checked = new ArrayList<>();
            List<String> losses = new ArrayList<>();
            for (KafkaPartitionSplit split : splits) {
                TopicPartition partition = split.getTopicPartition();
                long low = requireNonNull(first.get(partition)).offset();
                long high = requireNonNull(end.get(partition)).offset();
                long due = split.getStartingOffset() == KafkaPartitionSplit.COMMITTED_OFFSET
                        ? committed(admin, partition)
                        : split.getStartingOffset();
                boolean lost = due >= 0 && (due < low || due > high);
                if (lost) {
                    losses.add(describe(partition, due, low, high));
                }
                checked.add(new KafkaPartitionSplit(
                        partition,
                        lost || due < 0 ? low : due,
                        split.getStoppingOffset().orElse(KafkaPartitionSplit.NO_STOPPING_OFFSET)));
            }
            report(losses);
            return checked;
        } catch (ExecutionException e) {
            throw new FlinkRuntimeException("the offsets of the arrivals topic cannot be read", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FlinkRuntimeException("interrupted while reading the offsets of the arrivals topic", e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private void report(List<String> losses) {
        if (losses.isEmpty()) {
            return;
        }
        String message = "Input is lost: " + String.join("; ", losses);
        if (!acceptLoss) {
            throw new SuppressRestartsException(new IllegalStateException(message
                    + ". To carry on from the earliest record that is left, start the job with --accept-lost-input"));
        }
        LOG.warn("{}. Carrying on from the earliest record that is left, as --accept-lost-input allows", message);
    }

    private static String describe(TopicPartition partition, long due, long low, long high) {
        return partition.topic() + " partition " + partition.partition()
                + (due < low
                        ? " no longer has offsets " + due + " to " + (low - 1) + ", which the job has not read"
                        : " ends at offset " + high + " but the job has read up to " + due
                                + ", so it was truncated or made anew");
    }

    private long committed(Admin admin, TopicPartition partition) throws ExecutionException, InterruptedException {
        OffsetAndMetadata offset = admin.listConsumerGroupOffsets(client.getProperty(ConsumerConfig.GROUP_ID_CONFIG))
                .partitionsToOffsetAndMetadata()
                .get()
                .get(partition);
        return offset == null ? KafkaPartitionSplit.EARLIEST_OFFSET : offset.offset();
    }

    private static Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> offsets(
            Admin admin, List<KafkaPartitionSplit> splits, OffsetSpec which)
            throws ExecutionException, InterruptedException {
        return admin.listOffsets(splits.stream()
                        .collect(Collectors.toMap(KafkaPartitionSplit::getTopicPartition, split -> which)))
                .all()
                .get();
    }
}
