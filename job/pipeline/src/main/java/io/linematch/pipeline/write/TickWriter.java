package io.linematch.pipeline.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.events.Intake;
import io.linematch.pipeline.records.OwnTick;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.WireFormat;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AclOperation;

/** Writes the job's own ticks to the arrivals topic. They are JSON, which needs no schema to be registered. */
public final class TickWriter extends TopicWriter<OwnTick> {
    private static final long serialVersionUID = 1;

    private final Properties client;
    private transient Codec<LineEvent> codec;

    public TickWriter(Properties client, String topic) {
        super(topic);
        this.client = client;
    }

    /** The first tick may be days away, so the right to write it is checked now. */
    @Override
    public void open(SerializationSchema.InitializationContext context, KafkaSinkContext sink)
            throws ExecutionException, InterruptedException {
        codec = Codec.lineEvents();
        try (Admin admin = Admin.create(client)) {
            Set<AclOperation> allowed = requireNonNull(admin.describeTopics(
                                    List.of(topic), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                            .allTopicNames()
                            .get()
                            .get(topic))
                    .authorizedOperations();
            if (allowed != null && !allowed.contains(AclOperation.WRITE)) {
                throw new SuppressRestartsException(
                        new IllegalStateException("--tick-every needs the right to Write to the topic " + topic
                                + ", which the job's principal lacks; grant it, or leave the option out"));
            }
        }
    }

    @Override
    public ProducerRecord<byte[], byte[]> serialize(OwnTick tick, KafkaSinkContext context, Long timestamp) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                topic,
                tick.partition() < 0 ? null : tick.partition(),
                tick.line().getBytes(UTF_8),
                codec.encode(Intake.ownTick(tick.line(), tick.time()), WireFormat.JSON));
        record.headers().add(HeaderNames.OWN_TICK, new byte[0]);
        return record;
    }
}
