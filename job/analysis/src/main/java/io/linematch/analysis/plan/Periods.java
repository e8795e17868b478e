package io.linematch.analysis.plan;

import io.linematch.analysis.simulation.Breakdown;
import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.Shift;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;

/**
 * The shifts of a day, each from its start to the next one's.
 *
 * @param starts in order; none for crews that are always on duty
 */
public record Periods(List<LocalTime> starts, ZoneId zone, boolean dated) {
    /** Shifts go on for this long after the last call, as they do in a simulation of the roster. */
    public static final int DAYS_AFTER = 14;

    public int count() {
        return Math.max(1, starts.size());
    }

    int of(Call call) {
        LocalTime time = Breakdown.timeOfDay(call.time(), zone);
        return Math.floorMod(
                (int) starts.stream().filter(start -> !start.isAfter(time)).count() - 1, count());
    }

    public LocalTime start(int period) {
        return starts.get(period);
    }

    public LocalTime end(int period) {
        return starts.get((period + 1) % starts.size());
    }

    /** Returns a crew's shifts, in one period of each day of a log. */
    Stream<Shift> worked(Shift crew, int period, List<Call> calls) {
        if (starts.isEmpty()) {
            return Stream.of(crew);
        }
        LocalDate first = dayOf(calls.get(0)).minusDays(1);
        LocalDate last = dated ? dayOf(calls.get(calls.size() - 1)).plusDays(DAYS_AFTER) : LocalDate.EPOCH;
        return first.datesUntil(last.plusDays(1))
                .map(day -> crew.during(
                        millis(day, start(period)),
                        millis(day.plusDays(end(period).isAfter(start(period)) ? 0 : 1), end(period))));
    }

    private LocalDate dayOf(Call call) {
        return dated ? Instant.ofEpochMilli(call.time()).atZone(zone).toLocalDate() : LocalDate.EPOCH;
    }

    private long millis(LocalDate day, LocalTime time) {
        return day.atTime(time).atZone(zone).toInstant().toEpochMilli();
    }
}
