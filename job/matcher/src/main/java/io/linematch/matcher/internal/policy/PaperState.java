package io.linematch.matcher.internal.policy;

import io.linematch.matcher.Inspection;
import io.linematch.matcher.Policy;
import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.netcost.Levels;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.netcost.Sites;
import io.linematch.matcher.settings.Resolution;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads what one of the paper's policies has stored, and changes nothing. */
public final class PaperState {
    /** Intervals are stored in thirds of a tick. */
    private static final int THIRDS = 3;

    private final Policy policy;
    private final Seats seats;
    private final Matching matching;
    private final Resolution resolution;
    private final Sites sites;

    /** By a request's row; -1 for one that waits. */
    private final int[] arrivals;

    /** The arrivals whose intervals no later one contains, along the line. */
    private final int[] outermost;

    PaperState(Policy policy, Seats seats, Matching matching, Resolution resolution) {
        this.policy = policy;
        this.seats = seats;
        this.matching = matching;
        this.resolution = resolution;
        sites = new Sites(matching.servers(), matching.servers().rowsByPosition());
        arrivals = new int[matching.requests().end()];
        Arrays.fill(arrivals, -1);
        Arrays.stream(seats.rows()).forEach(arrival -> arrivals[seats.request(arrival)] = arrival);
        outermost = Arrays.stream(seats.rows())
                .filter(arrival -> seats.intervalHigh(arrival) > seats.intervalLow(arrival))
                .toArray();
        IntArrays.unstableSort(outermost, (a, b) -> Long.compare(seats.intervalLow(a), seats.intervalLow(b)));
    }

    public double offlineCost() {
        return costOf(seats::offline);
    }

    public double onlineCost() {
        return costOf(seats::online);
    }

    public @Nullable List<Inspection.Interval> intervals() {
        return policy != Policy.RECOURSE
                ? null
                : Arrays.stream(outermost)
                        .mapToObj(arrival -> new Inspection.Interval(
                                units(seats.intervalLow(arrival)),
                                units(seats.intervalHigh(arrival)),
                                Levels.of(seats.intervalLength(arrival))))
                        .toList();
    }

    /**
     * Adds what the policy keeps of a request to what every policy does.
     *
     * @param hasHistory whether moves, and the lengths of contained intervals, have been stored from the start
     */
    public Inspection.Request complete(int request, Inspection.Request plain, boolean hasHistory) {
        int arrival = arrivals[request];
        if (arrival < 0) {
            return plain;
        }
        boolean freezes = policy == Policy.RECOURSE || policy == Policy.CAPPED;
        return new Inspection.Request(
                plain.request(),
                plain.position(),
                plain.server(),
                serverOf(seats.offline(arrival)),
                serverOf(seats.online(arrival)),
                freezes ? serverOf(seats.settled(arrival)) : null,
                freezes ? seats.isFrozen(arrival) : null,
                (policy == Policy.RECOURSE && hasHistory) ? isActive(arrival) : null,
                hasHistory || policy == Policy.CAPPED || policy == Policy.ONLINE ? seats.moves(arrival) : null);
    }

    /** A top block has the requests whose intervals are of the same level as the outermost round them. */
    private boolean isActive(int arrival) {
        long length = seats.intervalLength(arrival);
        if (length == 0) {
            return false;
        }
        long position = THIRDS * matching.requests().position(seats.request(arrival));
        int low = 0;
        for (int high = outermost.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (seats.intervalHigh(outermost[middle]) <= position) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return Levels.of(length) == Levels.of(seats.intervalLength(outermost[low]));
    }

    private double costOf(IntUnaryOperator seatOf) {
        ExactSum total = new ExactSum();
        for (int arrival : seats.rows()) {
            total.add(matching.distance(seats.request(arrival), sites.server(seats.site(seatOf.applyAsInt(arrival)))));
        }
        return resolution.toExactUnits(total.bigValue()).doubleValue();
    }

    private String serverOf(int seat) {
        return matching.servers().id(sites.server(seats.site(seat)));
    }

    private double units(long thirds) {
        return thirds % THIRDS == 0 ? resolution.toUnits(thirds / THIRDS) : resolution.toUnits(thirds) / THIRDS;
    }
}
