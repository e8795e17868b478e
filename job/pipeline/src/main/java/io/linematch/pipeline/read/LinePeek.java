package io.linematch.pipeline.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.events.Rejections;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.internal.SchemaVersions;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Checks a record's key against its line without decoding it, so that the record can travel as it came and be decoded
 * once, where it is matched. That is possible for single-object Avro of our own schemas: the line is its second field.
 */
final class LinePeek {
    private static final List<byte[]> EVENT_HEADERS = SchemaVersions.of(LineEvent.getClassSchema()).stream()
            .map(SchemaVersions::singleObjectHeader)
            .toList();
    private static final byte[] ARRIVAL_HEADER = SchemaVersions.singleObjectHeader(Arrival.getClassSchema());

    private BinaryDecoder in = DecoderFactory.get().binaryDecoder(new byte[0], null);

    /** Returns the line if the key is its name. Null means that only decoding can tell. */
    @Nullable
    String lineOf(byte @Nullable [] key, byte @Nullable [] value) {
        if (key == null || key.length == 0 || value == null || value.length > Rejections.KEPT_BYTES) {
            return null;
        }
        boolean isEvent = false;
        for (byte[] header : EVENT_HEADERS) {
            isEvent |= startsWith(value, header);
        }
        if (!isEvent && !startsWith(value, ARRIVAL_HEADER)) {
            return null;
        }
        in = DecoderFactory.get()
                .binaryDecoder(
                        value,
                        SchemaVersions.SINGLE_OBJECT_HEADER,
                        value.length - SchemaVersions.SINGLE_OBJECT_HEADER,
                        in);
        try {
            // The type is a string in an event, and a symbol's number in an arrival.
            int type = in.readInt();
            if (type < 0) {
                return null;
            }
            in.skipFixed(isEvent ? type : 0);
            if (in.readInt() != key.length) {
                return null;
            }
            int start = value.length - in.inputStream().available();
            boolean same = start + key.length <= value.length
                    && Arrays.equals(key, 0, key.length, value, start, start + key.length);
            String line = new String(key, UTF_8);
            return same && line.indexOf('\uFFFD') < 0 ? line : null;
        } catch (IOException malformed) {
            return null;
        }
    }

    private static boolean startsWith(byte[] value, byte[] header) {
        return value.length > header.length && Arrays.equals(value, 0, header.length, header, 0, header.length);
    }
}
