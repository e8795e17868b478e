package io.linematch.events;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.command.EventField;
import io.linematch.matcher.settings.LineKind;
import io.linematch.matcher.settings.Setting;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.internal.SchemaVersions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Checks the fields of an event that only some kinds of line have a use for. A producer may have had its own of those
 * names before, so on another line they are unknown fields, whatever they hold.
 */
public final class FieldCheck {
    public static final Set<String> COORDINATES = Set.of("latitude", "longitude", "heading");

    /** Starts the entry of {@code unreadable} that says that an event's point is too far from its route. */
    public static final String OFF_ROUTE = "route ";

    private static final List<Schema.Field> FIELDS = LineEvent.getClassSchema().getFields();
    private static final int FIRST = SchemaVersions.fieldsOfRelease12(LineEvent.getClassSchema());
    private static final int UNREADABLE =
            LineEvent.getClassSchema().getField("unreadable").pos();
    private static final Map<String, Setting<?>> SETTINGS =
            Setting.ALL.stream().collect(Collectors.toMap(Setting::name, setting -> setting));

    private FieldCheck() {}

    /**
     * Checks the fields that count on a kind of line, and tells which others the event has.
     *
     * @throws RejectedEventException if a field that counts does not fit
     */
    public static void check(LineEvent record, Event.Type type, LineKind kind, Consumer<String> ignored) {
        for (String fault : faults(record)) {
            String name = fieldOf(fault);
            if (name.equals("position")) {
                if (!kind.slots()) {
                    throw RejectionCode.INVALID_FIELD.because(fault + ", or open the line with positions times");
                }
            } else if (counts(name, type, kind) && !COORDINATES.contains(name)) {
                throw rejection(fault);
            } else if (!fault.startsWith(OFF_ROUTE) && isUnknown(name, type, kind)) {
                ignored.accept(name);
            }
        }
        for (int field = FIRST; field < FIELDS.size(); field++) {
            if (field != UNREADABLE && record.get(field) != null) {
                String name = FIELDS.get(field).name();
                if (!counts(name, type, kind) && isUnknown(name, type, kind) && !hasLocated(record, name)) {
                    ignored.accept(name);
                }
            }
        }
        if (kind.fleet()) {
            checkFleets(record, type);
        }
    }

    private static boolean counts(String name, Event.Type type, LineKind kind) {
        Setting<?> setting = SETTINGS.get(name);
        if (setting != null) {
            return (type == Event.Type.OPEN || type == Event.Type.CONFIGURE) && setting.countsOn(kind);
        }
        EventField<?> field = EventField.named(name);
        return field != null && field.isOn(type) && field.countsOn(kind);
    }

    /** A field that the line reads on other events is passed over in silence, as is a recording's stamp. */
    private static boolean isUnknown(String name, Event.Type type, LineKind kind) {
        Schema.Field field = LineEvent.getClassSchema().getField(name);
        boolean known = field != null
                && field.pos() < UNREADABLE
                && (kind.fleet() || type == Event.Type.OPEN || type == Event.Type.CONFIGURE);
        return !known && !name.equals("receivedAt") && !(type == Event.Type.TICK && name.equals("by"));
    }

    private static boolean hasLocated(LineEvent record, String name) {
        return record.getLatitude() != null
                && record.getPosition() != null
                && (COORDINATES.contains(name) || (record.getHeading() != null && name.equals("direction")));
    }

    private static void checkFleets(LineEvent record, Event.Type type) {
        if (record.getDirection() != null && isOn("direction", type)) {
            Direction.of(record.getDirection());
        }
        if (record.getPosition() == null
                && record.getLatitude() != null
                && isOn("latitude", type)
                && offRoute(record) == null) {
            throw RejectionCode.MISSING_FIELD.because(
                    "the event has coordinates and no position, but its line has no route; give one with --route, or send position");
        }
    }

    /** Returns why an event's point could not be placed on its route, or null. */
    static @Nullable String offRoute(LineEvent record) {
        for (String fault : faults(record)) {
            if (fault.startsWith(OFF_ROUTE)) {
                return fault.substring(OFF_ROUTE.length());
            }
        }
        return null;
    }

    /** Returns whether an event's position was spelled as a time. */
    public static boolean cameAsTime(LineEvent record) {
        return faults(record).stream().anyMatch(fault -> fieldOf(fault).equals("position"));
    }

    /** Returns whether a type of event has a use for a field. */
    public static boolean isOn(String name, Event.Type type) {
        EventField<?> field = EventField.named(name);
        return field != null && field.isOn(type);
    }

    /** Rejects a record in which one of some fields could not be read. */
    public static void checkReadable(LineEvent record, Predicate<String> fields) {
        for (String fault : faults(record)) {
            if (fields.test(fieldOf(fault))) {
                throw rejection(fault);
            }
        }
    }

    private static RejectedEventException rejection(String fault) {
        return (SETTINGS.containsKey(fieldOf(fault)) ? RejectionCode.INVALID_SETTING : RejectionCode.INVALID_FIELD)
                .because(fault);
    }

    private static List<String> faults(LineEvent record) {
        return requireNonNullElse(record.getUnreadable(), List.of());
    }

    /** Each fault starts with its field's name. */
    private static String fieldOf(String fault) {
        return fault.split(" ", 2)[0];
    }
}
