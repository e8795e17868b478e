package io.linematch.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.client.wire.WireConfig;
import io.linematch.events.Translation;
import io.linematch.events.UserError;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Produces arrivals, keyed by line. Closing it waits for all of them, and reports any that Kafka did not take. */
public final class Sender implements AutoCloseable {
    private final KafkaProducer<byte[], byte[]> producer;
    private final WireConfig wire;
    private final Codec<Arrival> arrivals;
    private final Codec<LineEvent> events;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    public Sender(Properties client, WireConfig wire) {
        this.wire = wire;
        Partitions.of(client, List.of(wire.topics().arrivals));
        arrivals = wire.arrivalCodec();
        events = wire.eventCodec();
        client.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, "262144");
        // With more in flight, a new topic's first batch can be overtaken while its leader is still starting.
        client.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, "1");
        producer = new KafkaProducer<>(client, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Sends to a given partition, or to the one that Kafka picks for the line. */
    public void send(LineEvent event, @Nullable Integer partition) {
        send(event, partition, null);
    }

    /** The same, and asks for a receipt with this header unless that is null. */
    public void send(LineEvent event, @Nullable Integer partition, @Nullable String receipt) {
        throwIfFailed();
        send(
                event.getLine(),
                encode(event),
                partition,
                receipt,
                (metadata, exception) -> failure.compareAndSet(null, exception));
    }

    /** Sends a value as it is, and leaves the outcome to the callback. Any thread may call this. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public void send(
            String line, byte[] value, @Nullable Integer partition, @Nullable String receipt, Callback outcome) {
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(wire.topics().arrivals, partition, line.getBytes(UTF_8), value);
        if (receipt != null) {
            record.headers().add(HeaderNames.RECEIPT, receipt.getBytes(UTF_8));
        }
        producer.send(record, outcome);
    }

    /** What fits an {@link Arrival} goes as one, for older jobs. */
    public synchronized byte[] encode(LineEvent event) {
        Arrival arrival = Translation.toArrival(event);
        return arrival != null ? arrivals.encode(arrival, wire.format()) : events.encode(event, wire.format());
    }

    @Override
    public void close() {
        producer.close();
        throwIfFailed();
    }

    private void throwIfFailed() {
        Exception first = failure.get();
        if (first != null) {
            throw new UserError("Kafka did not take every event", first);
        }
    }
}
