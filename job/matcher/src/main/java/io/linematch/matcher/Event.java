package io.linematch.matcher;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something that happens on a line. Immutable: a factory method makes it, and the {@code with} methods add optional
 * fields. A field that its type has no use for is ignored. Values are checked when the event is applied.
 */
public final class Event {
    /** The kinds of event. Later releases may add more. */
    public enum Type {
        OPEN(Subject.LINE),
        SERVER(Subject.SERVER),
        REQUEST(Subject.REQUEST),
        RELEASE(Subject.REQUEST),
        RETIRE(Subject.SERVER),
        PIN(Subject.REQUEST),
        CLOSE(Subject.LINE),
        UPDATE_SERVER(Subject.SERVER),
        UPDATE_REQUEST(Subject.REQUEST),
        UNPIN(Subject.REQUEST),
        CONFIGURE(Subject.LINE),
        TICK(Subject.LINE),
        DECLINE(Subject.REQUEST),
        ASSIGN(Subject.REQUEST);

        private enum Subject {
            LINE,
            SERVER,
            REQUEST
        }

        private final Subject subject;

        private final String label = name().toLowerCase(Locale.ROOT);

        Type(Subject subject) {
            this.subject = subject;
        }

        /** Returns whether an event's id is a server's. */
        public boolean isAboutServer() {
            return subject == Subject.SERVER;
        }

        /** Returns whether an event's id is a request's. */
        public boolean isAboutRequest() {
            return subject == Subject.REQUEST;
        }

        /** Returns the type as records spell it. */
        public String label() {
            return label;
        }
    }

    /** The fields that most events lack, kept apart so that a plain event stays small. */
    private enum Key {
        PIN_TO,
        QUEUE_PRIORITY,
        RELEASE_AT,
        GIVE_UP_AT,
        DEDUPE_ID,
        DIRECTION,
        SKILLS,
        NEEDS,
        DONE_AT,
        DESTINATION,
        BY,
        RETIRE_AT,
        LATITUDE,
        LONGITUDE,
        HEADING,
        RECEIVED_AT,
        TO
    }

    private final Type type;
    private final String id;
    private final @Nullable Double position;
    private final @Nullable Integer capacity;
    private final Settings settings;
    private final @Nullable Long time;
    private final Map<Key, Object> extras;
    private static final Map<Key, Object> NO_EXTRAS = new EnumMap<>(Key.class);

    private Event(
            Type type,
            String id,
            @Nullable Double position,
            @Nullable Integer capacity,
            Settings settings,
            @Nullable Long time,
            Map<Key, Object> extras) {
        this.time = time;
        this.type = type;
        this.id = requireNonNull(id, "id");
        this.position = position;
        this.capacity = capacity;
        this.settings = requireNonNull(settings, "settings");
        this.extras = extras;
    }

    /** The line's settings. Optional, but first if sent. */
    public static Event open(Settings settings) {
        return new Event(Type.OPEN, "", null, null, settings, null, NO_EXTRAS);
    }

    /** Changes any of a line's settings but t, {@code maxMoves}, the resolution and the regions. What is unset stays as it is. */
    public static Event configure(Settings changes) {
        return new Event(Type.CONFIGURE, "", null, null, changes, null, NO_EXTRAS);
    }

    /** A server that takes up to {@code capacity} requests. */
    public static Event server(String id, double position, int capacity) {
        return at(Type.SERVER, id, position, capacity);
    }

    /** A server moves, changes its capacity, or both. It keeps its requests as far as they fit; capacity 0 is a pause. */
    public static Event updateServer(String id, @Nullable Double position, @Nullable Integer capacity) {
        return at(Type.UPDATE_SERVER, id, position, capacity);
    }

    /** A request arrives. */
    public static Event request(String id, double position) {
        return at(Type.REQUEST, id, position, null);
    }

    /** A request changes and keeps its server: its position, or what the {@code with} methods set. */
    public static Event updateRequest(String id, @Nullable Double position) {
        return at(Type.UPDATE_REQUEST, id, position, null);
    }

    /** The request is done or cancelled. */
    public static Event release(String id) {
        return about(Type.RELEASE, id);
    }

