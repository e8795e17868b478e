package io.linematch.cli.demo;

import io.linematch.matcher.Event;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Lines on which the paper's algorithm shows what it is for. Each has its servers first, and about 2 to the {@code levels} of them. */
public final class PaperLines {
    private PaperLines() {}

    /** Returns the three lines by name. */
    public static Map<String, List<Event>> all(int levels) {
        Map<String, List<Event>> lines = new LinkedHashMap<>();
        lines.put("nested", nested(levels));
        lines.put("seesaw", seesaw(levels));
        lines.put("ordinary", ordinary(levels));
        return lines;
    }

    /**
     * Defeats never moving. Every block of 2, 4, 8 and more servers gets a request near its middle, and by then only
     * its outermost servers are free.
     */
    private static List<Event> nested(int levels) {
        int count = 1 << levels;
        DoubleStream.Builder requests = DoubleStream.builder();
        for (int size = 2; size <= count; size *= 2) {
            for (int first = 0; first < count; first += size) {
                requests.add(first + (size - 1) / 2.0 + (first / size % 2 == 0 ? 0.2 : -0.2));
            }
        }
        return line(IntStream.range(0, count).asDoubleStream(), requests.build());
    }

    /**
     * Defeats always being optimal. A row of requests stands midway between its servers. Later ones come at its two
     * ends in turn, and the cheapest free server is always at the other end.
     */
    private static List<Event> seesaw(int levels) {
        int row = 1 << (levels - 1);
        DoubleStream spare = IntStream.range(1, row)
                .mapToDouble(k -> k % 2 == 0 ? row + 1 + (double) k / row : -1 - (double) k / row);
        return line(
                DoubleStream.concat(IntStream.rangeClosed(0, row).asDoubleStream(), spare),
                DoubleStream.concat(
                        IntStream.range(0, row).mapToDouble(k -> k + 0.5),
                        IntStream.range(0, row).mapToDouble(k -> k % 2 * row)));
    }

    /** Servers and requests at random, until it is full. */
    private static List<Event> ordinary(int levels) {
        int count = 1 << levels;
        double[] places = new Random(1).doubles(2L * count, 0, count).toArray();
        return line(Arrays.stream(places, 0, count), Arrays.stream(places, count, 2 * count));
    }

    private static List<Event> line(DoubleStream servers, DoubleStream requests) {
        List<Event> events = new ArrayList<>();
        servers.forEach(position -> events.add(Event.server("s" + events.size(), rounded(position), 1)));
        int first = events.size();
        requests.forEach(position -> events.add(Event.request("r" + (events.size() - first), rounded(position))));
        return events;
    }

    private static double rounded(double position) {
        return Math.rint(1e6 * position) / 1e6;
    }
}
