package io.linematch.matcher.command;

import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.settings.LineKind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of an event's optional field. Its way to and from a record follows from this.
 *
 * @param <T> the type that {@link Event} has
 */
public final class EventField<T> {
    private static final List<EventField<?>> DECLARED = new ArrayList<>();
    private static final Set<Event.Type> REQUESTS = EnumSet.of(Event.Type.REQUEST, Event.Type.UPDATE_REQUEST);

    private static final Set<Event.Type> SERVERS = EnumSet.of(Event.Type.SERVER, Event.Type.UPDATE_SERVER);
    private static final Set<Event.Type> PLACED =
            EnumSet.of(Event.Type.SERVER, Event.Type.UPDATE_SERVER, Event.Type.REQUEST, Event.Type.UPDATE_REQUEST);

    static {
        plain(
                "pinTo",
                String.class,
                EnumSet.of(Event.Type.PIN),
                Event::pinTo,
                (pin, server) -> Event.pinTo(pin.id(), server));
        plain("queuePriority", Integer.class, REQUESTS, Event::queuePriority, Event::withQueuePriority);
        plain("releaseAt", Long.class, REQUESTS, Event::releaseAt, Event::withReleaseAt);
        plain("giveUpAt", Long.class, REQUESTS, Event::giveUpAt, Event::withGiveUpAt);
        plain("time", Long.class, EnumSet.allOf(Event.Type.class), Event::time, Event::withTime);
        plain("dedupeId", String.class, EnumSet.allOf(Event.Type.class), Event::dedupeId, Event::withDedupeId);
        DECLARED.add(new EventField<Direction>(
                "direction",
                PLACED,
                Event::direction,
                Event::withDirection,
                EventField::directionOrNone,
                Direction::label));
        names("skills", SERVERS, Event::skills, Event::withSkills);
        names("needs", REQUESTS, Event::needs, Event::withNeeds);
        plain(
                "doneAt",
                Long.class,
                EnumSet.of(Event.Type.PIN, Event.Type.UPDATE_REQUEST),
                Event::doneAt,
                Event::withDoneAt);
        plain(
                "destination",
                Double.class,
                EnumSet.of(Event.Type.PIN, Event.Type.REQUEST, Event.Type.UPDATE_REQUEST),
                Event::destination,
                Event::withDestination);
        plain("by", String.class, EnumSet.of(Event.Type.DECLINE), Event::by, (decline, crew) -> decline);
        plain("retireAt", Long.class, SERVERS, Event::retireAt, Event::withRetireAt);
        plain("latitude", Double.class, PLACED, Event::latitude, Event::withLatitude);
        plain("longitude", Double.class, PLACED, Event::longitude, Event::withLongitude);
        plain("heading", Double.class, PLACED, Event::heading, Event::withHeading);
        plain("receivedAt", Long.class, EnumSet.allOf(Event.Type.class), Event::receivedAt, Event::withReceivedAt);
        plain("to", String.class, EnumSet.of(Event.Type.ASSIGN), Event::to, (assign, server) -> assign);
    }

    public static final List<EventField<?>> ALL = List.copyOf(DECLARED);

    /** The fields that count on every kind of line. */
    private static final Set<String> BASIC =
            Set.of("pinTo", "queuePriority", "releaseAt", "giveUpAt", "time", "dedupeId", "to");

    private static final Map<String, EventField<?>> BY_NAME =
            ALL.stream().collect(Collectors.toMap(EventField::name, field -> field));

    private final String name;
    private final Set<Event.Type> types;
    private final Function<Event, @Nullable T> getter;
    private final BiFunction<Event, T, Event> setter;
    private final Function<Object, @Nullable T> fromPlain;
    private final Function<T, Object> toPlain;

    private EventField(
            String name,
            Set<Event.Type> types,
            Function<Event, @Nullable T> getter,
            BiFunction<Event, T, Event> setter,
            Function<Object, @Nullable T> fromPlain,
            Function<T, Object> toPlain) {
        this.name = name;
        this.types = types;
        this.getter = getter;
        this.setter = setter;
        this.fromPlain = fromPlain;
        this.toPlain = toPlain;
    }

    /** Declares a field that records hold as it is. */
    private static <T> void plain(
            String name,
            Class<T> type,
            Set<Event.Type> types,
            Function<Event, @Nullable T> getter,
            BiFunction<Event, T, Event> setter) {
        DECLARED.add(new EventField<>(name, types, getter, setter, type::cast, value -> value));
    }

    private static void names(
            String name,
            Set<Event.Type> types,
            Function<Event, @Nullable List<String>> getter,
            BiFunction<Event, List<String>, Event> setter) {
        DECLARED.add(new EventField<>(
                name,
                types,
                getter,
                setter,
                plain -> ((List<?>) plain).stream().map(Object::toString).toList(),
                value -> value));
    }

    /** Whether another word is an error depends on the line. */
    private static @Nullable Direction directionOrNone(Object plain) {
        return Direction.UP.name().equalsIgnoreCase((String) plain)
                ? Direction.UP
                : Direction.DOWN.name().equalsIgnoreCase((String) plain) ? Direction.DOWN : null;
    }

    public String name() {
        return name;
    }

    /** Returns whether a type of event has a use for it. */
    public boolean isOn(Event.Type type) {
        return types.contains(type);
    }

    /** Returns whether a kind of line reads it at all. */
    public boolean countsOn(LineKind kind) {
        return switch (name) {
            case "receivedAt" -> kind.received();
            case "retireAt" -> kind.fleet() || kind.slots();
            default -> kind.fleet() || BASIC.contains(name);
        };
    }

    public static @Nullable EventField<?> named(String name) {
        return BY_NAME.get(name);
    }

    /** Returns its value as a record holds it. */
    public @Nullable Object plainIn(Event event) {
        T value = getter.apply(event);
        return value == null ? null : toPlain.apply(value);
    }

    public Event withPlain(Event event, Object plain) {
        T value = fromPlain.apply(plain);
        return value == null ? event : setter.apply(event, value);
    }
}
