package io.linematch.pipeline.records;

import static java.util.Objects.requireNonNull;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.LineState;
import io.linematch.schemas.Order;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.util.Map;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** The format of each type that travels between operators. */
final class RecordFormats {
    private static final Map<Class<?>, RecordFormat<?>> BY_TYPE = Map.ofEntries(
            Map.entry(LineEvent.class, FlatFormat.EVENT),
            Map.entry(Assignment.class, FlatFormat.ASSIGNMENT),
            Map.entry(Rejection.class, FlatFormat.REJECTION),
            Map.entry(KeyedInput.ForLine.class, new InputFormat<>(KeyedInput.ForLine.class)),
            Map.entry(KeyedInput.ForRegion.class, new InputFormat<>(KeyedInput.ForRegion.class)),
            Map.entry(Outgoing.class, new OutgoingFormat()),
            Map.entry(Order.class, FlatFormat.ORDER),
            Map.entry(OutgoingOrder.class, new OutgoingOrderFormat()),
            Map.entry(OutgoingReceipt.class, new OutgoingReceiptFormat()),
            Map.entry(OwnTick.class, new OwnTickFormat()),
            Map.entry(StateUpdate.class, new StateUpdateFormat()));

    private RecordFormats() {}

    @SuppressWarnings("unchecked") // The map pairs each class with its own format.
    static <T> RecordFormat<T> of(Class<T> type) {
        return (RecordFormat<T>) requireNonNull(BY_TYPE.get(type), type.getName());
    }

    private static final class OutgoingFormat implements RecordFormat<Outgoing> {
        @Override
        public void write(Outgoing record, DataOutputView out) throws IOException {
            FlatFormat.ASSIGNMENT.write(record.assignment(), out);
            out.writeLong(record.generation());
            CauseFormat.write(record.cause(), out);
        }

        @Override
        public Outgoing read(DataInputView in) throws IOException {
            return new Outgoing(FlatFormat.ASSIGNMENT.read(in), in.readLong(), CauseFormat.read(in));
        }
    }

    private static final class StateUpdateFormat implements RecordFormat<StateUpdate> {
        @Override
        public void write(StateUpdate update, DataOutputView out) throws IOException {
            StringValue.writeString(update.line(), out);
            out.writeInt(update.region());
            StringValue.writeString(update.kind().name(), out);
            StringValue.writeString(update.id(), out);
            LineState value = update.value();
            out.writeBoolean(value != null);
            if (value != null) {
                FlatFormat.STATE.write(value, out);
            }
            StringValue.writeString(update.handedOver(), out);
        }

        @Override
        public StateUpdate read(DataInputView in) throws IOException {
            return new StateUpdate(
                    StringValue.readString(in),
                    in.readInt(),
                    StateUpdate.Kind.valueOf(StringValue.readString(in)),
                    StringValue.readString(in),
                    in.readBoolean() ? FlatFormat.STATE.read(in) : null,
                    StringValue.readString(in));
        }
    }

    private static final class OutgoingOrderFormat implements RecordFormat<OutgoingOrder> {
        @Override
        public void write(OutgoingOrder record, DataOutputView out) throws IOException {
            FlatFormat.ORDER.write(record.order(), out);
            CauseFormat.write(record.cause(), out);
        }

        @Override
        public OutgoingOrder read(DataInputView in) throws IOException {
            return new OutgoingOrder(FlatFormat.ORDER.read(in), CauseFormat.read(in));
        }
    }

    private static final class OutgoingReceiptFormat implements RecordFormat<OutgoingReceipt> {
        @Override
        public void write(OutgoingReceipt record, DataOutputView out) throws IOException {
            FlatFormat.RECEIPT.write(record.receipt(), out);
            CauseFormat.write(record.cause(), out);
        }

        @Override
        public OutgoingReceipt read(DataInputView in) throws IOException {
            return new OutgoingReceipt(FlatFormat.RECEIPT.read(in), CauseFormat.read(in));
        }
    }

    private static final class OwnTickFormat implements RecordFormat<OwnTick> {
        @Override
        public void write(OwnTick tick, DataOutputView out) throws IOException {
            StringValue.writeString(tick.line(), out);
            out.writeInt(tick.partition());
            out.writeLong(tick.time());
        }

        @Override
        public OwnTick read(DataInputView in) throws IOException {
            return new OwnTick(StringValue.readString(in), in.readInt(), in.readLong());
        }
    }
}
