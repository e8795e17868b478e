package io.linematch.console.live;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.Order;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A line's latest steps and orders, in the order in which they came. Each has a place, which counts up from 0. */
public final class EventLog {
    /** Stands for the region of orders, which are numbered apart from the changes. */
    public static final int ORDERS = -1;

    /**
     * A whole step of one region, or one order.
     *
     * @param writtenAt when the job wrote it, in epoch milliseconds
     */
    public record Entry(
            long generation,
            int region,
            long firstSeq,
            long lastSeq,
            long writtenAt,
            List<Assignment> changes,
            @Nullable Order order) {
        int size() {
            return Math.max(1, changes.size());
        }
    }

    private final ArrayList<Entry> entries = new ArrayList<>(0);
    private final Map<Integer, Long> heads = new TreeMap<>();
    private long generation;
    private long start;
    private long size;

    /** Returns how many changes and orders that adds. */
    int add(Entry entry) {
        if (entry.generation > generation) {
            generation = entry.generation;
            heads.clear();
        }
        if (entry.generation == generation) {
            heads.put(entry.region, entry.lastSeq);
        }
        entries.add(entry);
        size += entry.size();
        return entry.size();
    }

    /** Returns how many changes and orders it holds. */
    long size() {
        return size;
    }

    /** Forgets the oldest entries, until it holds no more than this. */
    void trimTo(long most) {
        int dropped = 0;
        while (size > most) {
            size -= entries.get(dropped++).size();
        }
        entries.subList(0, dropped).clear();
        entries.trimToSize();
        start += dropped;
    }

    public long start() {
        return start;
    }

    public long end() {
        return start + entries.size();
    }

    public Entry get(long place) {
        return entries.get((int) (place - start));
    }

    public List<Entry> entries() {
        return Collections.unmodifiableList(entries);
    }

    /** Returns the latest life of the line that it has seen. */
    public long generation() {
        return generation;
    }

    /** Returns the last {@code seq} of each region in that life. */
    public Map<Integer, Long> heads() {
        return Collections.unmodifiableMap(heads);
    }
}
