package io.linematch.schemas;

import static io.linematch.schemas.internal.SchemaVersions.SINGLE_OBJECT_HEADER;
import static io.linematch.schemas.internal.SchemaVersions.SINGLE_OBJECT_MARKER;
import static io.linematch.schemas.internal.SchemaVersions.fingerprint;

import io.linematch.schemas.internal.SchemaVersions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one topic's records. Reading tells Avro single-object encoding, JSON and Confluent framing apart by
 * the first bytes, and ignores fields that it does not know. Not safe for use by several threads.
 *
 * @param <T> the topic's record
 */
public final class Codec<T extends SpecificRecord> {
    /** The largest record that is read, in bytes. */
    public static final int LARGEST_RECORD = 256 * 1024;

    private static final int CONFLUENT_HEADER = 5;
    private static final int GUID_HEADER = 17;

    private interface BodyWriter<T> {
        void write(T record, Encoder out) throws IOException;
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Version(int fields, byte[] header) {}

    private final Fields<T> fields;
    private final JsonFormat<T> json;
    private final BodyWriter<T> bodyWriter;

    /** The versions of its schema that it writes, the oldest first. */
    private final List<Version> written;
    /** By the fingerprint's bytes as they stand in a record. */
    private final Map<Long, AvroBodyReader<T>> byFingerprint = new HashMap<>();

    /** By a registry's id or GUID. */
    private final Map<Object, AvroBodyReader<T>> byRegistryId = new HashMap<>();

    private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    private @Nullable BinaryEncoder encoder;
    private @Nullable Function<byte[], T> bare;
    private @Nullable SchemaRegistry registry;
    private String topic = "";
    private byte @Nullable [] confluentHeader;

    private Codec(Fields<T> fields, boolean writesNulls, BodyWriter<T> bodyWriter) {
        this.fields = fields;
        this.bodyWriter = bodyWriter;
        json = new JsonFormat<>(fields, writesNulls);
        List<Schema> versions = SchemaVersions.of(fields.schema());
        versions.forEach(this::addWriterSchema);
        // Release 1.2 wrote every event with its own schema, which a consumer of the input topic may count on.
        written = versions.stream()
                .skip(readsLineEvents() ? 1 : 0)
                .map(schema -> new Version(schema.getFields().size(), SchemaVersions.singleObjectHeader(schema)))
                .toList();
    }

    /** Returns a codec for every input event. It also reads records that were written as an {@link Arrival}. */
    public static Codec<LineEvent> lineEvents() {
        Codec<LineEvent> codec = new Codec<>(new Fields<>(LineEvent::new), false, LineEvent::customEncode);
        codec.addWriterSchema(Arrival.getClassSchema());
        return codec;
    }

    /**
     * Returns a codec for the values of the state topic. In single-object and bare Avro, it writes a value with the
     * oldest released schema that has all its fields, so that consumers built with that release can read it.
     */
    public static Codec<LineState> lineStates() {
        return new Codec<>(new Fields<>(LineState::new), true, LineState::customEncode);
    }

    /** Returns a codec for the basic input events; {@link #lineEvents} has them all. */
    public static Codec<Arrival> arrivals() {
        return new Codec<>(new Fields<>(Arrival::new, ArrivalType.values()), false, Arrival::customEncode);
    }

    public static Codec<Assignment> assignments() {
        return new Codec<>(new Fields<>(Assignment::new, AssignmentType.values()), true, Assignment::customEncode);
    }

    public static Codec<Order> orders() {
        return new Codec<>(new Fields<>(Order::new), true, Order::customEncode);
    }

    public static Codec<Receipt> receipts() {
        return new Codec<>(new Fields<>(Receipt::new), true, Receipt::customEncode);
    }

    public static Codec<Rejection> rejections() {
        return new Codec<>(new Fields<>(Rejection::new), true, Rejection::customEncode);
    }

    /** Also reads single-object records that were written with this schema. */
    public void addWriterSchema(Schema schema) {
        byFingerprint.put(fingerprint(schema), new AvroBodyReader<>(fields, schema));
    }

    /** Asks to be told the name of each field that reading ignores, every time. A misspelt name shows only this way. */
    public void onUnknownField(Consumer<String> listener) {
        fields.onUnknown = listener;
    }

