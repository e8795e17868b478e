package io.linematch.analysis.report;

import io.linematch.analysis.simulation.Breakdown;
import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.Response;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.events.Translation;
import io.linematch.matcher.Direction;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line's responses by hour of the day and by stretch of road, and where and when late calls gather.
 *
 * @param limit the minutes after which a call is late: the target, or else what four calls in five keep to
 * @param where null if no stretch has more than its share of late calls
 */
record Lateness(
        double limit,
        long late,
        List<Bar> byHour,
        List<Bar> byPosition,
        @Nullable Window where,
        @Nullable Window when) {
    /** The calls of one hour of the day, or of one stretch of a carriageway. */
    record Bar(
            double start,
            double end,
            @Nullable String direction,
            long calls,
            long neverReached,
            @Nullable Double mean,
            @Nullable Double p95) {}

    /** Neighbouring bars, of one carriageway or of both. */
    record Window(double start, double end, @Nullable String direction, long calls, long late) {}

    private static final int STRETCHES = 20;
    private static final int WIDEST_STRETCHES = 5;
    private static final int HOURS = 24;
    private static final int WIDEST_HOURS = 4;

    static Lateness of(List<Response> all, @Nullable Double within, ZoneId zone) {
        double[] minutes = all.stream()
                .filter(Response::isReached)
                .mapToDouble(Response::minutes)
                .sorted()
                .toArray();
        double limit = within != null ? within : minutes.length == 0 ? 0 : minutes[(minutes.length - 1) * 4 / 5];
        Predicate<Response> isLate = response -> !response.isWithin(limit);
        DoubleSummaryStatistics range =
                all.stream().mapToDouble(response -> response.call().position()).summaryStatistics();
        double width = range.getMax() > range.getMin() ? (range.getMax() - range.getMin()) / STRETCHES : 1;
        List<List<Response>> hours = binned(
                all, HOURS, call -> Breakdown.timeOfDay(call.time(), zone).getHour());
        List<List<Response>> stretches = binned(
                all, STRETCHES, call -> Math.min(STRETCHES - 1, (int) ((call.position() - range.getMin()) / width)));

        List<Bar> byPosition = new ArrayList<>(bars(onSide(stretches, null), range.getMin(), width, null));
        List<Window> places = new ArrayList<>(alongRoad(stretches, null, isLate));
        for (Direction side : Direction.values()) {
            byPosition.addAll(bars(onSide(stretches, side), range.getMin(), width, side));
            places.addAll(alongRoad(onSide(stretches, side), side, isLate));
        }
        long late = all.stream().filter(isLate).count();
        double share = (double) late / all.size();
        return new Lateness(
                limit,
                late,
                bars(hours, 0, 1, null),
                byPosition,
                worst(places, share),
                worst(roundClock(hours, isLate), share));
    }

    private static List<List<Response>> binned(List<Response> all, int count, ToIntFunction<Call> bin) {
        List<List<Response>> bins =
                Stream.<List<Response>>generate(ArrayList::new).limit(count).toList();
        all.forEach(response -> bins.get(bin.applyAsInt(response.call())).add(response));
        return bins;
    }

    private static List<List<Response>> onSide(List<List<Response>> bins, @Nullable Direction side) {
        return bins.stream()
                .map(bin -> bin.stream()
                        .filter(response -> response.call().direction() == side)
                        .toList())
                .toList();
    }

    private static List<Bar> bars(List<List<Response>> bins, double origin, double width, @Nullable Direction side) {
        return IntStream.range(0, bins.size())
                .filter(i -> !bins.get(i).isEmpty())
                .mapToObj(i -> {
                    ResponseFigures figures = ResponseFigures.ofResponses(bins.get(i), null);
                    return new Bar(
                            origin + i * width,
                            origin + (i + 1) * width,
                            Translation.labelOf(side),
                            figures.calls(),
                            figures.neverReached(),
                            figures.meanMinutes(),
                            figures.p95Minutes());
                })
                .toList();
    }

    /** Each runs from its first late call to its last, the narrowest first. */
    private static List<Window> alongRoad(
            List<List<Response>> bins, @Nullable Direction side, Predicate<Response> isLate) {
        List<Window> windows = new ArrayList<>();
        for (int width = 1; width <= WIDEST_STRETCHES; width++) {
            for (int first = 0; first + width <= bins.size(); first++) {
                List<Response> near = bins.subList(first, first + width).stream()
                        .flatMap(List::stream)
                        .toList();
                DoubleSummaryStatistics late = near.stream()
                        .filter(isLate)
                        .mapToDouble(response -> response.call().position())
                        .summaryStatistics();
                long calls = near.stream()
                        .mapToDouble(response -> response.call().position())
                        .filter(position -> position >= late.getMin() && position <= late.getMax())
                        .count();
                windows.add(
                        new Window(late.getMin(), late.getMax(), Translation.labelOf(side), calls, late.getCount()));
            }
        }
        return windows;
    }

    private static List<Window> roundClock(List<List<Response>> hours, Predicate<Response> isLate) {
        List<Window> windows = new ArrayList<>();
        for (int width = 1; width <= WIDEST_HOURS; width++) {
            for (int first = 0; first < HOURS; first++) {
                List<Response> then = IntStream.range(first, first + width)
                        .boxed()
                        .flatMap(hour -> hours.get(hour % HOURS).stream())
                        .toList();
                windows.add(new Window(
                        first,
                        (first + width) % HOURS,
                        null,
                        then.size(),
                        then.stream().filter(isLate).count()));
            }
        }
        return windows;
    }

    /** Returns the first of those with the most late calls beyond their share. */
    private static @Nullable Window worst(List<Window> windows, double share) {
        ToDoubleFunction<Window> excess = window -> (double) window.late - share * (double) window.calls;
        Window worst = Collections.max(windows, Comparator.comparingDouble(excess));
        return excess.applyAsDouble(worst) > 1e-9 ? worst : null;
    }
}
