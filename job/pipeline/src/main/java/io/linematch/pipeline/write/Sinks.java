package io.linematch.pipeline.write;

import java.util.Properties;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The job's Kafka sinks. */
public final class Sinks {
    /** Stands between a job's name and a sink's in a transaction's id. No job's name may have it. */
    public static final String SINK_MARK = "-[";

    private final Properties client;
    private final String jobName;
    private final boolean atLeastOnce;
    private final TransactionLimits transactions;

    public Sinks(Properties client, String jobName, boolean atLeastOnce, TransactionLimits transactions) {
        this.client = client;
        this.jobName = jobName;
        this.atLeastOnce = atLeastOnce;
        this.transactions = transactions;
    }

    /** Writes a stream. The name is the sink's uid, and part of its transactions' ids. */
    public <T> void write(DataStream<T> records, TopicWriter<T> writer, String name) {
        write(records, writer, name, atLeastOnce);
    }

    /** Writes a stream outside the checkpoints' transactions. */
    public <T> void writeAtOnce(DataStream<T> records, TopicWriter<T> writer, String name) {
        write(records, writer, name, true);
    }

    private <T> void write(DataStream<T> records, TopicWriter<T> writer, String name, boolean atOnce) {
        Properties properties = new Properties();
        properties.putAll(client);
        properties.put(
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                Long.toString(transactions.timeout().toMillis()));
        // With no lingering at all, a busy job keeps the broker busy with tiny requests, and is a third slower.
        properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, "1");
        properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, "262144");
        // The builder sets these only in its own copy, and the committer needs them too.
        properties.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class.getName());
        properties.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class.getName());
        // The connector aborts whatever starts with the prefix, so no other job's ids may.
        String prefix = jobName + SINK_MARK + name + "]";
        KafkaSink<T> sink = KafkaSink.<T>builder()
                .setKafkaProducerConfig(properties)
                .setRecordSerializer(writer)
                .setDeliveryGuarantee(atOnce ? DeliveryGuarantee.AT_LEAST_ONCE : DeliveryGuarantee.EXACTLY_ONCE)
                .setTransactionalIdPrefix(prefix)
                .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
                .build();
        records.sinkTo(atOnce ? sink : new RestorableSink<>(sink, properties, prefix, transactions.longestOpen()))
                .name(name)
                .uid(name);
    }
}
