package io.linematch.matcher.internal.rules;

import io.linematch.matcher.Event;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import org.jspecify.annotations.Nullable;

/** The latest time that a line has believed of its events. */
public final class Clock {
    private long now;
    private boolean isSet;

    // The last timed event, if it was not believed: its time, and whom it was about.
    private long doubtedTime;
    private @Nullable String doubtedSubject;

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
     */
    public boolean follow(Event event, long mostSkew) {
        Long time = event.time();
        if (time == null) {
            return true;
        }
        if (!isSet || mostSkew == 0 || isWithin(time, now, mostSkew)) {
            now = Math.max(now, time);
        } else if (event.type() == Event.Type.TICK || confirmsDoubted(event, time, mostSkew)) {
            now = time;
        } else {
            doubtedTime = time;
            doubtedSubject = subjectOf(event);
            return false;
        }
        isSet = true;
        doubtedSubject = null;
        return true;
    }

    /** One tracker can be wrong twice, but two are seldom wrong alike. */
    private boolean confirmsDoubted(Event event, long time, long mostSkew) {
        return doubtedSubject != null
                && !event.id().isEmpty()
                && !doubtedSubject.equals(subjectOf(event))
                && isWithin(time, doubtedTime, mostSkew);
    }

    private static boolean isWithin(long one, long other, long gap) {
        return Math.abs((double) one - (double) other) <= (double) gap;
    }

    private static String subjectOf(Event event) {
        boolean server = event.type() == Event.Type.SERVER
                || event.type() == Event.Type.UPDATE_SERVER
                || event.type() == Event.Type.RETIRE;
        return (server ? "server " : "request ") + event.id();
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
        }
    }

    public void load(PageReader header) {
        now = header.version() >= 3 ? header.number() : 0;
        isSet = header.version() >= 4 ? header.flag() : now != 0;
        doubtedSubject = header.version() >= 4 ? header.optionalText() : null;
        doubtedTime = doubtedSubject == null ? 0 : header.number();
    }
}
