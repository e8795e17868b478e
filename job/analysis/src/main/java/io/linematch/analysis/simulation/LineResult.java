package io.linematch.analysis.simulation;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What a simulation of one line gave. */
public final class LineResult {
    /** A queue shorter than this is not worth calling one that grows. */
    private static final int SHORTEST_GROWING = 5;

    private final String line;
    private final boolean keepsLegs;
    private final List<Response> responses = new ArrayList<>();
    private final List<Leg> legs = new ArrayList<>();

    /** As each call came, how many had no crew. */
    private final IntArrayList queue = new IntArrayList();

    private final Map<Leg.Activity, Long> millis = new EnumMap<>(Leg.Activity.class);
    private double driven;
    private double standbyDriven;
    long standbyOrders;

    /** 0 unless the road is a ring. */
    public double ringLength;

    public LineResult(String line, boolean keepsLegs) {
        this.line = line;
        this.keepsLegs = keepsLegs;
    }

    void add(Response response, int waiting) {
        responses.add(response);
        queue.add(waiting);
    }

    void add(Leg leg) {
        millis.merge(leg.activity(), leg.until() - leg.from(), Long::sum);
        driven += Math.abs(leg.end() - leg.start());
        standbyDriven += leg.activity() == Leg.Activity.STANDBY ? Math.abs(leg.end() - leg.start()) : 0;
        if (keepsLegs) {
            legs.add(leg);
        }
    }

    public String line() {
        return line;
    }

    /** Returns them in the order of their calls. */
    public List<Response> responses() {
        return responses;
    }

    public List<Leg> legs() {
        return legs;
    }

    double driven() {
        return driven;
    }

    double standbyDriven() {
        return standbyDriven;
    }

    long millisSpent(Leg.Activity activity) {
        return millis.getOrDefault(activity, 0L);
    }

    /** Returns the number of the call that met the longest queue; the first, if nobody ever waited. */
    public int busiestCall() {
        int busiest = 0;
        for (int i = 1; i < queue.size(); i++) {
            busiest = queue.getInt(i) > queue.getInt(busiest) ? i : busiest;
        }
        return busiest;
    }

    /**
     * Returns how many had no crew as the last call came, if the queue was still growing then; or else 0. It was if it was then
     * longer than ever in the first half of the log, and had risen from each quarter to the next.
     */
    int growingQueue() {
        int last = queue.isEmpty() ? 0 : queue.getInt(queue.size() - 1);
        boolean grows = last >= SHORTEST_GROWING
                && last > queue.subList(0, queue.size() / 2).intStream().max().orElse(0)
                && meanInQuarter(3) > meanInQuarter(2)
                && meanInQuarter(2) > meanInQuarter(1);
        return grows ? last : 0;
    }

    private double meanInQuarter(int quarter) {
        return queue.subList(queue.size() * quarter / 4, queue.size() * (quarter + 1) / 4)
                .intStream()
                .average()
                .orElse(0);
    }
}
