package io.linematch.pipeline.wire;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.spi.Names;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.ArrivalType;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Between the topics' records and the matcher's types. Both engines use it. */
public final class Translation {
    private Translation() {}

    /** Refuses an unusable line name or id. Call it on decoding: encoding again would mend broken Unicode. */
    public static void checkNames(Arrival arrival) {
        Names.check("line", arrival.getLine());
        if (arrival.getId() != null && !arrival.getId().isEmpty()) {
            Names.check("id", arrival.getId());
        }
    }

    /**
     * Returns the event that a record stands for.
     *
     * @throws RejectedEventException if it lacks what its type needs
     */
    public static Event toEvent(Arrival arrival) {
        return switch (arrival.getType()) {
            case open ->
                Event.open(Settings.defaults()
                        .withPolicy(arrival.getPolicy() == null ? null : Policy.of(arrival.getPolicy()))
                        .withT(arrival.getT())
                        .withEpsilon(arrival.getEpsilon())
                        .withMaxMoves(arrival.getMaxMoves())
                        .withResolution(arrival.getResolution())
                        .withRegions(arrival.getRegions()));
            case server -> Event.server(id(arrival), position(arrival), requireNonNullElse(arrival.getCapacity(), 1));
            case request -> Event.request(id(arrival), position(arrival));
            case release -> Event.release(id(arrival));
            case retire -> Event.retire(id(arrival));
            case pin -> Event.pin(id(arrival));
            case close -> Event.close();
        };
    }

    /** Returns the record that stands for an event. */
    public static Arrival toArrival(String line, Event event) {
        Arrival arrival = new Arrival();
        arrival.setType(ArrivalType.valueOf(event.type().name().toLowerCase(Locale.ROOT)));
        arrival.setLine(line);
        arrival.setId(event.id().isEmpty() ? null : event.id());
        if (event.type() == Event.Type.SERVER || event.type() == Event.Type.REQUEST) {
            arrival.setPosition(event.position());
        }
        arrival.setCapacity(event.type() == Event.Type.SERVER ? event.capacity() : null);
        Settings settings = event.settings();
        arrival.setPolicy(settings.policy() == null ? null : settings.policy().label());
        arrival.setT(settings.t());
        arrival.setEpsilon(settings.epsilon());
        arrival.setMaxMoves(settings.maxMoves());
        arrival.setResolution(settings.resolution());
        arrival.setRegions(settings.regions());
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

    private static String id(Arrival arrival) {
        return required(arrival.getId(), "id", arrival);
    }

    private static double position(Arrival arrival) {
        return required(arrival.getPosition(), "position", arrival);
    }

    private static <T> T required(@Nullable T value, String field, Arrival arrival) {
        if (value == null) {
            throw RejectionCode.MISSING_FIELD.because(
                    field + " is missing or null; a " + arrival.getType() + " event needs one");
        }
        return value;
    }
}
