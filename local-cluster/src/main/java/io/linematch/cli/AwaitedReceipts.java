package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.analysis.terminal.Terminal;
import io.linematch.client.Headers;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.Receipts;
import io.linematch.events.UserError;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.WireFormat;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The committed receipts of what one {@code send} has sent. */
final class AwaitedReceipts implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final String prefix = UUID.randomUUID() + ":";
    private final TopicReader reader;
    private final Codec<Receipt> codec;

    /** A job that writes at least once may answer twice. */
    private final BitSet answered = new BitSet();

    private int asked;
    private int rejected;

    AwaitedReceipts(Properties client, WireConfig wire) {
        reader = new TopicReader(client, List.of(requireNonNull(wire.topics().receipts)));
        reader.skipToEnd();
        codec = wire.receiptCodec();
    }

    /** Returns the header for the next event. */
    String next() {
        return prefix + asked++;
    }

    /** Prints the receipts as they come, and returns how many events were rejected. */
    int await(Terminal terminal) {
        long heardAt = System.nanoTime();
        for (int count = 0; count < asked; ) {
            reader.poll(record -> print(record, terminal));
            heardAt = answered.cardinality() > count ? System.nanoTime() : heardAt;
            count = answered.cardinality();
            if (System.nanoTime() - heardAt > PATIENCE.toNanos()) {
                throw new UserError(
                        "Kafka has the events, but " + (asked - count) + " of " + asked + " have had no receipt for "
                                + PATIENCE.toSeconds() + " s; check that the job runs, with --receipts-topic");
            }
        }
        return rejected;
    }

    private void print(ConsumerRecord<byte[], byte[]> record, Terminal terminal) {
        String header = Headers.text(record, HeaderNames.RECEIPT);
        int index =
                header != null && header.startsWith(prefix) ? Integer.parseInt(header.substring(prefix.length())) : -1;
        if (index >= 0 && !answered.get(index)) {
            answered.set(index);
            Receipt receipt = codec.decode(record.value());
            rejected += receipt.getStatus().equals(Receipts.REJECTED) ? 1 : 0;
            terminal.say(new String(codec.encode(receipt, WireFormat.JSON), UTF_8));
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
