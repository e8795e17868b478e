package io.linematch.schemas.internal;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The earlier versions of the records that grow, and the bytes by which single-object Avro names a schema. */
public final class SchemaVersions {
    public static final short SINGLE_OBJECT_MARKER = (short) 0xC301;
    public static final int SINGLE_OBJECT_HEADER = 10;

    /** How many fields each had in releases 1.1, 1.2 and 1.3. Fields are only ever added at the end, and as optional. */
    private static final Map<String, List<Integer>> RELEASED_FIELDS =
            Map.of("LineEvent", List.of(18, 24, 46), "LineState", List.of(24, 32, 53));

    private static final Map<Schema, List<Schema>> VERSIONS = new ConcurrentHashMap<>();

    private SchemaVersions() {}

    /** Returns a schema as each release had it, the oldest first and today's last. */
    public static List<Schema> of(Schema today) {
        return VERSIONS.computeIfAbsent(
                today,
                unused -> Stream.concat(
                                RELEASED_FIELDS.getOrDefault(today.getName(), List.of()).stream()
                                        .filter(count ->
                                                count < today.getFields().size())
                                        .map(count -> firstFields(today, count)),
                                Stream.of(today))
                        .toList());
    }

    public static int fieldsOfRelease12(Schema today) {
        List<Integer> counts = RELEASED_FIELDS.get(today.getName());
        return counts == null ? today.getFields().size() : counts.get(1);
    }

    /** A registry tells schemas apart by their text too, and a client that may not register knows this one by its released text. */
    public static Schema withReleasedText(Schema assignment) {
        String released =
                "Why a request moved: settled, frozen, thawed, detour, augmented, repair or retired. On policy, the type of the event that caused it. On closed, idle if no event did.";
        return new Schema.Parser()
                .parse(assignment
                        .toString()
                        .replace(assignment.getField("reason").doc(), released));
    }

    private static Schema firstFields(Schema today, int count) {
        return Schema.createRecord(
                today.getName(),
                today.getDoc(),
                today.getNamespace(),
                false,
                today.getFields().subList(0, count).stream()
                        .map(field -> new Schema.Field(field, field.schema()))
                        .toList());
    }

    /** Returns a schema's fingerprint, as its bytes stand in a record. */
    public static long fingerprint(Schema schema) {
        return Long.reverseBytes(SchemaNormalization.parsingFingerprint64(schema));
    }

    public static byte[] singleObjectHeader(Schema schema) {
        return ByteBuffer.allocate(SINGLE_OBJECT_HEADER)
                .putShort(SINGLE_OBJECT_MARKER)
                .putLong(fingerprint(schema))
                .array();
    }
}
