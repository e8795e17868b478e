package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.store.HeapSizes;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of skills and needs that are in use on a line, each with a bit of its own. Which bit decides nothing. */
final class Skills {
    static final int MOST = Long.SIZE;

    private final Object2IntMap<String> bits = new Object2IntOpenHashMap<>();
    private final int[] uses = new int[MOST];
    private long bytes;

    /** Returns the heap of all the uses' names. */
    long heapBytes() {
        return bytes;
    }

    /** Counts one more use of some names, and returns their bits. There must be room for them. */
    long add(List<String> names) {
        bytes += HeapSizes.of(names);
        long set = 0;
        for (String name : names) {
            int bit = bits.computeIfAbsent(
                    name,
                    unused -> IntStream.range(0, MOST)
                            .filter(each -> uses[each] == 0)
                            .findFirst()
                            .orElseThrow());
            uses[bit]++;
            set |= 1L << bit;
        }
        return set;
    }

    void remove(List<String> names) {
        bytes -= HeapSizes.of(names);
        for (String name : names) {
            if (--uses[bits.getInt(name)] == 0) {
                bits.removeInt(name);
            }
        }
    }

    /** Returns how many names would be in use if some took the place of others. */
    long countWith(List<String> added, List<String> removed) {
        return bits.size()
                + added.stream().filter(name -> !bits.containsKey(name)).count()
                - removed.stream()
                        .filter(name -> uses[bits.getInt(name)] == 1 && !added.contains(name))
                        .count();
    }

    /** Returns some names' bits, or null if one is not in use. */
    @Nullable
    Long bitsOf(List<String> names) {
        long set = 0;
        for (String name : names) {
            if (!bits.containsKey(name)) {
                return null;
            }
            set |= 1L << bits.getInt(name);
        }
        return set;
    }
}
