package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The responses to one group of calls. A total can hide a road, or a night shift, that is far from it.
 *
 * @param by line, priority, skill or shift
 */
public record Breakdown(String by, String group, ResponseFigures calls) {
    /** A roster with more starts than this has no shifts to speak of. */
    private static final int MOST_SHIFTS = 6;

    /** Returns the groups of each kind of which there are several. A call counts under each of its needs. */
    public static List<Breakdown> of(List<LineResult> lines, List<Shift> shifts, @Nullable Double within, ZoneId zone) {
        List<Breakdown> groups = new ArrayList<>();
        if (lines.size() > 1) {
            lines.forEach(
                    line -> groups.add(new Breakdown("line", line.line(), ResponseFigures.of(List.of(line), within))));
        }
        List<Response> all =
                lines.stream().flatMap(line -> line.responses().stream()).toList();
        add(
                groups,
                "priority",
                all,
                call -> List.of(-(long) call.priority()),
                priority -> Long.toString(-priority),
                within);
        add(
                groups,
                "skill",
                all,
                call -> call.needs().isEmpty() ? List.of("") : call.needs(),
                need -> need.isEmpty() ? "none" : need,
                within);
        NavigableSet<LocalTime> starts = new TreeSet<>();
        for (Shift shift : shifts) {
            LongStream.of(shift.from(), shift.until())
                    .filter(time -> shift.until() != Long.MAX_VALUE && time != Long.MIN_VALUE)
                    .forEach(time -> starts.add(timeOfDay(time, zone)));
        }
        if (!starts.isEmpty() && starts.size() <= MOST_SHIFTS) {
            add(
                    groups,
                    "shift",
                    all,
                    call -> List.of(requireNonNullElse(starts.floor(timeOfDay(call.time(), zone)), starts.last())),
                    start -> start + " to " + requireNonNullElse(starts.higher(start), starts.first()),
                    within);
        }
        return groups;
    }

    private static <K extends Comparable<K>> void add(
            List<Breakdown> groups,
            String by,
            List<Response> all,
            Function<Call, List<K>> keys,
            Function<K, String> name,
            @Nullable Double within) {
        Map<K, List<Response>> byKey = new TreeMap<>();
        all.forEach(response -> keys.apply(response.call())
                .forEach(key ->
                        byKey.computeIfAbsent(key, unused -> new ArrayList<>()).add(response)));
        if (byKey.size() > 1) {
            byKey.forEach((key, responses) ->
                    groups.add(new Breakdown(by, name.apply(key), ResponseFigures.ofResponses(responses, within))));
        }
    }

    public static LocalTime timeOfDay(long time, ZoneId zone) {
        return Instant.ofEpochMilli(time).atZone(zone).toLocalTime().truncatedTo(ChronoUnit.MINUTES);
    }
}