    /** The server leaves; its requests are placed again, pinned ones too. */
    public static Event retire(String id) {
        return about(Type.RETIRE, id);
    }

    /** The request's service has begun: it moves no more. */
    public static Event pin(String id) {
        return about(Type.PIN, id);
    }

    /** An override: the request goes to that server and is pinned there. An unpinned request makes way if need be. */
    public static Event pinTo(String id, String server) {
        return pin(id).with(Key.PIN_TO, server);
    }

    /**
     * A dispatcher's choice: a fleet's crew is sent to the call, and keeps it until {@link #unpin}. Under the other
     * policies it is {@link #pinTo}.
     */
    public static Event assign(String id, String to) {
        return about(Type.ASSIGN, id).with(Key.TO, to);
    }

    /** The request may move again. */
    public static Event unpin(String id) {
        return about(Type.UNPIN, id);
    }

    /** A fleet's crew will not take a call. If it has it, the call moves. */
    public static Event decline(String id, String by) {
        return about(Type.DECLINE, id).with(Key.BY, by);
    }

    /** Time passes, up to these epoch milliseconds. */
    public static Event tick(long time) {
        return about(Type.TICK, "").withTime(time);
    }

    /** The line ends. The next event starts it afresh. */
    public static Event close() {
        return about(Type.CLOSE, "");
    }

    /** Sets a request's priority, 0 by default. Nobody waits while an unpinned request of lower priority has a server. */
    public Event withQueuePriority(@Nullable Integer priority) {
        return with(Key.QUEUE_PRIORITY, priority);
    }

    /** Has a request released before the first later event whose time is at least this, in epoch milliseconds. */
    public Event withReleaseAt(@Nullable Long releaseAt) {
        return with(Key.RELEASE_AT, releaseAt);
    }

    /** Has a request released at this time, as {@link #withReleaseAt} does, but only if it is waiting then. */
    public Event withGiveUpAt(@Nullable Long giveUpAt) {
        return with(Key.GIVE_UP_AT, giveUpAt);
    }

    /** Sets when the event happened, in epoch milliseconds. */
    public Event withTime(@Nullable Long time) {
        return new Event(type, id, position, capacity, settings, time, extras);
    }

    /** Sets when the event was received, in epoch milliseconds. Only a line with {@link ClockType#RECEIVED} heeds it. */
    public Event withReceivedAt(@Nullable Long receivedAt) {
        return with(Key.RECEIVED_AT, receivedAt);
    }

    /** Names the event, so that the line ignores it if it is delivered again. */
    public Event withDedupeId(@Nullable String dedupeId) {
        return with(Key.DEDUPE_ID, dedupeId);
    }

    /** Sets the carriageway of a fleet's crew or call. */
    public Event withDirection(@Nullable Direction direction) {
        return with(Key.DIRECTION, direction);
    }

    /** Sets what a fleet's crew can do, in place of what it could. */
    public Event withSkills(@Nullable List<String> skills) {
        return with(Key.SKILLS, skills == null ? null : List.copyOf(skills));
    }

    /** Sets the skills that a call's crew must all have. */
    public Event withNeeds(@Nullable List<String> needs) {
        return with(Key.NEEDS, needs == null ? null : List.copyOf(needs));
    }

    /** Sets, on a {@code pin} or an update of a call, when its work is expected to end, in epoch milliseconds. */
    public Event withDoneAt(@Nullable Long doneAt) {
        return with(Key.DONE_AT, doneAt);
    }

    /** Sets where a call's crew will be when it is done, as after a tow. */
    public Event withDestination(@Nullable Double destination) {
        return with(Key.DESTINATION, destination);
    }

    /** Sets when a slot or a crew retires, in epoch milliseconds. A crew first finishes the call that it has. */
    public Event withRetireAt(@Nullable Long retireAt) {
        return with(Key.RETIRE_AT, retireAt);
    }

    /** Sets the latitude that the position was worked out from. A fleet takes a parked crew's small moves for jitter then. */
    public Event withLatitude(@Nullable Double latitude) {
        return with(Key.LATITUDE, latitude);
    }

