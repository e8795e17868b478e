package io.linematch.analysis.simulation;

import io.linematch.matcher.Direction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request that a crew must drive to. Times are milliseconds.
 *
 * @param work the time spent on site
 * @param observed the minutes that the caller really waited, or NaN
 */
public record Call(
        String id,
        double position,
        long time,
        long work,
        int priority,
        @Nullable Long giveUpAt,
        @Nullable Direction direction,
        List<String> needs,
        @Nullable Tow tow,
        double observed) {
    /**
     * Where the crew drives once its work on site is done.
     *
     * @param inWork whether the call's work includes that drive, as a recorded one does
     */
    public record Tow(double destination, boolean inWork) {}

    public Call(String id, double position, long time, long work, int priority, @Nullable Long giveUpAt) {
        this(id, position, time, work, priority, giveUpAt, null, List.of(), null, Double.NaN);
    }

    /** Returns a call like this one at another time. Nobody has observed its response. */
    public Call copy(String newId, long newTime) {
        return new Call(
                newId,
                position,
                newTime,
                work,
                priority,
                giveUpAt == null ? null : giveUpAt - time + newTime,
                direction,
                needs,
                tow,
                Double.NaN);
    }

    public Call with(@Nullable Direction side, List<String> skills) {
        return new Call(id, position, time, work, priority, giveUpAt, side, skills, tow, observed);
    }
}
