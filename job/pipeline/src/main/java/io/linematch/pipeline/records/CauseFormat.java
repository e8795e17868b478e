package io.linematch.pipeline.records;

import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** A {@link Cause}, inside the records that have one. */
final class CauseFormat {
    private CauseFormat() {}

    static void write(Cause cause, DataOutputView out) throws IOException {
        out.writeInt(cause.partition());
        out.writeLong(cause.offset());
        Long time = cause.time();
        out.writeBoolean(time != null);
        if (time != null) {
            out.writeLong(time);
        }
        out.writeInt(cause.payloadLength());
        writeBytes(cause.payload(), out);
    }

    static Cause read(DataInputView in) throws IOException {
        return new Cause(
                in.readInt(),
                in.readLong(),
                in.readBoolean() ? in.readLong() : null,
                in.readInt(),
                readBytes(in.readInt(), in));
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
