package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;

/** Watches whether a crew that has been sent to a call gets anywhere. Positions are ticks, and times epoch milliseconds. */
final class StallWatch {
    /** A crew must cover one part in this many of what it should. */
    private static final int LEAST_SHARE = 10;

    private long from;
    private long since;
    private boolean stalled;

    boolean isStalled() {
        return stalled;
    }

    /** The crew is not stalled, and is watched from this place and time on. */
    void restart(long position, long time) {
        from = position;
        since = time;
        stalled = false;
    }

    /** The crew has been sent to a call. One that is stalled stays so until it moves. */
    void setOff(long position, long time) {
        if (!stalled) {
            restart(position, time);
        }
    }

    /**
     * Takes a report, and returns whether the crew has just stalled, or moved again.
     *
     * @param wayLeft how far it still is from its call; 0 if it is on its way to none
     */
    boolean report(long position, long time, long wayLeft, Terms terms) {
        boolean before = stalled;
        long moved = Math.abs(terms.track().offset(from, position));
        long due = Math.min(terms.track().ticksIn((double) terms.stalledAfter()), moved + wayLeft);
        if (stalled
                ? moved > Math.max(terms.accuracy(), terms.slack())
                : wayLeft <= terms.slack() || moved >= due / LEAST_SHARE) {
            restart(position, wayLeft == 0 ? time : Math.max(time, since));
        } else if (!stalled && time - since >= terms.stalledAfter()) {
            from = position;
            stalled = true;
        }
        return stalled != before;
    }

    void write(PageWriter out) {
        out.number(from);
        out.number(since);
        out.flag(stalled);
    }

    void read(PageReader in) {
        from = in.number();
        since = in.number();
        stalled = in.flag();
    }
}
