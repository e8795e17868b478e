package io.linematch.analysis.plan;

import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.Interval;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.Response;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a fleet should achieve on a log, and on which of its days it is fitted. Places are fitted on every other day.
 *
 * @param within minutes; null if only the mean response counts
 * @param heldOut the days on which nothing is fitted; none in a log too small to spare any
 */
public record Target(@Nullable Double within, double share, Set<Long> heldOut) {
    private static final int FEWEST_CALLS = 200;

    /**
     * How many half-intervals the share must be above the target. The next such log is as uncertain as this one, which
     * makes √2, and it should miss one time in twenty: 1.64 standard errors of the interval's 1.96.
     */
    private static final double MARGIN = Math.sqrt(2) * 1.64 / 1.96;

    public static Target on(LineLog log, @Nullable Double within, double share) {
        List<Long> days = log.calls().stream().map(Interval::dayOf).distinct().toList();
        boolean enough = log.calls().size() >= FEWEST_CALLS && days.size() >= Interval.FEWEST_DAYS;
        return new Target(
                within,
                share,
                !enough
                        ? Set.of()
                        : IntStream.range(0, days.size())
                                .filter(i -> i % 2 == 1)
                                .mapToObj(days::get)
                                .collect(Collectors.toSet()));
    }

    public boolean isFitted(Call call) {
        return !heldOut.contains(Interval.dayOf(call));
    }

    /** Returns what a fit should make least: the share that is late, and then the mean, in which a call never reached is a day. */
    double loss(List<Response> responses) {
        List<Response> fitted =
                responses.stream().filter(response -> isFitted(response.call())).toList();
        double mean = fitted.stream()
                .mapToDouble(response -> response.isReached() ? response.minutes() : 1440)
                .average()
                .orElse(0);
        return within == null ? mean : 1 - shareInTime(fitted) + 1e-4 * mean / (1 + within);
    }

    /** Returns by how much some calls' share in time is above the target, less a margin for other days. */
    double surplus(List<Response> responses) {
        if (responses.isEmpty()) {
            return 0;
        }
        List<Response> unfitted = responses.stream()
                .filter(response -> !isFitted(response.call()))
                .toList();
        Interval interval = heldOut.isEmpty() ? null : Interval.ofMean(responses, this::inTime);
        // The fitted days flatter the places, so they count only if they are the worse.
        double expected =
                unfitted.isEmpty() ? shareInTime(responses) : Math.min(shareInTime(responses), shareInTime(unfitted));
        return expected - (interval == null ? 0 : MARGIN * (interval.high() - interval.low()) / 2) - share + 1e-12;
    }

    double shareInTime(List<Response> responses) {
        return responses.stream().mapToDouble(this::inTime).average().orElse(1);
    }

    private double inTime(Response response) {
        return within != null && response.isWithin(within) ? 1 : 0;
    }
}
