package io.linematch.console;

import static java.util.Objects.requireNonNullElse;

import io.linematch.client.Headers;
import io.linematch.client.Sender;
import io.linematch.client.wire.WireConfig;
import io.linematch.console.live.Lines;
import io.linematch.events.Receipts;
import io.linematch.matcher.spi.Line;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.MalformedRecordException;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.WireFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;

/** Sends events to the job, and pairs them with its receipts. Any thread may use it. */
final class Answers implements AutoCloseable {
    static final int MOST_WAITING = 10_000;
    static final Duration PATIENCE = Duration.ofSeconds(10);
    static final String PENDING = "pending";
    static final String UNAVAILABLE = "unavailable";

    /** An event to send, already encoded. */
    @SuppressWarnings("ArrayRecordComponent") // Only passed on.
    record Question(String line, byte[] value) {}

    /** One event on its way. */
    static final class Asked {
        /** Completes with whether Kafka has confirmed it. */
        final CompletableFuture<Boolean> taken = new CompletableFuture<>();

        /** Completes with the job's receipt, or with one that says why there is none. */
        final CompletableFuture<Receipt> answer = new CompletableFuture<>();

        private boolean committed;
    }

    private final String prefix = UUID.randomUUID() + ":";
    private final AtomicLong count = new AtomicLong();
    private final Map<String, Asked> waiting = new ConcurrentHashMap<>();
    private final Semaphore room = new Semaphore(MOST_WAITING);
    private final Sender sender;
    private final WireConfig wire;
    private final Lines lines;

    Answers(Properties client, WireConfig wire, Lines lines) {
        this.wire = wire;
        this.lines = lines;
        Properties quick = new Properties();
        quick.put(ProducerConfig.LINGER_MS_CONFIG, "0");
        quick.put(ProducerConfig.BATCH_SIZE_CONFIG, "16384");
        quick.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, "2000");
        quick.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, "4000");
        quick.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, "5000");
        quick.putAll(client);
        sender = new Sender(quick, wire);
    }

    /** JSON goes as it came, so that the job alone judges it. A topic that takes no JSON gets what can be read of it. */
    Question question(String line, byte[] json) {
        if (wire.format() == WireFormat.BARE || wire.format() == WireFormat.CONFLUENT) {
            try {
                return new Question(line, sender.encode(Codec.lineEvents().decode(json)));
            } catch (MalformedRecordException e) {
                // The job says so itself.
            }
        }
        return new Question(line, json);
    }

    Question question(LineEvent event) {
        return new Question(event.getLine(), sender.encode(event));
    }

    /** Sends events in order. Once one has failed, the rest are not sent, since they may build on it. */
    @SuppressWarnings("FutureReturnValueIgnored") // Those stages only tidy up.
    List<Asked> ask(List<Question> questions, boolean committed) {
        if (!room.tryAcquire(questions.size())) {
            throw new Refusal(
                    429,
                    MOST_WAITING
                            + " events are waiting for their answers already; nothing was sent, so try again in a moment");
        }
        List<Asked> all = new ArrayList<>();
        boolean failed = false;
        for (Question question : questions) {
            String id = prefix + count.incrementAndGet();
            Asked asked = new Asked();
            asked.committed = committed;
            all.add(asked);
            waiting.put(id, asked);
            CompletableFuture<Boolean> timer = new CompletableFuture<Boolean>()
                    .completeOnTimeout(true, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            timer.thenRun(() -> giveUp(asked, question));
            asked.answer.thenRun(() -> {
                timer.cancel(false);
                waiting.remove(id);
                room.release();
            });
            if (failed) {
                giveUp(asked, question);
            } else {
                send(question, id, asked);
                failed = !asked.taken.getNow(true);
            }
        }
        return all;
    }

    private void send(Question question, String id, Asked asked) {
        try {
            sender.send(question.line, question.value, null, id, (metadata, failure) -> {
                asked.taken.complete(failure == null);
                if (failure != null) {
                    giveUp(asked, question);
                }
            });
        } catch (KafkaException e) {
            giveUp(asked, question);
        }
    }

    private static void giveUp(Asked asked, Question question) {
        asked.taken.complete(false);
        Receipt none = new Receipt();
        none.setStatus(asked.taken.join() ? PENDING : UNAVAILABLE);
        none.setLine(question.line.isEmpty() ? null : question.line);
        none.setMessage((asked.taken.join()
                        ? "Kafka has the event, but the job has not answered"
                        : "Kafka has not confirmed the event")
                + "; send it again with the same dedupeId to learn the outcome");
        asked.answer.complete(none);
    }

    /** Returns what takes the records of the receipts topic, for one thread that reads it committed or not. */
    Consumer<ConsumerRecord<byte[], byte[]>> taker(boolean committed) {
        Codec<Receipt> codec = wire.receiptCodec();
        return record -> {
            Asked asked = waiting.get(requireNonNullElse(Headers.text(record, HeaderNames.RECEIPT), ""));
            if (asked != null && asked.committed == committed) {
                Receipt receipt = codec.decode(record.value());
                if (receipt.getStatus().equals(Receipts.labelOf(Line.Outcome.APPLIED))) {
                    lines.answered(receipt.getLine(), record.timestamp());
                }
                asked.taken.complete(true);
                asked.answer.complete(receipt);
            }
        };
    }

    @Override
    public void close() {
        sender.close();
    }
}
