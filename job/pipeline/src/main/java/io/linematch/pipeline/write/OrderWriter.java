package io.linematch.pipeline.write;

import static java.util.Objects.requireNonNull;

import io.linematch.client.wire.WireConfig;
import io.linematch.pipeline.records.OutgoingOrder;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Order;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes orders, keyed by line, with their cause in a header. */
public final class OrderWriter extends EncodingWriter<OutgoingOrder, Order> {
    private static final long serialVersionUID = 1;

    public OrderWriter(WireConfig wire) {
        super(wire, requireNonNull(wire.topics().orders));
    }

    @Override
    protected Codec<Order> codec() {
        return wire.orderCodec();
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(OutgoingOrder outgoing, KafkaSinkContext context, Long timestamp) {
        return record(outgoing.order().getLine(), encode(outgoing.order()), outgoing.cause());
    }
}
