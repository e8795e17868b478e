package io.linematch.matcher.internal.standby;

import io.linematch.matcher.internal.store.HeapSizes;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.internal.store.RecordPages;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Track;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A line's latest calls, from which it learns where the next will be. Each counts by how near its time of day is to now.
 * The oldest are forgotten, so it takes bounded room and follows a demand that changes.
 */
public final class Demand {
    /**
     * The calls of one short stretch that have one direction and the same needs.
     *
     * @param share of all the demand at this time of day
     */
    record Cell(Place place, List<String> needs, double share) {}

    private record Sample(long number, long position, int direction, List<String> needs, int hour, long day) {}

    private static final long HOUR_MILLIS = 3_600_000;
    private static final int HOURS = 24;

    private static final int KEPT = 4096;
    private static final int KEPT_FOR_A_CREW = 16;

    /** Beyond this age a call is forgotten, unless few would be left. */
    private static final int KEPT_DAYS = 90;

    private static final int KEPT_AT_ANY_AGE = 200;

    private static final double FLOOR = 0.2;
    /** What a call counts, by the hours from now to its time of day. The floor keeps a quiet hour from being noise. */
    private static final double[] BY_HOURS_AHEAD = IntStream.range(0, HOURS)
            .mapToDouble(ahead -> ahead <= 1 ? 1 : ahead == 2 || ahead == HOURS - 1 ? 0.5 : FLOOR)
            .toArray();

    private static final Comparator<Sample> ALONG =
            Comparator.comparingLong(Sample::position).thenComparingLong(Sample::number);
    private static final int SAMPLE_BYTES = 80;

    /** The names of the calls' needs may take this much, beyond which the oldest calls are forgotten. */
    private static final long MOST_NAME_BYTES = 4 << 20;

    private final Deque<Sample> byAge = new ArrayDeque<>();
    private final List<Sample> along = new ArrayList<>();
    private final int[] byHour = new int[HOURS];
    private final RecordPages pages = new RecordPages(2);
    private long count;
    private long nameBytes;

    public int size() {
        return byAge.size();
    }

    public void add(Place place, List<String> needs, long time, int crews) {
        long day = Math.floorDiv(time, HOURS * HOUR_MILLIS);
        insert(new Sample(count++, place.position(), place.direction(), needs, hourOf(time), day));
        while (size() > Math.max(KEPT, KEPT_FOR_A_CREW * crews)
                || (nameBytes > MOST_NAME_BYTES && size() > 1)
                || (size() > KEPT_AT_ANY_AGE && Math.abs(day - byAge.element().day) > KEPT_DAYS)) {
            Sample oldest = byAge.remove();
            along.remove(Collections.binarySearch(along, oldest, ALONG));
            byHour[oldest.hour]--;
            nameBytes -= HeapSizes.of(oldest.needs);
        }
    }

    private void insert(Sample sample) {
        byAge.add(sample);
        along.add(-Collections.binarySearch(along, sample, ALONG) - 1, sample);
        byHour[sample.hour]++;
        nameBytes += HeapSizes.of(sample.needs);
    }

    private static int hourOf(long time) {
        return (int) Math.floorMod(Math.floorDiv(time, HOUR_MILLIS), (long) HOURS);
    }

    /** Returns whether a call at this time would be the first of its hour. */
    public boolean isNewHour(long time) {
        return !byAge.isEmpty() && byAge.getLast().hour != hourOf(time);
    }

    /** Returns the position of a past call, which is another each time that one has been added. */
    public long somewhere() {
        return along.get((int) Math.floorMod((count * 0x9E3779B97F4A7C15L) >> 20, (long) along.size())).position;
    }

    /** Returns the demand from one position to another, which on a ring may go round its end, in a number of stretches. */
    List<Cell> between(long low, long high, int stretches, Road road, long time) {
        Track track = road.track();
        double[] weights = new double[HOURS];
        double total = 0;
        for (int hour = 0; hour < HOURS; hour++) {
            weights[hour] = BY_HOURS_AHEAD[Math.floorMod(hour - hourOf(time), HOURS)];
            total += weights[hour] * byHour[hour];
        }
        long from = track.ringLength() > 0 ? track.wrap(low) : Math.max(low, along.get(0).position);
        long length = track.ringLength() > 0 ? high - low : Math.min(high, along.get(size() - 1).position) - from;
        int first = -Collections.binarySearch(along, new Sample(-1, from, 0, List.of(), 0, 0), ALONG) - 1;
        Stretches sums = new Stretches(from, length / stretches + 1, road, total);
        for (int i = first; i < (track.ringLength() > 0 ? first + size() : size()); i++) {
            Sample sample = along.get(i < size() ? i : i - size());
            long offset = track.wrap(sample.position - from);
            if (offset > length) {
                break;
            }
            sums.add(offset, sample, weights[sample.hour]);
        }
        return sums.finish();
    }

    /** Sums up samples that come in their order along the road. */
    private static final class Stretches {
        private static final class Sum {
            final Sample like;
            double weight;
            double moment;

            Sum(Sample like) {
                this.like = like;
            }
        }

        private final long origin;
        private final long width;
        private final Road road;
        private final double total;
        private final List<Cell> cells = new ArrayList<>();
        private final List<Sum> open = new ArrayList<>();
        private long end;

        Stretches(long origin, long width, Road road, double total) {
            this.origin = origin;
            this.width = width;
            this.road = road;
            this.total = total;
        }

        void add(long offset, Sample sample, double weight) {
            if (offset >= end) {
                finish();
                end = (offset / width + 1) * width;
            }
            Sum sum = sumFor(sample);
            sum.weight += weight;
            sum.moment += weight * (double) offset;
        }

        private Sum sumFor(Sample sample) {
            for (int i = 0; i < open.size(); i++) {
                Sample like = open.get(i).like;
                if (like.direction == sample.direction && like.needs.equals(sample.needs)) {
                    return open.get(i);
                }
            }
            open.add(new Sum(sample));
            return open.get(open.size() - 1);
        }

        List<Cell> finish() {
            for (Sum sum : open) {
                cells.add(new Cell(
                        road.place(origin + Math.round(sum.moment / sum.weight), sum.like.direction),
                        sum.like.needs,
                        sum.weight / total));
            }
            open.clear();
            return cells;
        }
    }

    public void clear() {
        byAge.clear();
        along.clear();
        Arrays.fill(byHour, 0);
        nameBytes = 0;
    }

    /** A sample keeps its place in the pages until it is forgotten, so a new one changes one page. */
    public void save(PageStore store, PageWriter header) {
        Sample[] slots = new Sample[size()];
        byAge.forEach(sample -> slots[(int) (sample.number % slots.length)] = sample);
        header.number(count);
        pages.save(store, header, slots.length, (slot, out) -> {
            Sample sample = slots[slot];
            out.number(sample.number);
            out.number(sample.position);
            out.number(sample.direction);
            out.texts(sample.needs);
            out.number(sample.hour);
            out.number(sample.day);
        });
    }

    public void load(PageStore store, PageReader header) {
        count = header.number();
        pages.load(
                store,
                header,
                (slot, in) -> along.add(
                        new Sample(in.number(), in.number(), in.integer(), in.texts(), in.integer(), in.number())));
        along.sort(Comparator.comparingLong(Sample::number));
        byAge.addAll(along);
        along.sort(ALONG);
        along.forEach(sample -> byHour[sample.hour]++);
        nameBytes =
                along.stream().mapToLong(sample -> HeapSizes.of(sample.needs)).sum();
    }

    public long heapBytes() {
        return (long) SAMPLE_BYTES * size() + nameBytes;
    }
}
