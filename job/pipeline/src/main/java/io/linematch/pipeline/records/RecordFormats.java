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
    private static final Map<Class<?>, RecordFormat<?>> BY_TYPE = Map.of(
            LineEvent.class,
            FlatFormat.EVENT,
            Assignment.class,
            FlatFormat.ASSIGNMENT,
            Rejection.class,
            FlatFormat.REJECTION,
            KeyedInput.ForLine.class,
            new InputFormat<>(KeyedInput.ForLine.class),
            KeyedInput.ForRegion.class,
            new InputFormat<>(KeyedInput.ForRegion.class),
            Outgoing.class,
            new OutgoingFormat(),
            Order.class,
            FlatFormat.ORDER,
            OutgoingOrder.class,
            new OutgoingOrderFormat(),
            StateUpdate.class,
            new StateUpdateFormat());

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
        }

        @Override
        public StateUpdate read(DataInputView in) throws IOException {
            return new StateUpdate(
                    StringValue.readString(in),
                    in.readInt(),
                    StateUpdate.Kind.valueOf(StringValue.readString(in)),
                    StringValue.readString(in),
                    in.readBoolean() ? FlatFormat.STATE.read(in) : null);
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
}
