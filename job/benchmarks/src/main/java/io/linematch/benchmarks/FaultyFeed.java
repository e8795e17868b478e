package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.ClockType;
import io.linematch.matcher.Event;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Stands between a simulated fleet and the matcher, and spoils a share of the reports. */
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
    private final PriorityQueue<Late> late = new PriorityQueue<>(
            Comparator.comparingLong(Late::due).thenComparing(each -> requireNonNull(each.report.time())));
    private final Map<String, Long> bufferingUntil = new HashMap<>();
    private final boolean received;
    private long lastTick;
    private long lastHappening;

    /** A simulated crew reports only as it moves. The manual asks for reports from those that stand, too. */
    private final Map<String, Event> lastReports = new TreeMap<>();

    private FaultyFeed(Settings settings, double share) {
        matcher = DispatchRule.of(settings);
        received = settings.clock() == ClockType.RECEIVED;
        this.share = share;
    }

    static void print() {
        Travel travel = Travel.in(RoadLog.dividedRoad());
        Settings plain = travel.forMatcher(Responses.SOONEST.withStandby(Standby.DEMAND));
        Settings received = plain.withClock(ClockType.RECEIVED);
        Map<String, Supplier<DispatchRule>> rows = new LinkedHashMap<>();
        rows.put("None | `received`", () -> new FaultyFeed(received, 0));
        rows.put("1% of reports | `received`", () -> new FaultyFeed(received, 0.01));
        rows.put("10% of reports | `received`", () -> new FaultyFeed(received, 0.1));
        rows.put("1% of reports | `events`, `maxSkew` 10", () -> new FaultyFeed(plain.withMaxSkew(10), 0.01));
        rows.put("10% of reports | `events`, `maxSkew` 10", () -> new FaultyFeed(plain.withMaxSkew(10), 0.1));
        rows.put("1% of orders stall | `received`", () -> new StallingCrews(new FaultyFeed(received, 0), 0.01));
        rows.put("1% of orders stall | `events`", () -> new StallingCrews(new FaultyFeed(plain, 0), 0.01));
        Markdown.header("Faults", "Clock", "Mean response beside a clean feed's", "On the worst log");
        List<Responses.Mean> clean = means(travel, () -> new FaultyFeed(plain, 0));
        rows.forEach((name, feed) -> {
            List<Responses.Mean> faulty = means(travel, feed);
            DoubleSummaryStatistics logs = IntStream.range(0, clean.size())
                    .mapToDouble(
                            i -> Math.log(faulty.get(i).minutes() / clean.get(i).minutes()))
                    .summaryStatistics();
            Markdown.row(
                    name,
                    String.format(Locale.ROOT, "%.3f", Math.exp(logs.getAverage())),
                    String.format(Locale.ROOT, "%.3f", Math.exp(logs.getMax())));
        });
    }

    private static List<Responses.Mean> means(Travel travel, Supplier<DispatchRule> feed) {
        return Responses.LOGS.parallelStream()
                .map(log -> Responses.mean(log, travel, unused -> feed.get(), List.of(11, 12, 13), 2500))
                .toList();
    }

    @Override
    public void apply(Event event, Orders orders) {
        long now = requireNonNull(event.time());
        Consumer<Event> deliver = each -> matcher.apply(received ? each.withReceivedAt(now) : each, orders);
        lastHappening = event.type() == Event.Type.TICK ? lastHappening : now;
        if (event.type() == Event.Type.SERVER || event.type() == Event.Type.UPDATE_SERVER) {
            lastReports.put(event.id(), event);
        }
        if (now - lastTick >= MINUTE) {
            lastTick = now;
            deliver.accept(Event.tick(now));
            lastReports.values().stream()
                    .filter(last -> now - requireNonNull(last.time()) >= MINUTE)
                    .forEach(last -> report(last.withTime(now), now, deliver));
        }
        while (!late.isEmpty() && late.element().due <= now) {
            deliver.accept(late.remove().report);
        }
        if (event.type() == Event.Type.UPDATE_SERVER) {
            report(event, now, deliver);
        } else {
            deliver.accept(event);
        }
    }

    /** Each of the seven faults spoils about a seventh of the share. Noise is on every report. */
    private void report(Event exact, long now, Consumer<Event> deliver) {
        if (share == 0) {
            deliver.accept(moved(exact, 0));
            return;
        }
        Event report = moved(exact, random.nextGaussian(0, 0.03));
        double each = share / 7;
        // A tracker's clock stays wrong for a day, by up to ten minutes.
        SplittableRandom tracker =
                new SplittableRandom(31L * report.id().hashCode() + 1_000_003 * (now / (1440 * MINUTE)));
        if (tracker.nextDouble() < each) {
            report = report.withTime(now + tracker.nextLong(-10 * MINUTE, 10 * MINUTE));
        }
        // A buffer holds five minutes of reports, which are twenty.
        if (random.nextDouble() < each / 20) {
            bufferingUntil.put(report.id(), now + 5 * MINUTE);
        }
        long flush = bufferingUntil.getOrDefault(report.id(), 0L);
        if (flush > now) {
            late.add(new Late(flush, report));
            return;
        }
        switch ((int) (random.nextDouble() / each)) {
            case 0 -> late.add(new Late(now + random.nextLong(5 * MINUTE), report));
            case 1 -> Collections.nCopies(2, report).forEach(deliver);
            case 2 -> deliver.accept(report.withTime(now + WRONG_BY[random.nextInt(WRONG_BY.length)]));
            case 3 -> deliver.accept(moved(report, random.nextDouble(-50, 50)));
            case 4 -> {} // It is lost.
            default -> deliver.accept(report);
        }
    }

    private static Event moved(Event report, double km) {
        return Event.updateServer(report.id(), report.position() + km, null)
                .withDirection(report.direction())
                .withTime(report.time());
    }

    @Override
    public boolean isFleet() {
        return true;
    }

    @Override
    public OptionalLong nextTick() {
        // A call that is never reached must not keep the simulation going for ever.
        return lastTick - lastHappening > 1440 * MINUTE
                ? matcher.nextTick()
                : OptionalLong.of(Math.min(lastTick + MINUTE, matcher.nextTick().orElse(Long.MAX_VALUE)));
    }
}
