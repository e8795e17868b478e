package io.linematch.pipeline.write;

import static java.util.Objects.requireNonNull;

import io.linematch.pipeline.records.OutgoingOrder;
import io.linematch.pipeline.wire.WireConfig;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Order;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes orders, keyed by line, with their cause in a header. */
public final class OrderWriter extends TopicWriter<OutgoingOrder> {
    private static final long serialVersionUID = 1;

    private final WireConfig wire;
    private transient Codec<Order> codec;

    public OrderWriter(WireConfig wire) {
        super(requireNonNull(wire.topics().orders));
        this.wire = wire;
    }

    @Override
    public void open(SerializationSchema.InitializationContext context, KafkaSinkContext sink) {
        codec = wire.orderCodec();
        prepare(codec, wire.format());
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(OutgoingOrder outgoing, KafkaSinkContext context, Long timestamp) {
        return record(outgoing.order().getLine(), codec.encode(outgoing.order(), wire.format()), outgoing.cause());
    }
}
