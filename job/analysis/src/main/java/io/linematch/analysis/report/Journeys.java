package io.linematch.analysis.report;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.linematch.analysis.simulation.Leg;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.Response;
import io.linematch.events.Translation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The diagram of one line's fleet. Times are seconds on the input's clock.
 *
 * @param calls those round the longest queue, if there are too many for all
 * @param legs the crews' paths while those calls came
 * @param busiest the time of the longest queue
 */
record Journeys(double busiest, boolean whole, List<Visit> calls, List<Stretch> legs) {
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Visit(
            String id,
            double position,
            double time,
            @Nullable Double minutes,
            @Nullable String direction) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Stretch(
            String crew,
            String activity,
            double from,
            double until,
            double start,
            double end,
            @Nullable String direction) {}

    private static final int LEGS_FOR_A_CALL = 12;

    static Journeys of(LineResult line, int mostCalls) {
        List<Response> all = line.responses();
        List<Leg> paths = joined(line.legs());
        // Fewer calls with all their crews' paths say more than many with some paths missing.
        int most = (int) Math.max(
                1, Math.min(mostCalls, (long) LEGS_FOR_A_CALL * mostCalls * all.size() / Math.max(1, paths.size())));
        int first = Math.max(0, Math.min(all.size() - most, line.busiestCall() - most / 2));
        List<Response> shown = all.subList(first, Math.min(all.size(), first + most));
        long from = shown.get(0).call().time();
        long until = shown.size() == all.size()
                ? Long.MAX_VALUE
                : shown.get(shown.size() - 1).call().time() + 60_000;
        return new Journeys(
                seconds(all.get(line.busiestCall()).call().time()),
                shown.size() == all.size(),
                shown.stream()
                        .map(each -> new Visit(
                                Trace.label(each.call().id()),
                                each.call().position(),
                                seconds(each.call().time()),
                                each.isReached() ? rounded(each.minutes()) : null,
                                Translation.labelOf(each.call().direction())))
                        .toList(),
                paths.stream()
                        .filter(leg -> leg.until() >= from && leg.from() <= until)
                        .map(leg -> new Stretch(
                                Trace.label(leg.crew()),
                                leg.activity().name().toLowerCase(Locale.ROOT),
                                seconds(leg.from()),
                                seconds(leg.until()),
                                rounded(leg.start()),
                                rounded(leg.end()),
                                Translation.labelOf(leg.direction())))
                        .toList());
    }

    /** A recorded crew has a leg for each report. Those that go straight on are drawn as one. */
    private static List<Leg> joined(List<Leg> legs) {
        List<Leg> joined = new ArrayList<>();
        Map<String, Integer> lastOf = new HashMap<>();
        for (Leg leg : legs) {
            Integer index = lastOf.get(leg.crew());
            if (index != null && goesOn(joined.get(index), leg)) {
                Leg last = joined.get(index);
                joined.set(
                        index,
                        new Leg(
                                leg.crew(),
                                leg.activity(),
                                last.from(),
                                leg.until(),
                                last.start(),
                                leg.end(),
                                leg.direction()));
            } else {
                lastOf.put(leg.crew(), joined.size());
                joined.add(leg);
            }
        }
        return joined;
    }

    private static boolean goesOn(Leg last, Leg next) {
        return last.activity() == next.activity()
                && last.direction() == next.direction()
                && last.until() == next.from()
                && last.end() == next.start()
                && (next.activity() == Leg.Activity.IDLE
                        || Math.abs(speed(last) - speed(next)) <= 0.25 * Math.abs(speed(last)));
    }

    private static double speed(Leg leg) {
        return (leg.end() - leg.start()) / (double) Math.max(1, leg.until() - leg.from());
    }

    private static double seconds(long millis) {
        return (double) millis / 1000;
    }

    /** Keeps the file small. */
    private static double rounded(double value) {
        return new BigDecimal(value, MathContext.DECIMAL32).doubleValue();
    }
}
