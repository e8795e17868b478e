package io.linematch.events;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.command.EventField;
import io.linematch.matcher.command.Names;
import io.linematch.matcher.settings.Setting;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.ArrivalType;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Order;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Between the topics' records and the matcher's types. Both engines use it. */
public final class Translation {
    private static final Map<String, Event.Type> TYPES =
            Stream.of(Event.Type.values()).collect(Collectors.toMap(Event.Type::label, type -> type));

    /** Where a record has each of {@link EventField#ALL}. */
    private static final int[] PLACES = EventField.ALL.stream()
            .mapToInt(field -> LineEvent.getClassSchema().getField(field.name()).pos())
            .toArray();

    private Translation() {}

    /** Rejects an unusable line name or id. Call it on decoding: encoding again would mend broken Unicode. */
    public static void checkNames(LineEvent record) {
        Names.check("line", requireNonNullElse(record.getLine(), ""));
        checkIfGiven("id", record.getId());
        checkIfGiven("pinTo", record.getPinTo());
        checkIfGiven("dedupeId", record.getDedupeId());
        typeOf(record);
    }

    /**
     * Returns a record's type.
     *
     * @throws RejectedEventException if there is no such type
     */
    public static Event.Type typeOf(LineEvent record) {
        Event.Type type = TYPES.get(record.getType());
        if (type == null) {
            throw RejectionCode.INVALID_FIELD.because("type is " + Messages.quote(String.valueOf(record.getType()))
                    + "; send one of "
                    + Stream.of(Event.Type.values()).map(Event.Type::label).collect(Collectors.joining(", ")));
        }
        return type;
    }

    /**
     * Returns the event that a record stands for.
     *
     * @throws RejectedEventException if it lacks what its type needs
     */
    public static Event toEvent(LineEvent record) {
        Event event = switch (typeOf(record)) {
            case OPEN -> Event.open(settings(record));
            case CONFIGURE -> Event.configure(settings(record));
            case SERVER -> Event.server(id(record), position(record), requireNonNullElse(record.getCapacity(), 1));
            case UPDATE_SERVER -> Event.updateServer(id(record), record.getPosition(), record.getCapacity());
            case RETIRE -> Event.retire(id(record));
            case REQUEST -> Event.request(id(record), position(record));
            case UPDATE_REQUEST -> Event.updateRequest(id(record), record.getPosition());
            case RELEASE -> Event.release(id(record));
            case PIN -> Event.pin(id(record));
            case UNPIN -> Event.unpin(id(record));
            case DECLINE -> Event.decline(id(record), required(record.getBy(), "by", record));
            case ASSIGN -> Event.assign(id(record), required(record.getTo(), "to", record));
            case TICK ->
                Event.tick(
                        required(record.getTime() != null ? record.getTime() : record.getReceivedAt(), "time", record));
            case CLOSE -> Event.close();
        };
        for (int i = 0; i < PLACES.length; i++) {
            Object plain = record.get(PLACES[i]);
            if (plain != null && EventField.ALL.get(i).isOn(event.type())) {
                event = EventField.ALL.get(i).withPlain(event, plain);
            }
        }
        return event;
    }

    /** Returns the record that stands for an event. */
    public static LineEvent toRecord(String line, Event event) {
        LineEvent record = new LineEvent();
        record.setType(event.type().label());
        record.setLine(line);
        record.setId(event.id().isEmpty() ? null : event.id());
        record.setPosition(event.hasPosition() ? event.position() : null);
        record.setCapacity(event.hasCapacity() ? event.capacity() : null);
        for (int i = 0; i < PLACES.length; i++) {
            record.put(PLACES[i], EventField.ALL.get(i).plainIn(event));
        }
        if (!event.settings().equals(Settings.defaults())) {
            Setting.ALL.forEach(setting -> record.put(setting.name(), setting.plainIn(event.settings())));
        }
        return record;
    }

    /** Returns a record with the same values. */
    public static LineEvent copy(LineEvent record) {
        LineEvent copy = new LineEvent();
        record.getSchema().getFields().forEach(field -> copy.put(field.pos(), record.get(field.pos())));
        return copy;
    }

    /** Returns the same event as an {@link Arrival}, which every release reads, or null if it does not fit one. */
    public static @Nullable Arrival toArrival(LineEvent record) {
        Schema schema = Arrival.getClassSchema();
        int shared = schema.getFields().size();
        if (!ArrivalType.getClassSchema().hasEnumSymbol(record.getType())
                || IntStream.range(shared, record.getSchema().getFields().size())
                        .anyMatch(field -> record.get(field) != null)) {
            return null;
        }
        Arrival arrival = new Arrival();
        arrival.setType(ArrivalType.valueOf(record.getType()));
        IntStream.range(1, shared).forEach(field -> arrival.put(field, record.get(field)));
        return arrival;
    }

    public static Assignment toAssignment(String line, @Nullable Long time, Change change) {
        Policy policy = change.policy();
        return new Assignment(
                typeOf(change),
                line,
                change.region(),
                change.seq(),
                change.step(),
                change.last(),
                change.request(),
                change.server(),
                change.distance(),
                change.from(),
                policy == null ? null : policy.label(),
                change.reason(),
                change.cost(),
                change.optimum(),
                time,
                change.notice());
    }

    public static Order toOrder(String line, long generation, CrewOrder order) {

        return new Order(
                order.type().label(),
                line,
                order.seq(),
                generation,
                order.step(),
                order.time(),
                order.server(),
                order.request(),
                order.position(),
                labelOf(order.direction()),
                order.eta(),
                order.nextServer(),
                order.nextEta(),
                order.reason(),
                null,
                null);
    }

    public static @Nullable String labelOf(@Nullable Direction direction) {
        return direction == null ? null : direction.label();
    }

    private static AssignmentType typeOf(Change change) {
        return switch (change.type()) {
            case ASSIGNED -> AssignmentType.assigned;
            case REASSIGNED -> AssignmentType.reassigned;
            case WAITING -> AssignmentType.waiting;
            case RELEASED -> AssignmentType.released;
            case POLICY -> AssignmentType.policy;
            case CLOSED -> AssignmentType.closed;
        };
    }

    private static Settings settings(LineEvent record) {
        Settings settings = Settings.defaults();
        for (Setting<?> setting : Setting.ALL) {
            Object plain = record.get(setting.name());
            settings = plain == null ? settings : setting.withPlain(settings, plain);
        }
        return settings;
    }

    private static void checkIfGiven(String field, @Nullable String name) {
        if (name != null && !name.isEmpty()) {
            Names.check(field, name);
        }
    }

    private static String id(LineEvent record) {
        return required(record.getId(), "id", record);
    }

    private static double position(LineEvent record) {
        return required(record.getPosition(), "position", record);
    }

    private static <T> T required(@Nullable T value, String field, LineEvent record) {
        if (value == null) {
            throw RejectionCode.MISSING_FIELD.because(
                    field + " is missing or null; a " + record.getType() + " event needs one");
        }
        return value;
    }
}
