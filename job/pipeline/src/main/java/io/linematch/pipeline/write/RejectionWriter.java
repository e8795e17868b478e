package io.linematch.pipeline.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.linematch.client.wire.WireConfig;
import io.linematch.pipeline.records.Cause;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.Rejection;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes rejections, keyed by line, with their cause in a header. */
public final class RejectionWriter extends EncodingWriter<Rejection, Rejection> {
    private static final long serialVersionUID = 1;

    public RejectionWriter(WireConfig wire) {
        super(wire, wire.topics().rejected);
    }

    @Override
    protected Codec<Rejection> codec() {
        return wire.rejectionCodec();
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(Rejection rejection, KafkaSinkContext context, Long timestamp) {
        rejection.setTopic(wire.topics().arrivals);
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                topic, requireNonNullElse(rejection.getLine(), "").getBytes(UTF_8), encode(rejection));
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
