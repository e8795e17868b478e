package io.linematch.analysis.simulation;

import io.linematch.analysis.result.Percentiles;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The responses to some calls, in minutes. The times are of those that were reached, and 0 if none was.
 *
 * @param shareWithin of all the calls, if there is a target
 * @param neverReached those that gave up are among them
 */
public record ResponseFigures(
        long calls,
        double meanMinutes,
        double medianMinutes,
        double p95Minutes,
        double worstMinutes,
        @Nullable Double withinMinutes,
        @Nullable Double shareWithin,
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
        DoubleList minutes = DoubleList.of(all.stream()
                .filter(Response::isReached)
                .mapToDouble(Response::minutes)
                .sorted()
                .toArray());
        double calls = Math.max(1, all.size());
        return new ResponseFigures(
                all.size(),
                minutes.doubleStream().average().orElse(0),
                Percentiles.of(minutes, 50),
                Percentiles.of(minutes, 95),
                Percentiles.of(minutes, 100),
                within,
                within == null
                        ? null
                        : (double) minutes.doubleStream()
                                        .filter(each -> each <= within)
                                        .count()
                                / calls,
                (long) all.size() - minutes.size(),
                all.stream().filter(Response::gaveUp).count(),
                (double) all.stream().mapToLong(Response::moves).sum() / calls,
                all.stream().mapToInt(Response::moves).max().orElse(0));
    }
}
