package io.linematch.pipeline.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.client.wire.WireConfig;
import io.linematch.pipeline.records.StateUpdate;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineState;
import io.linematch.schemas.WireFormat;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;

/**
 * Writes the state topic. The partition comes from the line, not from the whole key: a transaction becomes visible
 * partition by partition, and a reader must never see a region's {@code seq} without the requests that go with it.
 */
public final class StateWriter extends EncodingWriter<StateUpdate, LineState> {
    private static final long serialVersionUID = 1;

    public StateWriter(WireConfig wire) {
        super(wire, requireNonNull(wire.topics().state));
    }

    @Override
    protected Codec<LineState> codec() {
        return wire.stateCodec();
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(StateUpdate update, KafkaSinkContext context, Long timestamp) {
        ObjectNode key = JsonNodeFactory.instance.objectNode().put("line", update.line());
        if (update.id() != null) {
            key.put(update.kind().label(), update.id());
        } else {
            key.put(update.kind().label(), update.region());
        }
        int partition = Utils.toPositive(Utils.murmur2(update.line().getBytes(UTF_8)))
                % context.getPartitionsForTopic(topic).length;
        LineState value = update.value();
        String notice = value == null ? null : value.getNotice();
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                topic, partition, key.toString().getBytes(UTF_8), value == null ? null : encodeState(value));
        if (notice != null) {
            record.headers().add(HeaderNames.NOTICE, notice.getBytes(UTF_8));
        }
        if (update.handedOver() != null) {
            record.headers().add(HeaderNames.HANDED_OVER, update.handedOver().getBytes(UTF_8));
        }
        return record;
    }

    /** Where a reader must know the very schema, a notice is left to the header, or consumers built with 1.1 could not read it. */
    private byte[] encodeState(LineState value) {
        if (wire.format() == WireFormat.AVRO || wire.format() == WireFormat.BARE) {
            value.setNotice(null);
        }
        return encode(value);
    }
}
