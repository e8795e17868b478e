package io.linematch.client.wire;

import static java.util.Objects.requireNonNull;

import io.linematch.schemas.Arrival;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.LineState;
import io.linematch.schemas.Order;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.Rejection;
import io.linematch.schemas.WireFormat;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** How the topics are spelled. Makes the codecs, which cannot themselves be sent to a TaskManager. */
public record WireConfig(
        TopicOptions topics,
        WireFormat format,
        List<String> inputSchemas,
        boolean bareInput,
        @Nullable RegistryConfig registry)
        implements Serializable {

    public static WireConfig of(
            KafkaOptions kafka, TopicOptions topics, WireFormat format, List<Path> schemaFiles, boolean bareInput) {
        RegistryConfig registry = kafka.registry();
        if (format == WireFormat.CONFLUENT && registry == null) {
            throw new IllegalArgumentException("the confluent format needs --schema-registry");
        }
        List<String> schemas = schemaFiles.stream()
                .map(file -> OptionFiles.read("--input-schema", file))
                .toList();
        return new WireConfig(topics, format, schemas, bareInput, registry);
    }

    /** Returns a codec that writes the basic events as every release reads them. */
    public Codec<Arrival> arrivalCodec() {
        return withRegistry(Codec.arrivals(), topics.arrivals);
    }

    public Codec<LineState> stateCodec() {
        return forOutput(Codec.lineStates(), requireNonNull(topics.state), LineState.getClassSchema());
    }

    public Codec<LineEvent> eventCodec() {
        Codec<LineEvent> codec = withRegistry(Codec.lineEvents(), topics.arrivals);
        List<Schema> schemas = inputSchemas.stream().map(WireConfig::parse).toList();
        schemas.forEach(codec::addWriterSchema);
        if (bareInput) {
            codec.expectBareAvro(schemas.isEmpty() ? Arrival.getClassSchema() : schemas.get(0));
        }
        return codec;
    }

    public Codec<Assignment> assignmentCodec() {
        return forOutput(Codec.assignments(), topics.assignments, Assignment.getClassSchema());
    }

    public Codec<Order> orderCodec() {
        return forOutput(Codec.orders(), requireNonNull(topics.orders), Order.getClassSchema());
    }

    public Codec<Receipt> receiptCodec() {
        return forOutput(Codec.receipts(), requireNonNull(topics.receipts), Receipt.getClassSchema());
    }

    public Codec<Rejection> rejectionCodec() {
        return forOutput(Codec.rejections(), topics.rejected, Rejection.getClassSchema());
    }

    private <T extends SpecificRecord> Codec<T> forOutput(Codec<T> codec, String topic, Schema schema) {
        if (format == WireFormat.BARE) {
            codec.expectBareAvro(schema);
        }
        return withRegistry(codec, topic);
    }

    private <T extends SpecificRecord> Codec<T> withRegistry(Codec<T> codec, String topic) {
        if (registry != null) {
            codec.useRegistry(registry.client(), topic);
        }
        return codec;
    }

    private static Schema parse(String text) {
        try {
            return new Schema.Parser(NameValidator.NO_VALIDATION)
                    .setValidateDefaults(false)
                    .parse(text);
        } catch (AvroRuntimeException e) {
            throw new IllegalArgumentException("--input-schema is not an Avro schema: " + e.getMessage(), e);
        }
    }
}
