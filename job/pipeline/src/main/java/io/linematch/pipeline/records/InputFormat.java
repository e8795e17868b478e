package io.linematch.pipeline.records;

import static java.util.Objects.requireNonNull;

import io.linematch.events.Intake;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.spi.CommandFormat;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Receipt;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/**
 * A {@link KeyedInput}: its key, a negative tag, its cause and its content.
 *
 * <p>An unaligned checkpoint holds records in flight as bytes, with no word of their serializer. Version 1 wrote the key
 * and then the length of an envelope, so a tag that is not negative is such a length.
 */
final class InputFormat<T extends KeyedInput> implements RecordFormat<T> {
    private static final int EVENT = -1;
    private static final int WRONGLY_KEYED_EVENT = -2;
    private static final int REJECTION = -3;
    private static final int COMMAND = -4;
    private static final int ENCODED_EVENT = -5;

    private static final int RECEIPT = -6;

    private final Class<T> type;

    InputFormat(Class<T> type) {
        this.type = type;
    }

    @Override
    public void write(T input, DataOutputView out) throws IOException {
        StringValue.writeString(input.key(), out);
        if (input instanceof KeyedInput.ForRegion region) {
            Receipt receipt = region.receipt();
            Command command = region.command();
            writeStart(receipt == null ? COMMAND : RECEIPT, input, out);
            CauseFormat.writeBytes(command == null ? new byte[0] : CommandFormat.toBytes(command), out);
            if (receipt != null) {
                FlatFormat.RECEIPT.write(receipt, out);
            }
        } else if (input instanceof KeyedInput.ForLine line && line.isEncoded()) {
            writeStart(ENCODED_EVENT, input, out);
        } else if (input instanceof KeyedInput.ForLine line && line.event() != null) {
            writeStart(line.wrongKey() ? WRONGLY_KEYED_EVENT : EVENT, input, out);
            FlatFormat.EVENT.write(line.event(), out);
        } else {
            writeStart(REJECTION, input, out);
            FlatFormat.REJECTION.write(requireNonNull(((KeyedInput.ForLine) input).rejection()), out);
        }
    }

    private static void writeStart(int tag, KeyedInput input, DataOutputView out) throws IOException {
        out.writeInt(tag);
        CauseFormat.write(input.cause(), out);
    }

    @Override
    public T read(DataInputView in) throws IOException {
        String key = StringValue.readString(in);
        int tag = in.readInt();
        if (tag >= 0) {
            return type.cast(fromVersion1(key, CauseFormat.readBytes(tag, in)));
        }
        Cause cause = CauseFormat.read(in);
        return type.cast(
                switch (tag) {
                    case EVENT, WRONGLY_KEYED_EVENT ->
                        new KeyedInput.ForLine(key, cause, FlatFormat.EVENT.read(in), null, tag != EVENT);
                    case ENCODED_EVENT -> KeyedInput.ForLine.encoded(key, cause);
                    case REJECTION -> new KeyedInput.ForLine(key, cause, null, FlatFormat.REJECTION.read(in), false);
                    case COMMAND, RECEIPT -> {
                        byte[] command = CauseFormat.readBytes(in.readInt(), in);
                        yield new KeyedInput.ForRegion(
                                key,
                                cause,
                                command.length == 0 ? null : CommandFormat.fromBytes(command),
                                tag == RECEIPT ? FlatFormat.RECEIPT.read(in) : null);
                    }
                    default ->
                        throw new IOException("a record in flight has tag " + tag
                                + "; run the release that wrote it, or a later one");
                });
    }

    /** The envelope's kind, its cause, and its content: an arrival or a rejection in Avro, or a command. */
    private static KeyedInput fromVersion1(String key, byte[] envelope) {
        ByteBuffer in = ByteBuffer.wrap(envelope);
        byte kind = in.get();
        int partition = in.getInt();
        long offset = in.getLong();
        long time = in.getLong();
        int payloadLength = in.getInt();
        byte[] payload = new byte[in.getShort()];
        byte[] content = Arrays.copyOfRange(envelope, in.get(payload).position(), envelope.length);
        Cause cause = new Cause(
                partition,
                offset,
                time == Long.MIN_VALUE ? null : time,
                payloadLength,
                payload.length == 0 ? content : payload,
                Intake.AS_RECORDED,
                null);
        return switch (kind) {
            case 0 -> new KeyedInput.ForLine(key, cause, Codec.lineEvents().decode(content), null, false);
            case 1 ->
                new KeyedInput.ForLine(key, cause, null, Codec.rejections().decode(content), false);
            default -> new KeyedInput.ForRegion(key, cause, CommandFormat.fromBytes(content), null);
        };
    }
}
