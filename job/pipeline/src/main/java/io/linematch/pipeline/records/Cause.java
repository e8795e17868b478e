package io.linematch.pipeline.records;

import io.linematch.events.Intake;
import io.linematch.events.Rejections;
import io.linematch.schemas.Rejection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The input record that something came from.
 *
 * @param partition -1 if it did not come from Kafka
 * @param payload the start of the record's value, for a rejection; empty where none can follow
 * @param stamp when the broker got it, or one of {@link Intake}'s constants
 * @param asks its header that asks for a receipt; null if it has none, or the job writes no receipts
 */
@SuppressWarnings("ArrayRecordComponent") // Only passed on, and never compared.
public record Cause(
        int partition,
        long offset,
        @Nullable Long time,
        int payloadLength,
        byte[] payload,
        long stamp,
        @Nullable Header asks) {
    /** The value of a Kafka header, which may be null. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Header(byte @Nullable [] value) {}

    private static final byte[] NO_PAYLOAD = {};

    /** The cause of what no input record caused. */
    public static final Cause NONE = new Cause(-1, -1, null, 0, NO_PAYLOAD, Intake.AS_RECORDED, null);

    public static Cause of(int partition, long offset, @Nullable Long time, byte[] value) {
        return new Cause(
                partition,
                offset,
                time,
                value.length,
                value.length <= Rejections.KEPT_BYTES ? value : Arrays.copyOf(value, Rejections.KEPT_BYTES),
                Intake.AS_RECORDED,
                null);
    }

    public Cause delivered(long brokerStamp, @Nullable Header receiptHeader) {
        return new Cause(partition, offset, time, payloadLength, payload, brokerStamp, receiptHeader);
    }

    public Cause withTime(@Nullable Long eventTime) {
        return new Cause(partition, offset, eventTime, payloadLength, payload, stamp, asks);
    }

    public Cause withoutPayload() {
        return new Cause(partition, offset, time, payloadLength, NO_PAYLOAD, stamp, asks);
    }

    public String address() {
        return address(partition, offset);
    }

    /** Returns {@code partition:offset}, as the cause header and {@code --skip-record} spell it. */
    public static String address(int partition, long offset) {
        return partition + ":" + offset;
    }

    /** Returns a rejection of the record. */
    public Rejection rejection(String code, String message, @Nullable String line) {
        Rejection rejection = Rejections.of(code, message, line, payload, payloadLength);
        return locate(rejection);
    }

    /** Says in a rejection where the record is. */
    public Rejection locate(Rejection rejection) {
        if (partition >= 0) {
            rejection.setPartition(partition);
            rejection.setOffset(offset);
        }
        return rejection;
    }
}
