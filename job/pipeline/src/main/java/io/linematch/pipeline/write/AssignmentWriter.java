package io.linematch.pipeline.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.client.wire.WireConfig;
import io.linematch.events.RegionKeys;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes assignments, keyed by region, with their cause and generation in headers. */
public final class AssignmentWriter extends EncodingWriter<Outgoing, Assignment> {
    private static final long serialVersionUID = 1;

    public AssignmentWriter(WireConfig wire) {
        super(wire, wire.topics().assignments);
    }

    @Override
    protected Codec<Assignment> codec() {
        return wire.assignmentCodec();
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(Outgoing outgoing, KafkaSinkContext context, Long timestamp) {
        Assignment assignment = outgoing.assignment();
        ProducerRecord<byte[], byte[]> record = record(
                RegionKeys.of(assignment.getLine(), assignment.getRegion()), encode(assignment), outgoing.cause());
        record.headers()
                .add(
                        HeaderNames.GENERATION,
                        Long.toString(outgoing.generation()).getBytes(UTF_8));
        return record;
    }
}
