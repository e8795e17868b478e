package io.linematch.client;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads topics, from their start unless it is told otherwise, by default committed records only, outside any consumer group. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final List<TopicPartition> partitions;
    private final String address;

    public TopicReader(Properties client, List<String> topics) {
        partitions = Partitions.of(client, topics);
        address = client.getProperty(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG);
        Properties properties = new Properties();
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "10000");
        properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100");
        properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        properties.putAll(client);
        // A file that is shared with the job may name the job's group, whose offsets are not ours to move.
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        properties.remove(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG);
        consumer = new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.assign(partitions);
    }

    public void skipToEnd() {
        ends().forEach(consumer::seek);
    }

    public void seek(TopicPartition partition, long offset) {
        consumer.seek(partition, offset);
    }

    /** Returns the first offset that each partition still has. */
    public Map<TopicPartition, Long> beginnings() {
        return consumer.beginningOffsets(partitions, Partitions.PATIENCE);
    }

    public Map<TopicPartition, Long> ends() {
        return consumer.endOffsets(partitions, Partitions.PATIENCE);
    }

    /** Returns the offset that it reads next. */
    public long position(TopicPartition partition) {
        return consumer.position(partition, Partitions.PATIENCE);
    }

    /** Returns how many offsets of a partition were still to be read, as of its last fetch. */
    public long lag(TopicPartition partition) {
        return consumer.currentLag(partition).orElse(0);
    }

    /** Returns the topics whose first records have been deleted. */
    public List<String> truncatedTopics() {
        return beginnings().entrySet().stream()
                .filter(first -> first.getValue() > 0)
                .map(first -> first.getKey().topic())
                .distinct()
                .toList();
    }

    /** Reads at least what the topics hold now. */
    public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> reader) {
        try {
            Map<TopicPartition, Long> ends = ends();
            while (ends.entrySet().stream().anyMatch(end -> position(end.getKey()) < end.getValue())) {
                if (!poll(reader) && !answers(Partitions.PATIENCE)) {
                    throw Partitions.noAnswer(address);
                }
            }
        } catch (org.apache.kafka.common.errors.TimeoutException e) {
            throw Partitions.noAnswer(address);
        }
    }

    /** Waits a moment for records, and returns whether any came. */
    public boolean poll(Consumer<ConsumerRecord<byte[], byte[]>> reader) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
        records.forEach(reader);
        return !records.isEmpty();
    }

    /** Returns whether the brokers answer in time. A poll gives no sign when they have gone. */
    public boolean answers(Duration patience) {
        try {
            consumer.endOffsets(partitions, patience);
            return true;
        } catch (org.apache.kafka.common.errors.TimeoutException e) {
            return false;
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
