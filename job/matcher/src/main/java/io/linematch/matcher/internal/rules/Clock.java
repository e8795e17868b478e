package io.linematch.matcher.internal.rules;

import io.linematch.matcher.Event;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The latest time that a line has believed of its events. */
public final class Clock {
    /** The end of the year 9999. A line that does sums with times takes none beyond it. */
    public static final long LATEST = 253_402_300_799_999L;

    private long now;
    private boolean isSet;

    // The last timed event, if it was not believed: its time, and whom it was about.
    private long doubtedTime;
    private @Nullable String doubtedSubject;
    private boolean doubtedIsReport;

    /** Returns epoch milliseconds, or 0 if the line has seen no time. */
    public long now() {
        return now;
    }

    public boolean isSet() {
        return isSet;
    }

    /**
     * Follows an event's time, and returns false if that is too far from the clock to be believed.
     *
     * @param mostSkew in milliseconds; 0 believes every time
     * @param witness names whoever an event comes from
     */
    public boolean follow(Event event, long mostSkew, Function<Event, String> witness) {
        Long time = event.time();
        if (time == null) {
            return true;
        }
        if (!isSet || mostSkew == 0 || isWithin(time, now, mostSkew)) {
            now = Math.max(now, time);
        } else if (event.type() == Event.Type.TICK || confirmsDoubted(event, witness.apply(event), time, mostSkew)) {
            now = time;
        } else {
            doubtedTime = time;
            doubtedSubject = witness.apply(event);
            doubtedIsReport = Admission.isReport(event);
            return false;
        }
        isSet = true;
        doubtedSubject = null;
        return true;
    }

    /**
     * Follows the time at which an event was received, and returns the event with only as much of its own time as
     * counts: when a position was taken or a request came, and no later than the clock.
     *
     * @param afresh whether the clock has followed the events' own times so far, and so may be wrong
     */
    public Event receive(Event event, boolean afresh) {
        Long time = event.time();
        Long stamp = event.receivedAt() != null ? event.receivedAt() : time;
        checkRange("receivedAt", stamp);
        if (stamp != null && stamp != 0) {
            now = afresh ? stamp : Math.max(now, stamp);
            isSet = true;
        }
        doubtedSubject = null;
        boolean counts = event.type() == Event.Type.REQUEST || event.type().isAboutServer();
        return event.withTime(time != null && counts ? Math.max(-LATEST, Math.min(time, now)) : null);
    }

    /** One tracker can be wrong twice, but two are seldom wrong alike, except that both may send old reports late. */
    private boolean confirmsDoubted(Event event, String witness, long time, long mostSkew) {
        return doubtedSubject != null
                && !event.id().isEmpty()
                && !doubtedSubject.equals(witness)
                && !(time < now && doubtedIsReport && Admission.isReport(event))
                && isWithin(time, doubtedTime, mostSkew);
    }

    /** Rejects a time with which a sum could overflow. */
    public static void checkRange(String field, @Nullable Long time) {
        if (time != null && (time > LATEST || time < -LATEST)) {
            throw RejectionCode.OUT_OF_RANGE.because(
                    field + " " + time + " is beyond the year 9999; send epoch milliseconds, or ISO 8601 with a zone");
        }
    }

    private static boolean isWithin(long one, long other, long gap) {
        return Math.abs((double) one - (double) other) <= (double) gap;
    }

    /** Names the server or request that an event is about. */
    public static String subjectOf(Event event) {
        return (event.type().isAboutServer() ? "server " : "request ") + event.id();
    }

    public void reset() {
        now = 0;
        isSet = false;
    }

    public void save(PageWriter header) {
        header.number(now);
        header.flag(isSet);
        header.optionalText(doubtedSubject);
        if (doubtedSubject != null) {
            header.number(doubtedTime);
            header.flag(doubtedIsReport);
        }
    }

    public void load(PageReader header) {
        now = header.version() >= 3 ? header.number() : 0;
        isSet = header.version() >= 4 ? header.flag() : now != 0;
        doubtedSubject = header.version() >= 4 ? header.optionalText() : null;
        doubtedTime = doubtedSubject == null ? 0 : header.number();
        doubtedIsReport = doubtedSubject != null && header.version() >= 5 && header.flag();
    }
}
