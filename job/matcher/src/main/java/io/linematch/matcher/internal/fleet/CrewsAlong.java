package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.road.Outward;
import io.linematch.matcher.road.Track;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Some crews in their order along the road, for finding the soonest without looking at them all. */
final class CrewsAlong {
    final List<Start> starts;
    final long[] positions;
    private final Track track;

    CrewsAlong(List<Start> starts, Track track) {
        this.starts = starts;
        this.track = track;
        positions = new long[starts.size()];
        Arrays.setAll(positions, i -> starts.get(i).place.position());
    }

    /** Returns the crew with the least time, which is never less than the drive straight there; null if all are infinite. */
    @Nullable
    Start soonest(long position, ToDoubleFunction<Start> millis) {
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (Outward next = new Outward(positions, track, position);
                next.hasNext() && track.millisFor(next.gap()) <= least; ) {
            int index = next.next();
            double time = millis.applyAsDouble(starts.get(index));
            if (time < least || (time == least && best >= 0 && index > best)) {
                best = index;
                least = time;
            }
        }
        return best < 0 ? null : starts.get(best);
    }
}
