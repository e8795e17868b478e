package io.linematch.analysis.simulation;

import io.linematch.matcher.Direction;
import io.linematch.matcher.RoadType;
import io.linematch.matcher.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Generated calls on a road of 200 km, with half an hour's work on average. A seed decides all. */
public enum RoadLog {
    /** Calls come at a steady rate, anywhere. */
    EVEN,
    /** The rate doubles in two rush hours a day and falls to a third at night. Half of the calls are near three towns. */
    RUSH,
    /** As {@link #RUSH}, but seven calls in ten are near the first town until noon, and then near the last. */
    COMMUTE;

    public static final String LINE = "highway";

    private static final double LENGTH = 200;
    private static final double[] TOWNS = {40, 110, 150};
    private static final double TOWN_SPREAD = 6;
    private static final double MEAN_WORK_SECONDS = 1800;
    private static final long MONDAY = Instant.parse("2026-01-05T00:00:00Z").toEpochMilli();

    /** No hour has more than this many times the mean rate. */
    private static final double PEAK = 2;

    /** Returns a log with evenly spaced crews that are always on duty. */
    public LineLog generate(double callsAnHour, int count, int crews, long seed) {
        Random random = new Random(seed);
        List<Call> calls = new ArrayList<>();
        // Calls are drawn at the peak rate, and each is kept with the share of that rate which its hour has.
        for (double hour = 0; calls.size() < count; ) {
            hour += exponential(random) / (PEAK * callsAnHour);
            if (PEAK * random.nextDouble() < rateAt(hour % 24)) {
                calls.add(new Call(
                        "call-" + (calls.size() + 1),
                        position(random, hour % 24),
                        MONDAY + 1000 * Math.round(3600 * hour),
                        1000 * Math.round(MEAN_WORK_SECONDS * exponential(random)),
                        0,
                        null));
            }
        }
        return new LineLog(
                LINE,
                calls,
                IntStream.range(0, crews)
                        .mapToObj(i -> Shift.always("crew-" + (i + 1), toMetres((i + 0.5) * LENGTH / crews)))
                        .toList());
    }

    /** Returns the generated road as a divided one, with a turn of 2 minutes every 10 km, for crews at 60 km/h. */
    public static Settings dividedRoad() {
        return Settings.defaults()
                .withSpeed(60)
                .withRoad(RoadType.DIVIDED)
                .withTurnTime(2)
                .withTurns(IntStream.rangeClosed(0, 20)
                        .mapToObj(turn -> 10.0 * turn)
                        .toList());
    }

    /** Puts each of a log's calls on either carriageway, and its crews on each in turn. */
    public static LineLog withDirections(LineLog log, long seed) {
        Random random = new Random(-seed);
        return new LineLog(
                log.line(),
                log.calls().stream()
                        .map(call -> call.with(random.nextBoolean() ? Direction.UP : Direction.DOWN, call.needs()))
                        .toList(),
                IntStream.range(0, log.shifts().size())
                        .mapToObj(i -> log.shifts()
                                .get(i)
                                .with(
                                        i % 2 == 0 ? Direction.UP : Direction.DOWN,
                                        log.shifts().get(i).skills()))
                        .toList());
    }

    /** As a multiple of the mean. */
    private double rateAt(double hourOfDay) {
        double rush = DoubleStream.of(8, 17)
                .map(peak -> Math.exp(-(hourOfDay - peak) * (hourOfDay - peak) / 2))
                .sum();
        return this == EVEN ? 1 : ((hourOfDay >= 6 && hourOfDay < 22 ? 1.1 : 0.35) + rush) / 1.06;
    }

    private double position(Random random, double hourOfDay) {
        double km = this == COMMUTE && random.nextDouble() < 0.7
                ? TOWNS[hourOfDay < 12 ? 0 : 2] + 2 * TOWN_SPREAD * random.nextGaussian()
                : this == RUSH && random.nextBoolean()
                        ? TOWNS[random.nextInt(TOWNS.length)] + TOWN_SPREAD * random.nextGaussian()
                        : LENGTH * random.nextDouble();
        return toMetres(Math.max(0, Math.min(LENGTH, km)));
    }

    private static double toMetres(double km) {
        return Math.rint(1000 * km) / 1000;
    }

    private static double exponential(Random random) {
        return -Math.log(1 - random.nextDouble());
    }
}
