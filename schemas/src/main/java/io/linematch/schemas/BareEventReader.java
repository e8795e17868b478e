package io.linematch.schemas;

import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Reads bare Avro that is either an {@link Arrival} or a {@link LineEvent}.
 *
 * <p>A LineEvent starts with its type, a short word. An Arrival could pass for a whole LineEvent only if its line's name
 * held control characters, so LineEvent is tried first.
 */
final class BareEventReader<T extends SpecificRecord> {
    private final AvroBodyReader<T> lineEvent;
    private final AvroBodyReader<T> arrival;

    BareEventReader(Fields<T> fields) {
        lineEvent = new AvroBodyReader<>(fields, LineEvent.getClassSchema());
        arrival = new AvroBodyReader<>(fields, Arrival.getClassSchema());
    }

    T read(byte[] bytes) {
        if (!startsWithWord(bytes)) {
            return arrival.read(bytes, 0);
        }
        try {
            return lineEvent.read(bytes, 0);
        } catch (MalformedRecordException e) {
            return arrival.read(bytes, 0);
        }
    }

    private static boolean startsWithWord(byte[] bytes) {
        int length = bytes[0] / 2;
        return length > 2
                && length < bytes.length
                && IntStream.rangeClosed(1, length)
                        .allMatch(i -> bytes[i] == '_' || (bytes[i] >= 'a' && bytes[i] <= 'z'));
    }
}
