package io.linematch.pipeline.records;

import io.linematch.events.Intake;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A {@link Cause}, inside the records that have one. A byte of flags says which parts follow, and so stands for its
 * version: up to release 1.3 it was the boolean for the time, and a reader refuses a flag that it does not know.
 */
final class CauseFormat {
    private static final int TIME = 1;
    private static final int STAMP = 2;
    private static final int ASKS = 4;
    private static final int ASKS_WITH_VALUE = 8;

    private CauseFormat() {}

    static void write(Cause cause, DataOutputView out) throws IOException {
        out.writeInt(cause.partition());
        out.writeLong(cause.offset());
        Long time = cause.time();
        Cause.Header asks = cause.asks();
        byte[] value = asks == null ? null : asks.value();
        boolean stamped = cause.stamp() != Intake.AS_RECORDED;
        out.writeByte((time == null ? 0 : TIME)
                | (stamped ? STAMP : 0)
                | (asks == null ? 0 : ASKS)
                | (value == null ? 0 : ASKS_WITH_VALUE));
        if (time != null) {
            out.writeLong(time);
        }
        out.writeInt(cause.payloadLength());
        writeBytes(cause.payload(), out);
        if (stamped) {
            out.writeLong(cause.stamp());
        }
        if (value != null) {
            writeBytes(value, out);
        }
    }

    static Cause read(DataInputView in) throws IOException {
        int partition = in.readInt();
        long offset = in.readLong();
        int flags = in.readUnsignedByte();
        if (flags > (TIME | STAMP | ASKS | ASKS_WITH_VALUE)) {
            throw new IOException(
                    "a record in flight has flags " + flags + "; run the release that wrote it, or a later one");
        }
        return new Cause(
                partition,
                offset,
                (flags & TIME) != 0 ? in.readLong() : null,
                in.readInt(),
                readBytes(in.readInt(), in),
                (flags & STAMP) != 0 ? in.readLong() : Intake.AS_RECORDED,
                (flags & ASKS) == 0
                        ? null
                        : new Cause.Header((flags & ASKS_WITH_VALUE) == 0 ? null : readBytes(in.readInt(), in)));
    }

    static void writeBytes(byte[] bytes, DataOutputView out) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    static byte[] readBytes(int length, DataInputView in) throws IOException {
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return bytes;
    }
}
