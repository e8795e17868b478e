package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stands between a simulated fleet and the matcher, and spoils a share of the reports. That share of the calls is declined once. */
final class FaultyFeed implements DispatchRule {
    private static final long MINUTE = 60_000;

    /** A zone that is out by an hour or two, a clock that was never set, and one that is ten years ahead. */
    private static final long[] WRONG_BY = {
        60 * MINUTE, -60 * MINUTE, 120 * MINUTE, -56 * 525_960 * MINUTE, 10 * 525_960 * MINUTE
    };

    private record Late(long due, Event report) {}

    private final DispatchRule matcher;
    private final double share;
    private final Random random = new Random(1);
    private final PriorityQueue<Late> late = new PriorityQueue<>(Comparator.comparingLong(Late::due));
    private long lastTick;

    private FaultyFeed(Settings settings, double share) {
        matcher = DispatchRule.of(settings);
        this.share = share;
    }

    static void print() {
        Travel travel = Travel.in(RoadLog.dividedRoad());
        Markdown.header("Faulty reports", "`maxSkew`", "Mean response beside a clean feed's", "On the worst log");
        List<Responses.Mean> clean = means(travel, 10, 0);
        for (double[] row : new double[][] {{0.01, 10}, {0.1, 10}, {0.01, 1440}}) {
            List<Responses.Mean> faulty = means(travel, row[1], row[0]);
            DoubleSummaryStatistics logs = IntStream.range(0, clean.size())
                    .mapToDouble(
                            i -> Math.log(faulty.get(i).minutes() / clean.get(i).minutes()))
                    .summaryStatistics();
            Markdown.row(
                    Math.round(100 * row[0]) + "%",
                    Math.round(row[1]),
                    String.format(Locale.ROOT, "%.3f", Math.exp(logs.getAverage())),
                    String.format(Locale.ROOT, "%.3f", Math.exp(logs.getMax())));
        }
    }

    private static List<Responses.Mean> means(Travel travel, double maxSkew, double share) {
        Settings settings =
                travel.forMatcher(Responses.SOONEST.withStandby(Standby.DEMAND)).withMaxSkew(maxSkew);
        return Responses.LOGS.parallelStream()
                .map(log -> Responses.mean(
                        log, travel, unused -> new FaultyFeed(settings, share), List.of(11, 12, 13), 5000))
                .toList();
    }

    @Override
    public void apply(Event event, Orders orders) {
        long now = requireNonNull(event.time());
        // The manual asks for a tick each minute.
        if (now - lastTick >= MINUTE) {
            lastTick = now;
            matcher.apply(Event.tick(now), orders);
        }
        while (!late.isEmpty() && late.element().due <= now) {
            matcher.apply(late.remove().report, orders);
        }
        boolean spoilt = random.nextDouble() < share;
        if (spoilt && event.type() == Event.Type.UPDATE_SERVER) {
            spoil(event, now, orders);
        } else if (spoilt && event.type() == Event.Type.REQUEST) {
            decline(event, orders);
        } else {
            matcher.apply(event, orders);
        }
    }

    private void spoil(Event report, long now, Orders orders) {
        switch (random.nextInt(4)) {
            case 0 -> late.add(new Late(now + random.nextLong(5 * MINUTE), report));
            case 1 -> Collections.nCopies(2, report).forEach(copy -> matcher.apply(copy, orders));
            case 2 -> matcher.apply(report.withTime(now + WRONG_BY[random.nextInt(WRONG_BY.length)]), orders);
            default -> {} // It is lost.
        }
    }

    private void decline(Event request, Orders orders) {
        List<String> sent = new ArrayList<>();
        matcher.apply(request, new Orders() {
            @Override
            public void assign(String call, @Nullable String crew) {
                if (crew != null && call.equals(request.id())) {
                    sent.add(crew);
                }
                orders.assign(call, crew);
            }

            @Override
            public void left(String call) {
                orders.left(call);
            }

            @Override
            public void standBy(String crew, @Nullable Double position, @Nullable Direction direction) {
                orders.standBy(crew, position, direction);
            }
        });
        sent.forEach(crew -> matcher.apply(Event.decline(request.id(), crew).withTime(request.time()), orders));
    }

    @Override
    public boolean isFleet() {
        return true;
    }

    @Override
    public OptionalLong nextTick() {
        return matcher.nextTick();
    }
}
