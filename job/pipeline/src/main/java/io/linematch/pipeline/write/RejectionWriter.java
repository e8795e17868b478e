package io.linematch.pipeline.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.linematch.pipeline.records.Cause;
import io.linematch.pipeline.wire.WireConfig;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.Rejection;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes rejections, keyed by line, with their cause in a header. */
public final class RejectionWriter extends TopicWriter<Rejection> {
    private static final long serialVersionUID = 1;

    private final WireConfig wire;
    private transient Codec<Rejection> codec;

    public RejectionWriter(WireConfig wire) {
        super(wire.topics().rejected);
        this.wire = wire;
    }

    @Override
    public void open(SerializationSchema.InitializationContext context, KafkaSinkContext sink) {
        codec = wire.rejectionCodec();
        prepare(codec, wire.format());
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(Rejection rejection, KafkaSinkContext context, Long timestamp) {
        rejection.setTopic(wire.topics().arrivals);
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                topic,
                requireNonNullElse(rejection.getLine(), "").getBytes(UTF_8),
                codec.encode(rejection, wire.format()));
        if (rejection.getPartition() != null) {
            record.headers()
                    .add(
                            HeaderNames.CAUSE,
                            Cause.address(rejection.getPartition(), rejection.getOffset())
                                    .getBytes(UTF_8));
        }
        return record;
    }
}
