package io.linematch.events;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.command.EventField;
import io.linematch.matcher.settings.Setting;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.internal.SchemaVersions;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/**
 * The fields of an event that only a fleet has a use for. A producer may have had its own of those names before, so on
 * another line they are unknown fields, whatever they hold.
 */
public final class FleetFields {
    private static final List<Schema.Field> FIELDS = LineEvent.getClassSchema().getFields();
    private static final int FIRST = SchemaVersions.fieldsOfRelease12(LineEvent.getClassSchema());
    private static final Set<String> SETTINGS =
            Setting.ALL.stream().map(Setting::name).collect(Collectors.toSet());
    public static final Set<String> COORDINATES = Set.of("latitude", "longitude", "heading");

    private FleetFields() {}

    /**
     * Checks a fleet's event, or tells which of these fields another line's has.
     *
     * @param located whether its coordinates have been used
     * @throws RejectedEventException if a field that the event has a use for does not fit
     */
    public static void check(LineEvent record, boolean fleet, boolean located, Consumer<String> ignored) {
        Event.Type type = Translation.typeOf(record);
        if (type == Event.Type.OPEN || type == Event.Type.CONFIGURE) {
            checkReadable(record, SETTINGS::contains);
        } else if (fleet) {
            checkFleets(record, type);
        } else {
            for (int field = FIRST; field < FIELDS.size() - 1; field++) {
                if (record.get(field) != null
                        && !(located
                                && (COORDINATES.contains(FIELDS.get(field).name())
                                        || (record.getHeading() != null
                                                && FIELDS.get(field).name().equals("direction"))))) {
                    ignored.accept(FIELDS.get(field).name());
                }
            }
            faults(record).forEach(fault -> ignored.accept(fieldOf(fault)));
        }
    }

    private static void checkFleets(LineEvent record, Event.Type type) {
        checkReadable(record, name -> !COORDINATES.contains(name) && isOn(name, type));
        if (record.getDirection() != null && isOn("direction", type)) {
            Direction.of(record.getDirection());
        }
        if (record.getPosition() == null && record.getLatitude() != null && isOn("latitude", type)) {
            throw RejectionCode.MISSING_FIELD.because(
                    "the event has coordinates and no position, but its line has no route; give one with --route, or send position");
        }
    }

    /** Returns whether a type of event has a use for a field. */
    public static boolean isOn(String name, Event.Type type) {
        for (EventField<?> field : EventField.ALL) {
            if (field.name().equals(name)) {
                return field.isOn(type);
            }
        }
        return false;
    }

    /** Rejects a record in which one of some fields could not be read. */
    public static void checkReadable(LineEvent record, Predicate<String> fields) {
        for (String fault : faults(record)) {
            if (fields.test(fieldOf(fault))) {
                throw (SETTINGS.contains(fieldOf(fault)) ? RejectionCode.INVALID_SETTING : RejectionCode.INVALID_FIELD)
                        .because(fault);
            }
        }
    }

    private static List<String> faults(LineEvent record) {
        return requireNonNullElse(record.getUnreadable(), List.of());
    }

    /** Each fault starts with its field's name. */
    private static String fieldOf(String fault) {
        return fault.split(" ", 2)[0];
    }
}
