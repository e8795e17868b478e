package io.linematch.pipeline.write;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.broker.Broker;
import io.linematch.broker.Ports;
import io.linematch.broker.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a real broker says of a transaction that it has let time out, and of one that was committed before its id was used again. */
class AbortCheckIT {
    private final Properties client = new Properties();

    @TempDir
    Path folder;

    @Test
    void onlyTheOneThatTimedOutMayBeLost() throws Exception {
        try (Broker broker = new Broker(
                folder, Ports.free(), Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "200"))) {
            Topics.create(broker.address(), 1, List.of("out"));
            client.putAll(Map.of(
                    "bootstrap.servers",
                    broker.address(),
                    "key.serializer",
                    ByteArraySerializer.class.getName(),
                    "value.serializer",
                    ByteArraySerializer.class.getName()));
            KafkaCommittable committed = write("reused", true, 60_000);
            KafkaCommittable timedOut = write("left open", false, 2000);
            write("reused", false, 2000);
            try (Admin admin = Admin.create(client)) {
                for (int wait = 0;
                        wait < 600
                                && admin.listTransactions().all().get().stream()
                                        .anyMatch(each -> each.state() == TransactionState.ONGOING);
                        wait++) {
                    Thread.sleep(100);
                }
            }
            assertThat(new AbortCheck(client).mayBeLost(timedOut)).isTrue();
            assertThat(new AbortCheck(client).mayBeLost(committed)).isFalse();
        }
    }

    /** Returns the transaction as a checkpoint would hold it. */
    private KafkaCommittable write(String id, boolean commit, int timeoutMillis) throws Exception {
        Properties properties = new Properties();
        properties.putAll(client);
        properties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "" + timeoutMillis);
        FlinkKafkaInternalProducer<byte[], byte[]> producer = new FlinkKafkaInternalProducer<>(properties, id);
        producer.initTransactions();
        producer.beginTransaction();
        producer.send(new ProducerRecord<>("out", new byte[1])).get();
        producer.precommitTransaction();
        KafkaCommittable held = new KafkaCommittable(producer.getProducerId(), producer.getEpoch(), id, null);
        if (commit) {
            producer.commitTransaction();
        }
        producer.close(Duration.ZERO);
        return held;
    }
}
