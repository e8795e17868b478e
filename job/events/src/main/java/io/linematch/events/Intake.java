package io.linematch.events;

import io.linematch.matcher.ClockType;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.LineKind;
import io.linematch.matcher.spi.Line;
import io.linematch.schemas.LineEvent;

/** The one way by which a record reaches its line, in the job and in a single process alike. */
public final class Intake {
    /** Stands for the broker's stamp where there is no broker: the record's own {@code receivedAt} counts. */
    public static final long AS_RECORDED = -1;

    /** Stands for the broker's stamp on a topic that keeps the producers' times. It never moves a clock. */
    public static final long UNSTAMPED = 0;

    /** An own tick for this line, which nobody opens, only asks whether the job answers. */
    public static final String PROBE_LINE = "linematch.probe";

    /** Marks the job's own ticks, in their field {@code by}. */
    private static final String OWN = "linematch";

    /** Whoever has the line. */
    public interface Target {
        /** Returns the line as it is before the event. */
        Line line();

        Line.Outcome apply(Event event);

        /** The event has a field that this line does not read. */
        void ignores(String field);

        /** A crew's point is too far from its route, and the rest of its report applies. */
        void offRoute(String crew);
    }

    private Intake() {}

    /**
     * Applies a record, whose coordinates have been placed on its route.
     *
     * @param stamp when the broker got it, in epoch milliseconds, or one of the constants here
     * @throws RejectedEventException if it cannot be used
     */
    public static Line.Outcome take(LineEvent record, long stamp, Settings defaults, Target target) {
        Event.Type type = Translation.typeOf(record);
        LineKind present = target.line().kind(defaults);
        if (isOwnTick(record) && !(target.line().isOpen() && present.received())) {
            return Line.Outcome.IGNORED;
        }
        boolean hasSettings = type == Event.Type.OPEN || type == Event.Type.CONFIGURE;
        LineKind kind = hasSettings
                ? (type == Event.Type.OPEN ? LineKind.of(defaults) : present).with(kindOf(record))
                : present;
        if (stamp == UNSTAMPED && kind.received() && !(target.line().isOpen() && present.received())) {
            throw RejectionCode.INVALID_SETTING.because(
                    "clock received needs the broker's times, and the arrivals topic keeps the producers'; "
                            + "set message.timestamp.type=LogAppendTime on it with kafka-configs.sh, or use clock events");
        }
        String offRoute = FieldCheck.offRoute(record);
        if (offRoute != null && !(kind.received() && kind.fleet())) {
            throw RejectionCode.OUT_OF_RANGE.because(offRoute);
        }
        FieldCheck.check(record, type, kind, target::ignores);
        Event event = Translation.toEvent(asRead(record, kind, stamp, offRoute != null));
        Line.Outcome outcome = target.apply(event);
        if (offRoute == null || outcome == Line.Outcome.RETRY) {
            return outcome;
        }
        target.offRoute(event.id());
        return event.hasCapacity() || event.skills() != null || event.retireAt() != null
                ? outcome
                : Line.Outcome.IGNORED;
    }

    /** Returns the record as a kind of line reads it. Most have nothing that differs, and are not copied. */
    private static LineEvent asRead(LineEvent record, LineKind kind, long stamp, boolean offRoute) {
        if (!kind.received() && record.getReceivedAt() == null && !(kind.fleet() && record.getPositions() != null)) {
            return record;
        }
        LineEvent read = Translation.copy(record);
        read.setReceivedAt(!kind.received() ? null : stamp == AS_RECORDED ? record.getReceivedAt() : (Long) stamp);
        read.setPositions(kind.fleet() ? null : record.getPositions());
        read.setDirection(offRoute ? null : record.getDirection());
        return read;
    }

    /** Returns those of a record's settings that decide a line's kind. */
    private static Settings kindOf(LineEvent record) {
        return Settings.defaults()
                .withPolicy(record.getPolicy() == null ? null : Policy.of(record.getPolicy()))
                .withPositions(
                        PositionType.TIMES.label().equals(record.getPositions())
                                ? PositionType.TIMES
                                : record.getPositions() == null ? null : PositionType.NUMBERS)
                .withClock(record.getClock() == null ? null : ClockType.of(record.getClock()));
    }

    /** Returns a tick of the job's own. Unlike a user's, it opens no line and keeps none from idling. */
    public static LineEvent ownTick(String line, long time) {
        LineEvent tick = Translation.toRecord(line, Event.tick(time));
        tick.setBy(OWN);
        return tick;
    }

    public static boolean isOwnTick(LineEvent record) {
        return OWN.equals(record.getBy()) && Event.Type.TICK.label().equals(record.getType());
    }
}
