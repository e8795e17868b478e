package io.linematch.matcher.internal.fleet;

import org.jspecify.annotations.Nullable;

/**
 * A crew's position that was not believed, as it could not have got there.
 *
 * @param since the time of the first of the reports that agree with it
 */
record Doubt(long position, long time, long since) {
    private static final long CONVINCING_MILLIS = 120_000;

    /** Returns the doubt that a report leaves, which is null if it is believed. The crew was last believed to be at {@code known}. */
    static @Nullable Doubt after(Crew crew, long known, long position, long time, Terms terms) {
        if (terms.mostTicksPerMilli() == 0
                || crew.reportedAt == Crew.LONG_AGO
                || canReach(known, position, time - crew.reportedAt, terms)) {
            return null;
        }
        Doubt last = crew.doubt;
        long since = last != null && canReach(last.position, position, Math.abs(time - last.time), terms)
                ? last.since
                : time;
        return time - since >= CONVINCING_MILLIS ? null : new Doubt(position, time, since);
    }

    private static boolean canReach(long from, long to, long millis, Terms terms) {
        return (double) Math.abs(terms.track().offset(from, to))
                <= terms.mostTicksPerMilli() * (double) millis + (double) Math.max(terms.accuracy(), terms.slack());
    }
}
