package io.linematch.analysis.report;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.linematch.analysis.simulation.Leg;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.Response;
import io.linematch.events.Translation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The diagram of one line's fleet. Times are seconds on the input's clock.
 *
 * @param calls those round the longest queue, if there are too many for all
 * @param legs the crews' paths while those calls came
 * @param busiest the time of the longest queue, or of the call that it is drawn round
 */
record Journeys(double busiest, boolean whole, List<Visit> calls, List<Stretch> legs) {
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Visit(
            String id,
            double position,
            double time,
            @Nullable Double minutes,
            @Nullable String direction,
            @Nullable Double gaveUpAfter,
            @Nullable String crew) {
        static Visit of(Response each) {
            String crew = each.isReached() ? each.crew() : null;
            return new Visit(
                    Trace.label(each.call().id()),
                    each.call().position(),
                    seconds(each.call().time()),
                    each.isReached() ? rounded(each.minutes()) : null,
                    Translation.labelOf(each.call().direction()),
                    each.gaveUpAfter(),
                    crew == null ? null : Trace.label(crew));
        }
    }

    /** One of the calls that waited longest, with the diagram round it if the line has any. */
    record Worst(Visit call, @Nullable Journeys around) {}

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

    private static final int WORST_CALLS = 5;
    private static final int MOST_CALLS_ROUND_WORST = 20;

    /** Returns the calls that were never reached, and then those that waited longest. A budget of 0 draws none of them. */
    static List<Worst> worstOf(LineResult line, int mostCalls) {
        List<Response> all = line.responses();
        Comparator<Integer> longest = Comparator.comparingDouble(i -> all.get(i).isReached()
                ? -all.get(i).minutes()
                : -requireNonNullElse(all.get(i).gaveUpAfter(), Double.POSITIVE_INFINITY));
        // Calls that were never reached must not crowd out the worst response, which the tiles name.
        Stream<Integer> missed = IntStream.range(0, all.size())
                .filter(i -> !all.get(i).isReached())
                .boxed()
                .sorted(longest)
                .limit(2);
        Stream<Integer> slow = IntStream.range(0, all.size())
                .filter(i -> all.get(i).isReached())
                .boxed()
                .sorted(longest);
        List<Leg> paths = mostCalls == 0 ? List.of() : pathsOf(line);
        return Stream.concat(missed, slow)
                .limit(WORST_CALLS)
                .map(i -> new Worst(
                        Visit.of(all.get(i)),
                        mostCalls == 0
                                ? null
                                : around(
                                        i,
                                        all,
                                        paths,
                                        Math.min(MOST_CALLS_ROUND_WORST, mostCalls / (2 * WORST_CALLS)))))
                .toList();
    }

    static Journeys of(LineResult line, int mostCalls) {
        return around(line.busiestCall(), line.responses(), pathsOf(line), mostCalls);
    }

    private static List<Leg> pathsOf(LineResult line) {
        return joined(line.legs()).stream()
                .flatMap(leg -> withinRing(leg, line.ringLength))
                .toList();
    }

    /** Cuts a leg where it passes the ring's end, and brings each part onto the ring. */
    private static Stream<Leg> withinRing(Leg leg, double ring) {
        if (ring == 0) {
            return Stream.of(leg);
        }
        double low = Math.min(leg.start(), leg.end());
        double high = Math.max(leg.start(), leg.end());
        long firstLap = (long) Math.floor(low / ring);
        return LongStream.rangeClosed(firstLap, Math.max(firstLap, (long) Math.ceil(high / ring) - 1))
                .mapToObj(lap -> {
                    double shift = (double) lap * ring;
                    double start = Math.max(shift, Math.min(shift + ring, leg.start()));
                    double end = Math.max(shift, Math.min(shift + ring, leg.end()));
                    return new Leg(
                            leg.crew(),
                            leg.activity(),
                            low == high ? leg.from() : timeAt(leg, start),
                            low == high ? leg.until() : timeAt(leg, end),
                            start - shift,
                            end - shift,
                            leg.direction());
                });
    }

    private static long timeAt(Leg leg, double position) {
        return leg.from() + Math.round((position - leg.start()) / speed(leg));
    }

    private static Journeys around(int middle, List<Response> all, List<Leg> paths, int mostCalls) {
        // Fewer calls with all their crews' paths say more than many with some paths missing.
        int most = (int) Math.max(
                1, Math.min(mostCalls, (long) LEGS_FOR_A_CALL * mostCalls * all.size() / Math.max(1, paths.size())));
        int first = Math.max(0, Math.min(all.size() - most, middle - most / 2));
        List<Response> shown = all.subList(first, Math.min(all.size(), first + most));
        long from = shown.get(0).call().time();
        long until = shown.size() == all.size()
                ? Long.MAX_VALUE
                : Math.max(shown.get(shown.size() - 1).call().time(), reachedAt(all.get(middle))) + 60_000;
        return new Journeys(
                seconds(all.get(middle).call().time()),
                shown.size() == all.size(),
                shown.stream().map(Visit::of).toList(),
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

    private static long reachedAt(Response response) {
        return response.call().time()
                + Math.round(60_000
                        * (response.isReached()
                                ? response.minutes()
                                : requireNonNullElse(response.gaveUpAfter(), 0.0)));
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
