package io.linematch.console;

import static java.util.Objects.requireNonNull;

import io.linematch.client.TopicReader;
import io.linematch.events.UserError;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Follows some topics on a thread of its own, and knows whether Kafka answers. */
final class Tail implements AutoCloseable {
    private static final Duration ASK_EVERY = Duration.ofSeconds(2);

    private final TopicReader reader;
    private final Consumer<ConsumerRecord<byte[], byte[]>> taker;
    private final Consumer<String> notes;
    private final Thread thread = new Thread(this::follow, "linematch-console");
    private volatile boolean connected = true;
    private volatile boolean closed;
    private volatile long unreadable;

    Tail(TopicReader reader, Consumer<ConsumerRecord<byte[], byte[]>> taker, Consumer<String> notes) {
        this.reader = reader;
        this.taker = taker;
        this.notes = notes;
        thread.setDaemon(true);
    }

    /** Reads what the topics hold, but no more than about this many of the latest records. */
    void catchUp(long most) {
        Map<TopicPartition, Long> first = reader.beginnings();
        Map<TopicPartition, Long> ends = reader.ends();
        long used = Math.max(1, ends.values().stream().filter(end -> end > 0).count());
        ends.forEach((partition, end) ->
                reader.seek(partition, Math.max(requireNonNull(first.get(partition)), end - most / used)));
        reader.readToEnd(this::take);
    }

    void start() {
        thread.start();
    }

    boolean isConnected() {
        return connected && thread.isAlive();
    }

    /** Returns how many records it could not read. */
    long unreadable() {
        return unreadable;
    }

    private void follow() {
        long heardAt = System.nanoTime();
        while (!closed) {
            try {
                boolean heard = reader.poll(this::take);
                if (heard || System.nanoTime() - heardAt > ASK_EVERY.toNanos()) {
                    connected = heard || reader.answers(ASK_EVERY);
                    heardAt = System.nanoTime();
                }
            } catch (KafkaException e) {
                if (connected) {
                    notes.accept("Kafka: " + UserError.rootMessage(e));
                }
                connected = false;
                LockSupport.parkNanos(ASK_EVERY.toNanos());
            }
        }
        reader.close();
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread at a time writes it.
    private void take(ConsumerRecord<byte[], byte[]> record) {
        try {
            taker.accept(record);
        } catch (IllegalArgumentException e) {
            if (unreadable++ == 0) {
                notes.accept("A record of " + record.topic()
                        + " cannot be read; check --format and --schema-registry against the job's: " + e.getMessage());
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        if (thread.getState() == Thread.State.NEW) {
            reader.close();
        }
    }
}
