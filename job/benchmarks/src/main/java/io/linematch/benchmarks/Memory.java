package io.linematch.benchmarks;

import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Policy;
import io.linematch.matcher.spi.LocalLine;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The heap that uniform lines take when 90% used, beside the estimate by which the job's cache is bounded. */
final class Memory {
    private Memory() {}

    static void print() {
        Markdown.header(
                "Policy",
                "Lines",
                "Servers each",
                "Bytes per server",
                "Bytes per request",
                "Heap, MB",
                "Estimated, MB");
        for (Policy policy : List.of(Policy.RECOURSE, Policy.BOUNDED)) {
            measure(policy, 1, 5_000_000);
            measure(policy, 5000, 100);
        }
    }

    private static void measure(Policy policy, int count, int size) {
        long empty = heapInUse();
        List<LocalLine> lines = Stream.generate(() -> new LocalLine(Quality.settings(policy), Limits.defaults()))
                .limit(count)
                .toList();
        SplittableRandom random = new SplittableRandom(1);
        int requests = size / 10 * 9;
        // The first request builds the servers' indexes, so it counts with them.
        lines.forEach(line -> fill(
                line,
                IntStream.rangeClosed(0, size)
                        .mapToObj(i -> i < size
                                ? Event.server("s" + i, position(random), 1)
                                : Event.request("r0", position(random)))));
        long withServers = heapInUse();
        lines.forEach(line ->
                fill(line, IntStream.range(1, requests).mapToObj(i -> Event.request("r" + i, position(random)))));
        long full = heapInUse();
        Markdown.row(
                "`" + policy.label() + "`",
                count,
                size,
                (withServers - empty) / count / size,
                (full - withServers) / count / requests,
                (full - empty) / 1_000_000,
                lines.stream()
                                .mapToLong(line -> line.regions().get(0).heapBytes())
                                .sum()
                        / 1_000_000);
    }

    static void fill(LocalLine line, Stream<Event> events) {
        events.forEach(event -> line.apply(event, new ArrayList<>()));
    }

    private static double position(SplittableRandom random) {
        return (double) random.nextLong(Workload.SPAN);
    }

    static long heapInUse() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
