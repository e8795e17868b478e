package io.linematch.pipeline.records;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.LineState;
import io.linematch.schemas.Order;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/**
 * One of the topics' flat records: a bit for each field that is set, and then those fields. A field that a later
 * release adds at the end is just a bit that older bytes lack.
 */
final class FlatFormat<T extends SpecificRecord> implements RecordFormat<T> {
    static final FlatFormat<LineEvent> EVENT = new FlatFormat<>(LineEvent::new, List.of());
    static final FlatFormat<Assignment> ASSIGNMENT =
            new FlatFormat<>(Assignment::new, List.of(AssignmentType.values()));
    static final FlatFormat<Rejection> REJECTION = new FlatFormat<>(Rejection::new, List.of());
    static final FlatFormat<Order> ORDER = new FlatFormat<>(Order::new, List.of());
    static final FlatFormat<LineState> STATE = new FlatFormat<>(LineState::new, List.of());

    static final FlatFormat<Receipt> RECEIPT = new FlatFormat<>(Receipt::new, List.of());

    /** The fields that one long has bits for. Its sign says that another such group follows. */
    private static final int GROUP = Long.SIZE - 1;

    private final Supplier<T> factory;
    private final List<?> symbols;
    private final Schema[] types;

    private FlatFormat(Supplier<T> factory, List<?> symbols) {
        this.factory = factory;
        this.symbols = symbols;
        types = factory.get().getSchema().getFields().stream()
                .map(Schema.Field::schema)
                .map(type -> type.isUnion() ? type.getTypes().get(1) : type)
                .toArray(Schema[]::new);
    }

    @Override
    public void write(T record, DataOutputView out) throws IOException {
        for (int first = 0; first < types.length; first += GROUP) {
            long present = 0;
            for (int field = first; field < Math.min(types.length, first + GROUP); field++) {
                present |= record.get(field) == null ? 0 : 1L << (field - first);
            }
            out.writeLong(present | (first + GROUP < types.length ? Long.MIN_VALUE : 0));
            for (; present != 0; present &= present - 1) {
                int field = first + Long.numberOfTrailingZeros(present);
                writeValue(types[field], record.get(field), out);
            }
        }
    }

    @Override
    public T read(DataInputView in) throws IOException {
        T record = factory.get();
        long bits = Long.MIN_VALUE;
        for (int first = 0; bits < 0; first += GROUP) {
            bits = in.readLong();
            for (long present = bits & Long.MAX_VALUE; present != 0; present &= present - 1) {
                int field = first + Long.numberOfTrailingZeros(present);
                if (field >= types.length) {
                    throw new IOException(
                            "a record in flight has a later release's field; run the release that wrote it, or a later one");
                }
                record.put(field, readValue(types[field], in));
            }
        }
        return record;
    }

    @Override
    public T copy(T record) {
        T copy = factory.get();
        for (int field = 0; field < types.length; field++) {
            copy.put(field, record.get(field) instanceof List<?> list ? new ArrayList<>(list) : record.get(field));
        }
        return copy;
    }

    private void writeValue(Schema type, Object value, DataOutputView out) throws IOException {
        switch (type.getType()) {
            case STRING -> StringValue.writeString((String) value, out);
            case DOUBLE -> out.writeDouble((Double) value);
            case LONG -> out.writeLong((Long) value);
            case INT -> out.writeInt((Integer) value);
            case BOOLEAN -> out.writeBoolean((Boolean) value);
            case ENUM -> out.writeByte(symbols.indexOf(value));
            case ARRAY -> {
                out.writeInt(((List<?>) value).size());
                for (Object item : (List<?>) value) {
                    writeValue(type.getElementType(), item, out);
                }
            }
            default -> throw new IllegalStateException("no flat record has a field of type " + type);
        }
    }

    private Object readValue(Schema type, DataInputView in) throws IOException {
        return switch (type.getType()) {
            case STRING -> StringValue.readString(in);
            case DOUBLE -> in.readDouble();
            case LONG -> in.readLong();
            case INT -> in.readInt();
            case BOOLEAN -> in.readBoolean();
            case ENUM -> symbols.get(in.readByte());
            case ARRAY -> {
                List<Object> items = new ArrayList<>();
                for (int left = in.readInt(); left > 0; left--) {
                    items.add(readValue(type.getElementType(), in));
                }
                yield items;
            }
            default -> throw new IllegalStateException("no flat record has a field of type " + type);
        };
    }
}
