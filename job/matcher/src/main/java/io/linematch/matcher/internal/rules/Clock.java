package io.linematch.matcher.internal.rules;

import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import org.jspecify.annotations.Nullable;

/** The latest time that a line's events have had. */
public final class Clock {
    private long now;

    /** Returns epoch milliseconds, or 0 if the line has seen no time. */
    public long now() {
        return now;
    }

    public void advanceTo(@Nullable Long time) {
        now = time == null ? now : Math.max(now, time);
    }

    public void reset() {
        now = 0;
    }

    public void save(PageWriter header) {
        header.number(now);
    }

    public void load(PageReader header) {
        now = header.version() >= 3 ? header.number() : 0;
    }
}
