package io.linematch.benchmarks;

import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** The time per event on lines with depots, slots and shifts, beside {@code churn} under {@code bounded}. */
final class Shapes {
    private static final int SMALL = 10_000;
    private static final int LARGE = 100_000;

    /** Every collection takes longer than this, so only after such an event is the collector asked. */
    private static final long SLOW_NANOS = 500_000;

    private static final List<Workload> SHAPES = List.of(
            Workload.DEPOTS10,
            Workload.DEPOTS_CITY,
            Workload.DEPOTS100_CHURN,
            Workload.SLOTS_CANCEL,
            Workload.WAVE,
            Workload.SHIFT,
            Workload.OVERLOAD,
            Workload.LATE_DEPOTS);

    private record Run(double microsPerEvent, double slowestMillis, double loadMillis) {}

    private Shapes() {}

    static void print() throws IOException {
        for (Workload shape : SHAPES) {
            run(Quality.settings(Policy.RECOURSE), shape, SMALL, 2);
        }
        Settings bounded = Quality.settings(Policy.BOUNDED);
        double churn = run(bounded, Workload.CHURN, LARGE, 1).microsPerEvent;
        Markdown.header(
                "Policy",
                "Workload",
                "µs an event",
                "Beside `churn` (" + Markdown.cell(churn) + " µs)",
                "Growth from 10,000",
                "Slowest event, ms",
                "Loading the line, ms");
        for (Policy policy : List.of(Policy.BOUNDED, Policy.RECOURSE)) {
            for (Workload shape : SHAPES) {
                printRow("`" + policy.label() + "`", Quality.settings(policy), shape, churn);
            }
        }
        printRow("`bounded`, ε = 0", bounded.withEpsilon(0.0), Workload.DEPOTS10_CHURN, churn);
    }

    private static void printRow(String policy, Settings settings, Workload shape, double churn) throws IOException {
        Run small = run(settings, shape, SMALL, 1);
        Run large = run(settings, shape, LARGE, 1);
        Markdown.row(
                policy,
                "`" + shape.label() + "`",
                large.microsPerEvent,
                large.microsPerEvent / churn,
                large.microsPerEvent / small.microsPerEvent,
                large.slowestMillis,
                large.loadMillis);
    }

    private static Run run(Settings settings, Workload shape, int places, long seed) throws IOException {
        List<Event> events = shape.events(places, seed);
        LineMatcher matcher = new LineMatcher(settings);
        long slowest = 0;
        long collected = nanosCollecting();
        long start = System.nanoTime();
        long last = start;
        for (Event event : events) {
            matcher.apply(event);
            long now = System.nanoTime();
            if (now - last > SLOW_NANOS) {
                long collectedBefore = collected;
                collected = nanosCollecting();
                slowest = Math.max(slowest, now - last - (collected - collectedBefore));
            }
            last = now;
        }
        return new Run(
                (double) (last - start) / 1e3 / events.size(), (double) slowest / 1e6, loadMillis(matcher, settings));
    }

    /** Asking for the optimum makes the line build its indexes, as its next event would. */
    private static double loadMillis(LineMatcher matcher, Settings settings) throws IOException {
        ByteArrayOutputStream pages = new ByteArrayOutputStream();
        matcher.save(pages);
        long start = System.nanoTime();
        LineMatcher loaded =
                LineMatcher.restore(new ByteArrayInputStream(pages.toByteArray()), settings, Limits.defaults());
        if (loaded.optimum() != matcher.optimum()) {
            throw new IllegalStateException("the loaded line has another optimum");
        }
        return 1e3 * Markdown.secondsSince(start);
    }

    private static long nanosCollecting() {
        return 1_000_000
                * ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                        .sum();
    }
}
