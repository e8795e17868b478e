package io.linematch.client;

import static java.util.Objects.requireNonNull;

import io.linematch.events.UserError;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The first contact with a cluster, where most mistakes show. */
public final class Partitions {
    static final Duration PATIENCE = Duration.ofSeconds(10);

    private Partitions() {}

    /** Returns the topics' partitions, or says why they cannot be had. */
    static List<TopicPartition> of(Properties client, List<String> topics) {
        String address = client.getProperty(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG);
        PortProbe.check(client);
        Admin admin = Admin.create(client);
        try {
            List<TopicPartition> partitions = new ArrayList<>();
            List<String> missing = new ArrayList<>();
            Map<String, KafkaFuture<TopicDescription>> answers =
                    admin.describeTopics(topics).topicNameValues();
            for (String topic : topics) {
                try {
                    requireNonNull(answers.get(topic))
                            .get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                            .partitions()
                            .forEach(partition -> partitions.add(new TopicPartition(topic, partition.partition())));
                } catch (ExecutionException e) {
                    if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                        throw new UserError("Kafka at " + address + " refuses this client", e);
                    }
                    missing.add(topic);
                }
            }
            if (!missing.isEmpty()) {
                throw new UserError("Kafka at " + address + " has no topic " + String.join(" or ", missing)
                        + "; create it, or check the topic flags");
            }
            return partitions;
        } catch (java.util.concurrent.TimeoutException e) {
            throw noAnswer(address);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UserError("interrupted while waiting for Kafka", e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    static UserError noAnswer(String address) {
        return new UserError("Kafka at " + address
                + " does not answer; start 'linematch up', or check --bootstrap-servers and --kafka-config");
    }

    /** Returns whether this client can see a topic. */
    public static boolean exist(Properties client, String topic) {
        try {
            return !of(client, List.of(topic)).isEmpty();
        } catch (UserError missingOrRefused) {
            return false;
        }
    }
}