    /** Reads every record as a bare Avro body of this schema, and nothing else. One of our own schemas stands for all of its topic. */
    public void expectBareAvro(Schema schema) {
        List<Schema> ours = new ArrayList<>(SchemaVersions.of(fields.schema()));
        if (readsLineEvents()) {
            ours.add(Arrival.getClassSchema());
        }
        boolean isOurs = ours.stream().anyMatch(each -> fingerprint(each) == fingerprint(schema));
        bare = new BareReader<>(fields, isOurs ? ours : List.of(schema))::read;
    }

    /**
     * Enables Confluent framing. Writing looks up or registers the schema under the subject {@code <topic>-value}. A {@link LineEvent}
     * goes under {@code <topic>-io.linematch.schemas.LineEvent}, as a registry would refuse it as a later {@link Arrival}.
     */
    public void useRegistry(SchemaRegistry schemaRegistry, String topic) {
        registry = schemaRegistry;
        this.topic = topic;
    }

    /**
     * Reads a record in any format. Waits while a registry that it needs is unreachable.
     *
     * @throws MalformedRecordException if the bytes are not a usable record
     */
    public T decode(byte @Nullable [] bytes) {
        return decode(bytes, null);
    }

    /** The same, given the value of the record's {@linkplain HeaderNames#SCHEMA_ID schema id header} if it has one. */
    public T decode(byte @Nullable [] bytes, byte @Nullable [] schemaId) {
        if (bytes == null || bytes.length == 0) {
            throw new MalformedRecordException(
                    "empty_record",
                    "the value is " + (bytes == null ? "null (a tombstone)" : "empty") + "; send an event");
        }
        if (bytes.length > LARGEST_RECORD) {
            throw new MalformedRecordException(
                    "limit_exceeded", "the record has " + bytes.length + " bytes; send at most " + LARGEST_RECORD);
        }
        if (bare != null) {
            return bare.apply(bytes);
        }
        // A JSON Schema serializer sets the header too, and its value is then plain JSON.
        if (schemaId != null && registry != null && !(bytes[0] == '{' && bytes[bytes.length - 1] == '}')) {
            return byRegistryId
                    .computeIfAbsent(idIn(schemaId), this::fetchReader)
                    .read(bytes, 0);
        }
        ByteBuffer header = ByteBuffer.wrap(bytes);
        if (bytes.length > 1 && header.getShort(0) == SINGLE_OBJECT_MARKER) {
            requireHeader(bytes, SINGLE_OBJECT_HEADER);
            return readerFor(header.getLong(2)).read(bytes, SINGLE_OBJECT_HEADER);
        }
        if (bytes[0] == 0) {
            requireHeader(bytes, CONFLUENT_HEADER);
            return byRegistryId
                    .computeIfAbsent(header.getInt(1), this::fetchReader)
                    .read(bytes, CONFLUENT_HEADER);
        }
        return json.read(bytes, startOfJson(bytes));
    }

