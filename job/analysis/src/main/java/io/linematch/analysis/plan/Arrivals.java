package io.linematch.analysis.plan;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One line's requests, as they come and go. */
final class Arrivals {
    final DoubleArrayList positions = new DoubleArrayList();

    /** Each arrival's number, and for each departure -1 less that. */
    final IntArrayList changes = new IntArrayList();

    private final Object2IntMap<String> present = new Object2IntOpenHashMap<>();

    private final Queue<Map.Entry<Long, String>> expiries = new PriorityQueue<>(Map.Entry.comparingByKey());

    void expire(long time) {
        while (!expiries.isEmpty() && expiries.element().getKey() <= time) {
            leave(expiries.remove().getValue());
        }
    }

    void arrive(String id, double position, @Nullable Long releaseAt) {
        if (!present.containsKey(id)) {
            if (releaseAt != null) {
                expiries.add(Map.entry(releaseAt, id));
            }
            present.put(id, positions.size());
            changes.add(positions.size());
            positions.add(position);
        }
    }

    void leave(String id) {
        if (present.containsKey(id)) {
            changes.add(-1 - present.removeInt(id));
        }
    }
}
