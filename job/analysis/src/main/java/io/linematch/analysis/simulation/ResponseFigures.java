package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.result.Percentiles;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The responses to some calls, in minutes. The times are of those that were reached, and null if none was.
 *
 * @param meanInterval null if the calls span too few days
 * @param shareWithin of all the calls, if there is a target
 * @param neverReached those that gave up are among them
 */
public record ResponseFigures(
        long calls,
        @Nullable Double meanMinutes,
        @Nullable Interval meanInterval,
        @Nullable Double medianMinutes,
        @Nullable Double p90Minutes,
        @Nullable Double p95Minutes,
        @Nullable Double worstMinutes,
        @Nullable Double withinMinutes,
        @Nullable Double shareWithin,
        @Nullable Interval shareInterval,
        long neverReached,
        long gaveUp,
        double movesPerCall,
        int mostMoves) {
    public static ResponseFigures of(List<LineResult> lines, @Nullable Double within) {
        return of(lines, within, call -> true);
    }

    /** Counts only some of the calls. */
    public static ResponseFigures of(List<LineResult> lines, @Nullable Double within, Predicate<Call> counted) {
        return ofResponses(
                lines.stream()
                        .flatMap(line -> line.responses().stream())
                        .filter(response -> counted.test(response.call()))
                        .toList(),
                within);
    }

    public static ResponseFigures ofResponses(List<Response> all, @Nullable Double within) {
        List<Response> reached = all.stream().filter(Response::isReached).toList();
        DoubleList minutes = DoubleList.of(
                reached.stream().mapToDouble(Response::minutes).sorted().toArray());
        double calls = Math.max(1, all.size());
        boolean none = reached.isEmpty();
        ToDoubleFunction<Response> inTime = response -> within != null && response.isWithin(within) ? 1 : 0;
        return new ResponseFigures(
                all.size(),
                none ? null : minutes.doubleStream().average().orElseThrow(),
                Interval.ofMean(reached, Response::minutes),
                none ? null : Percentiles.of(minutes, 50),
                none ? null : Percentiles.of(minutes, 90),
                none ? null : Percentiles.of(minutes, 95),
                none ? null : Percentiles.of(minutes, 100),
                within,
                within == null ? null : all.stream().mapToDouble(inTime).sum() / calls,
                within == null ? null : Interval.ofMean(all, inTime),
                (long) all.size() - minutes.size(),
                all.stream().filter(Response::gaveUp).count(),
                (double) all.stream().mapToLong(Response::moves).sum() / calls,
                all.stream().mapToInt(Response::moves).max().orElse(0));
    }

    /** Returns the figures of what really happened to the calls for which that is known, or null if it is for none. */
    public static @Nullable ResponseFigures observed(List<LineResult> lines, @Nullable Double within) {
        List<Response> real = lines.stream()
                .flatMap(line -> line.responses().stream())
                .map(Response::call)
                .filter(call -> !Double.isNaN(call.observed()))
                .map(Response::asObserved)
                .toList();
        return real.isEmpty() ? null : ofResponses(real, within);
    }

    /** Returns the mean, for callers that know that some call was reached. */
    public double mean() {
        return requireNonNull(meanMinutes, "no call was reached");
    }
}
