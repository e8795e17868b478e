package io.linematch.analysis.report;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Every request of a line by position, in bins that double their width as the line turns out longer. */
final class RequestBins {
    private static final int MOST_BINS = 64;
    private static final double RELATIVE_PRECISION = 0x1p-50;

    /**
     * One stretch.
     *
     * @param distance the sum of each request's last distance to a server
     * @param waits how often a request here had to wait
     */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Bin(double start, long requests, double distance, long waits) {}

    private static final class Sums {
        long requests;
        double distance;
        long waits;

        Sums plus(Sums other) {
            requests += other.requests;
            distance += other.distance;
            waits += other.waits;
            return this;
        }
    }

    private Map<Long, Sums> bins = new HashMap<>();
    private double width = RELATIVE_PRECISION;
    private double low = Double.POSITIVE_INFINITY;
    private double high = Double.NEGATIVE_INFINITY;

    /** Widens the bins until they cover a position. */
    void cover(double position) {
        low = Math.min(low, position);
        high = Math.max(high, position);
        while (high - low > width * MOST_BINS || Math.abs(position) * RELATIVE_PRECISION > width) {
            width *= 2;
            Map<Long, Sums> wider = new HashMap<>();
            bins.forEach((bin, sums) -> wider.merge(Math.floorDiv(bin, 2), sums, Sums::plus));
            bins = wider;
        }
    }

    void add(double position, int requests, double distance, int waits) {
        cover(position);
        Sums sums = bins.computeIfAbsent((long) Math.floor(position / width), bin -> new Sums());
        sums.requests += requests;
        sums.distance += distance;
        sums.waits += waits;
    }

    List<Bin> bins() {
        return new TreeMap<>(bins)
                .entrySet().stream()
                        .map(bin -> new Bin(
                                (double) bin.getKey() * width,
                                bin.getValue().requests,
                                Math.max(0, bin.getValue().distance),
                                bin.getValue().waits))
                        .toList();
    }

    double width() {
        return width;
    }

    double low() {
        return low <= high ? low : 0;
    }

    double high() {
        return low <= high ? high : 0;
    }
}
