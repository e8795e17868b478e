package io.linematch.pipeline.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.pipeline.records.Cause;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.WireFormat;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Turns a stream's elements into one topic's records. They leave the timestamp to the producer: an input's old one could
 * put the output past its topic's retention.
 *
 * @param <T> the elements
 */
public abstract class TopicWriter<T> implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
    private static final long serialVersionUID = 1;

    /** No checkpoint times a start out, so the wait for a registry has a limit of its own. */
    private static final Duration LONGEST_START = Duration.ofMinutes(2);

    protected final String topic;

    protected TopicWriter(String topic) {
        this.topic = topic;
    }

    /** Pooled transactions are recovered by asking which are open on this topic. */
    @Override
    public final Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
        return Optional.of(new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic))));
    }

    /** Has a codec look up its schema, and fails if the registry does not answer in time. */
    protected final void prepare(Codec<?> codec, WireFormat format) {
        prepare(codec, format, LONGEST_START);
    }

    final void prepare(Codec<?> codec, WireFormat format, Duration patience) {
        FutureTask<Boolean> lookup = new FutureTask<>(() -> codec.prepare(format), true);
        new Thread(lookup, "linematch-registry").start();
        try {
            lookup.get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new FlinkRuntimeException(
                    "the schema registry has given no id for the schema of " + topic + " in " + patience.toSeconds()
                            + " s; the log has its answers",
                    e);
        } catch (ExecutionException e) {
            ExceptionUtils.rethrow(requireNonNull(e.getCause()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FlinkRuntimeException("interrupted while waiting for the schema registry", e);
        } finally {
            lookup.cancel(true);
        }
    }

    /** Returns a record with its cause in a header, if an input record caused it. */
    protected final ProducerRecord<byte[], byte[]> record(String key, byte[] value, Cause cause) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, key.getBytes(UTF_8), value);
        if (cause.partition() >= 0) {
            record.headers().add(HeaderNames.CAUSE, cause.address().getBytes(UTF_8));
        }
        return record;
    }
}