    /** Sets the longitude that the position was worked out from. */
    public Event withLongitude(@Nullable Double longitude) {
        return with(Key.LONGITUDE, longitude);
    }

    /** Sets the heading that the direction was worked out from. A fleet believes a new direction only of a crew that moves then. */
    public Event withHeading(@Nullable Double heading) {
        return with(Key.HEADING, heading);
    }

    public Type type() {
        return type;
    }

    /** Returns the server's or request's id; empty on events that concern the whole line. */
    public String id() {
        return id;
    }

    public boolean hasPosition() {
        return position != null;
    }

    /** Returns the position, or 0 if there is none. */
    public double position() {
        return position == null ? 0 : position;
    }

    public boolean hasCapacity() {
        return capacity != null;
    }

    /** Returns the capacity, or 0 if there is none. */
    public int capacity() {
        return capacity == null ? 0 : capacity;
    }

    public Settings settings() {
        return settings;
    }

    /** Returns the server that a {@code pin} names. */
    public @Nullable String pinTo() {
        return (String) extras.get(Key.PIN_TO);
    }

    public @Nullable Integer queuePriority() {
        return (Integer) extras.get(Key.QUEUE_PRIORITY);
    }

    public @Nullable Long releaseAt() {
        return (Long) extras.get(Key.RELEASE_AT);
    }

    public @Nullable Long giveUpAt() {
        return (Long) extras.get(Key.GIVE_UP_AT);
    }

    public @Nullable Long time() {
        return time;
    }

    public @Nullable String dedupeId() {
        return (String) extras.get(Key.DEDUPE_ID);
    }

    public @Nullable Direction direction() {
        return (Direction) extras.get(Key.DIRECTION);
    }

    @SuppressWarnings("unchecked") // Only withSkills sets it.
    public @Nullable List<String> skills() {
        return (List<String>) extras.get(Key.SKILLS);
    }

    @SuppressWarnings("unchecked") // Only withNeeds sets it.
    public @Nullable List<String> needs() {
        return (List<String>) extras.get(Key.NEEDS);
    }

    public @Nullable Long doneAt() {
        return (Long) extras.get(Key.DONE_AT);
    }

    public @Nullable Double destination() {
        return (Double) extras.get(Key.DESTINATION);
    }

    /** Returns the crew that a {@code decline} names. */
    public @Nullable String by() {
        return (String) extras.get(Key.BY);
    }

    /** Returns the server that an {@code assign} names. */
    public @Nullable String to() {
        return (String) extras.get(Key.TO);
    }

    public @Nullable Long receivedAt() {
        return (Long) extras.get(Key.RECEIVED_AT);
    }

    public @Nullable Long retireAt() {
        return (Long) extras.get(Key.RETIRE_AT);
    }

    public @Nullable Double latitude() {
        return (Double) extras.get(Key.LATITUDE);
    }

    public @Nullable Double longitude() {
        return (Double) extras.get(Key.LONGITUDE);
    }

    public @Nullable Double heading() {
        return (Double) extras.get(Key.HEADING);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Event event && type == event.type && fields().equals(event.fields());
    }

    @Override
    public int hashCode() {
        return 31 * type.label.hashCode() + fields().hashCode();
    }

    @Override
    public String toString() {
        return type.label + fields();
    }

    private Map<String, Object> fields() {
        return new NamedValues()
                .with("id", id.isEmpty() ? null : id)
                .with("position", position)
                .with("capacity", capacity)
                .with("settings", settings.equals(Settings.defaults()) ? null : settings)
                .withAll(extras)
                .with("time", time)
                .toMap();
    }

    private Event with(Key key, @Nullable Object value) {
        if (Objects.equals(value, extras.get(key))) {
            return this;
        }
        Map<Key, Object> changed = new EnumMap<>(extras);
        changed.compute(key, (unused, old) -> value);
        return new Event(type, id, position, capacity, settings, time, changed);
    }

    private static Event about(Type type, String id) {
        return at(type, id, null, null);
    }

    private static Event at(Type type, String id, @Nullable Double position, @Nullable Integer capacity) {
        return new Event(type, id, position, capacity, Settings.defaults(), null, NO_EXTRAS);
    }
}
