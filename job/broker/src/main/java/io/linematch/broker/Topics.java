package io.linematch.broker;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;

/** Sets up topics on a one-node cluster. */
public final class Topics {
    private static final String HOUR_MILLIS = "3600000";
    private static final String WEEK_MILLIS = "604800000";

    private Topics() {}

    /** Creates those of the topics that do not exist, waiting for the broker if it is still starting. */
    public static void create(String address, int partitions, List<String> names)
            throws ExecutionException, InterruptedException {
        create(address, partitions, names, Map.of());
    }

    /** The same for a topic whose records have the broker's own times. */
    public static void createStamped(String address, int partitions, String name)
            throws ExecutionException, InterruptedException {
        create(address, partitions, List.of(name), Map.of(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime"));
    }

    /** The same for a topic that keeps only the last record of each key. */
    public static void createCompacted(String address, int partitions, String name)
            throws ExecutionException, InterruptedException {
        create(
                address,
                partitions,
                List.of(name),
                Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        TopicConfig.CLEANUP_POLICY_COMPACT,
                        TopicConfig.SEGMENT_MS_CONFIG,
                        HOUR_MILLIS,
                        TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG,
                        HOUR_MILLIS,
                        TopicConfig.DELETE_RETENTION_MS_CONFIG,
                        WEEK_MILLIS));
    }

    private static void create(String address, int partitions, List<String> names, Map<String, String> settings)
            throws ExecutionException, InterruptedException {
        try (Admin admin = Admin.create(Map.<String, Object>of(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, address))) {
            List<NewTopic> topics = names.stream()
                    .map(name -> new NewTopic(name, partitions, (short) 1).configs(settings))
                    .toList();
            for (Future<Void> creation : admin.createTopics(topics).values().values()) {
                try {
                    creation.get();
                } catch (ExecutionException e) {
                    if (!(e.getCause() instanceof TopicExistsException)) {
                        throw e;
                    }
                }
            }
        }
    }
}