    /** Writes a record. Waits while a registry that it needs is unreachable. */
    public byte[] encode(T record, WireFormat format) {
        try {
            return switch (format) {
                case JSON -> json.write(record);
                case AVRO -> encodeAsOldest(record, true);
                // Producers send a bare event with the id of the schema that they were built with.
                case BARE -> readsLineEvents() ? encodeAvro(new byte[0], record) : encodeAsOldest(record, false);
                case CONFLUENT -> encodeAvro(confluentHeader(), record);
            };
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Does now what the first {@link #encode} in this format would ask of a registry, so that a missing right shows at once. */
    public void prepare(WireFormat format) {
        if (format == WireFormat.CONFLUENT) {
            confluentHeader();
        }
    }

    /** Each field that was added since that version is null, which is one byte at the end. */
    private byte[] encodeAsOldest(T record, boolean withHeader) throws IOException {
        int used = fields.count();
        while (used > written.get(0).fields && record.get(used - 1) == null) {
            used--;
        }
        int version = 0;
        while (written.get(version).fields < used) {
            version++;
        }
        byte[] bytes = encodeAvro(withHeader ? written.get(version).header : new byte[0], record);
        int later = fields.count() - written.get(version).fields;
        return later == 0 ? bytes : Arrays.copyOf(bytes, bytes.length - later);
    }

    private byte[] encodeAvro(byte[] header, T record) throws IOException {
        encoder = EncoderFactory.get().binaryEncoder(buffer, encoder);
        buffer.reset();
        encoder.writeFixed(header);
        bodyWriter.write(record, encoder);
        encoder.flush();
        return buffer.toByteArray();
    }

    private byte[] confluentHeader() {
        if (registry == null) {
            throw new IllegalStateException("Confluent framing needs a schema registry; call useRegistry first");
        }
        if (confluentHeader == null) {
            confluentHeader = ByteBuffer.allocate(CONFLUENT_HEADER)
                    .put((byte) 0)
                    .putInt(idIn(registry))
                    .array();
        }
        return confluentHeader;
    }

    private int idIn(SchemaRegistry schemas) {
        try {
            return schemas.idOf(readsLineEvents() ? lineEventSubject() : valueSubject(), fields.schema());
        } catch (IllegalStateException refused) {
            if (!fields.schema().equals(Assignment.getClassSchema())
                    || Thread.currentThread().isInterrupted()) {
                throw refused;
            }
            return schemas.idOf(valueSubject(), SchemaVersions.withReleasedText(fields.schema()));
        }
    }

    private AvroBodyReader<T> readerFor(long fingerprint) {
        AvroBodyReader<T> reader = byFingerprint.get(fingerprint);
        if (reader == null) {
            throw new MalformedRecordException(
                    "unknown_schema",
                    "the Avro schema with fingerprint " + HexFormat.of().toHexDigits(fingerprint)
                            + " is unknown; write with " + fields.schema().getName()
                            + ".avsc, or give the job yours with --input-schema");
        }
        return reader;
    }

    private AvroBodyReader<T> fetchReader(Object id) {
        if (registry == null) {
            throw new MalformedRecordException(
                    "unknown_schema",
                    "the record starts with a zero byte, as Confluent framing does (schema id " + id
                            + "), but no registry is set; pass --schema-registry, or --bare-input if it is bare Avro");
        }
        return new AvroBodyReader<>(
                fields, id instanceof UUID guid ? registry.schema(guid) : schemaWithId(registry, (Integer) id));
    }

    /** An id belongs to a context, which the registry finds from the subject, and the input topic has two subjects. */
    private Schema schemaWithId(SchemaRegistry schemas, int id) {
        if (!readsLineEvents()) {
            return schemas.schema(id, valueSubject());
        }
        try {
            Schema schema = schemas.schema(id, valueSubject());
            if (schema.getType() == Schema.Type.RECORD && schema.getField("line") != null) {
                return schema;
            }
        } catch (MalformedRecordException notUnderThatSubject) {
            // The other subject's answer counts.
        }
        return schemas.schema(id, lineEventSubject());
    }

    private String valueSubject() {
        return topic + "-value";
    }

    private String lineEventSubject() {
        return topic + "-" + fields.schema().getFullName();
    }

    /** The header is a zero byte and an id, or a one and a GUID. */
    private static Object idIn(byte[] header) {
        ByteBuffer bytes = ByteBuffer.wrap(header);
        if (header.length == CONFLUENT_HEADER && header[0] == 0) {
            return bytes.getInt(1);
        }
        if (header.length == GUID_HEADER && header[0] == 1) {
            return new UUID(bytes.getLong(1), bytes.getLong(1 + Long.BYTES));
        }
        throw new MalformedRecordException(
                "malformed",
                "the header " + HeaderNames.SCHEMA_ID
                        + " is neither a schema id nor a GUID; check the producer's serializer");
    }

    private boolean readsLineEvents() {
        return fields.schema().getName().equals(LineEvent.class.getSimpleName());
    }

    private static void requireHeader(byte[] bytes, int length) {
        if (bytes.length < length) {
            throw new MalformedRecordException(
                    "malformed",
                    "the Avro record is truncated within its " + length
                            + "-byte header; check the producer's serializer");
        }
    }

    private static int startOfJson(byte[] bytes) {
        boolean byteOrderMark =
                bytes.length > 3 && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB && bytes[2] == (byte) 0xBF;
        int start = byteOrderMark ? 3 : 0;
        while (start < bytes.length - 1 && Character.isWhitespace(bytes[start])) {
            start++;
        }
        if (bytes[start] != '{') {
            throw new MalformedRecordException(
                    "malformed",
                    "this is not a JSON object, Avro single-object encoding or Confluent framing; send one of those");
        }
        return start;
    }
}
