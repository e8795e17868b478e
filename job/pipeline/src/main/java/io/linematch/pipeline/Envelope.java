package io.linematch.pipeline;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.spi.Command;
import io.linematch.matcher.spi.CommandFormat;
import io.linematch.pipeline.wire.Rejections;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.Rejection;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * What travels between operators: some content, and the input record that it came from. It travels as bytes, so that
 * the job has no serializer of its own to keep compatible.
 */
final class Envelope {
    enum Kind {
        /** An {@link Arrival} in single-object encoding. */
        ARRIVAL,
        /** A {@link Rejection} in single-object encoding. */
        REJECTION,
        /** A {@link Command} for a region. */
        COMMAND
    }

    static final long NO_TIME = Long.MIN_VALUE;
    /** The cause of what no input record caused. */
    static final Envelope NONE = new Envelope(Kind.COMMAND, -1, -1, NO_TIME, 0, new byte[0], new byte[0]);

    private static final Kind[] KINDS = Kind.values();
    private static final int FIXED_BYTES = 1 + Integer.BYTES + 2 * Long.BYTES + Integer.BYTES + Short.BYTES;

    final Kind kind;
    final int partition;
    final long offset;
    final long time;
    final int payloadLength;
    final byte[] content;
    /** The start of the input record, for a rejection; empty when the content is that record. */
    private final byte[] payload;

    private Envelope(
            Kind kind, int partition, long offset, long time, int payloadLength, byte[] payload, byte[] content) {
        this.kind = kind;
        this.partition = partition;
        this.offset = offset;
        this.time = time;
        this.payloadLength = payloadLength;
        this.payload = payload;
        this.content = content;
    }

    static Envelope of(Kind kind, ConsumerRecord<byte[], byte[]> record, @Nullable Long time, byte[] content) {
        byte[] value = requireNonNullElse(record.value(), content);
        byte[] payload = Arrays.equals(value, content) ? new byte[0] : cut(value);
        return new Envelope(
                kind,
                record.partition(),
                record.offset(),
                requireNonNullElse(time, NO_TIME),
                value.length,
                payload,
                content);
    }

    /** Returns an envelope with the same cause and a command inside. */
    Envelope carrying(Command command) {
        // A region refuses nothing but pins.
        byte[] kept = command.type() == Event.Type.PIN ? cut(payload()) : new byte[0];
        return new Envelope(Kind.COMMAND, partition, offset, time, payloadLength, kept, CommandFormat.toBytes(command));
    }

    byte[] payload() {
        return payload.length == 0 ? content : payload;
    }

    byte[] toBytes() {
        return ByteBuffer.allocate(FIXED_BYTES + payload.length + content.length)
                .put((byte) Arrays.binarySearch(KINDS, kind))
                .putInt(partition)
                .putLong(offset)
                .putLong(time)
                .putInt(payloadLength)
                .putShort((short) payload.length)
                .put(payload)
                .put(content)
                .array();
    }

    static Envelope fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int contentStart = FIXED_BYTES + in.getShort(FIXED_BYTES - Short.BYTES);
        return new Envelope(
                KINDS[in.get()],
                in.getInt(),
                in.getLong(),
                in.getLong(),
                in.getInt(),
                Arrays.copyOfRange(bytes, FIXED_BYTES, contentStart),
                Arrays.copyOfRange(bytes, contentStart, bytes.length));
    }

    private static byte[] cut(byte[] value) {
        return value.length <= Rejections.KEPT_BYTES ? value : Arrays.copyOf(value, Rejections.KEPT_BYTES);
    }
}
