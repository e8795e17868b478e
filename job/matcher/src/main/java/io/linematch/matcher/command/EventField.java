package io.linematch.matcher.command;

import io.linematch.matcher.Event;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of an event's optional field. Its way to and from a record follows from this.
 *
 * @param <T> the type that {@link Event} has
 */
public final class EventField<T> {
    private static final List<EventField<?>> DECLARED = new ArrayList<>();
    private static final Set<Event.Type> REQUESTS = EnumSet.of(Event.Type.REQUEST, Event.Type.UPDATE_REQUEST);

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
    }

    public static final List<EventField<?>> ALL = List.copyOf(DECLARED);

    private final String name;
    private final Set<Event.Type> types;
    private final Function<Event, @Nullable T> getter;
    private final BiFunction<Event, T, Event> setter;
    private final Function<Object, T> fromPlain;
    private final Function<T, Object> toPlain;

    private EventField(
            String name,
            Set<Event.Type> types,
            Function<Event, @Nullable T> getter,
            BiFunction<Event, T, Event> setter,
            Function<Object, T> fromPlain,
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

    public String name() {
        return name;
    }

    /** Returns whether a type of event has a use for it. */
    public boolean isOn(Event.Type type) {
        return types.contains(type);
    }

    /** Returns its value as a record holds it. */
    public @Nullable Object plainIn(Event event) {
        T value = getter.apply(event);
        return value == null ? null : toPlain.apply(value);
    }

    public Event withPlain(Event event, Object plain) {
        return setter.apply(event, fromPlain.apply(plain));
    }
}
