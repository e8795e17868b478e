package io.linematch.pipeline.write;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.client.wire.WireConfig;
import io.linematch.pipeline.records.OutgoingReceipt;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.Receipt;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes receipts, keyed by line, with their cause and the header that asked for them. */
public final class ReceiptWriter extends EncodingWriter<OutgoingReceipt, Receipt> {
    private static final long serialVersionUID = 1;

    public ReceiptWriter(WireConfig wire) {
        super(wire, requireNonNull(wire.topics().receipts));
    }

    @Override
    protected Codec<Receipt> codec() {
        return wire.receiptCodec();
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(
            OutgoingReceipt outgoing, KafkaSinkContext context, Long timestamp) {
        ProducerRecord<byte[], byte[]> record = record(
                requireNonNullElse(outgoing.receipt().getLine(), ""), encode(outgoing.receipt()), outgoing.cause());
        record.headers()
                .add(
                        HeaderNames.RECEIPT,
                        requireNonNull(outgoing.cause().asks()).value());
        return record;
    }
}
