package io.linematch.pipeline.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.client.wire.WireConfig;
import io.linematch.pipeline.records.Cause;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.WireFormat;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.FlinkRuntimeException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes a topic whose values a codec encodes.
 *
 * @param <T> the elements
 * @param <R> the records' values
 */
public abstract class EncodingWriter<T, R extends SpecificRecord> extends TopicWriter<T> {
    private static final long serialVersionUID = 1;

    /** No checkpoint times a start out, so the wait for a registry has a limit of its own. */
    private static final Duration LONGEST_START = Duration.ofMinutes(2);

    protected final WireConfig wire;
    private transient @Nullable Codec<R> codec;

    protected EncodingWriter(WireConfig wire, String topic) {
        super(topic);
        this.wire = wire;
    }

    /** Returns a new codec for the topic's values. */
    protected abstract Codec<R> codec();

    @Override
    public final void open(SerializationSchema.InitializationContext context, KafkaSinkContext sink) {
        codec = codec();
        prepare(codec, wire.format(), LONGEST_START);
    }

    protected final byte[] encode(R value) {
        return requireNonNull(codec).encode(value, wire.format());
    }

    /** Has a codec look up its schema, and fails if the registry does not answer in time. */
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
