package io.linematch.pipeline.state;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.spi.Storable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A write-back cache of keys' state, bounded in bytes. Changed pages reach the store on eviction and for each
 * checkpoint. The key in use is never evicted, so one line may be larger than the bound.
 *
 * <p>Once the cache is full, most small lines that are loaded are temporary: they leave as soon as another key is taken.
 * If each displaced the least recently used, lines that take turns would never hit, and would all live just long
 * enough to be costly garbage.
 *
 * @param <S> one key's state
 */
public final class StateCache<S extends Storable> {
    /** One key's state, and notes about it that may be lost. */
    public static final class Entry<S> {
        public final S state;
        public int partition = -1;
        long idleDeadline;
        long tickAt;
        long tickSentAt;
        private boolean changed;
        private long bytes;
        private int waiting;
        private double cost;
        private double optimum;

        private Entry(S state) {
            this.state = state;
        }
    }

    /** A larger line is too slow to load for it to be temporary. */
    private static final long LARGEST_TEMPORARY_BYTES = 1 << 20;
    /** One in this many stays all the same, so that the cache follows the traffic. Tuned on the small-cache benchmark. */
    private static final int STAY_EVERY = 16;

    private final PageStore store;
    private final KeyedBackend backend;
    private final BiFunction<String, PageStore, S> loader;
    private final BiFunction<String, RuntimeException, RuntimeException> failure;
    private final long capacity;
    private final SubtaskTotals totals;
    private final HeapBudget budget = new HeapBudget();
    /** Least recently used first. */
    private final Map<String, Entry<S>> entries = new LinkedHashMap<>(16, 0.75f, true);

    /** The entries that the store lacks, so that a checkpoint need not look at the rest. */
    private final Map<String, Entry<S>> changed = new LinkedHashMap<>();

    private @Nullable String temporary;
    private long loadsWhileFull;
    private long bytes;
    private long hits;
    private long misses;

    /** A fault in saving a key is thrown as {@code failure} makes it, which is told the key. */
    public StateCache(
            PageStore store,
            KeyedBackend backend,
            BiFunction<String, PageStore, S> loader,
            BiFunction<String, RuntimeException, RuntimeException> failure,
            long capacity,
            SubtaskTotals totals) {
        this.store = store;
        this.backend = backend;
        this.loader = loader;
        this.failure = failure;
        this.capacity = capacity;
        this.totals = totals;
    }

    /** Returns the current key's state, to be changed and then put back. */
    public Entry<S> take(String key) {
        if (temporary != null && !temporary.equals(key)) {
            evict(temporary);
            temporary = null;
            backend.switchTo(key);
        }
        Entry<S> entry = entries.get(key);
        if (entry != null) {
            hits++;
            return entry;
        }
        misses++;
        entry = new Entry<>(loader.apply(key, store));
        noteTotals(entry);
        entries.put(key, entry);
        if (bytes + entry.state.heapBytes() > capacity() && ++loadsWhileFull % STAY_EVERY != 0) {
            temporary = key;
        }
        return entry;
    }

    public void putBack(String key, Entry<S> entry) {
        totals.add(-entry.waiting, -entry.cost, -entry.optimum);
        noteTotals(entry);
        totals.add(entry.waiting, entry.cost, entry.optimum);
        bytes -= entry.bytes;
        if (!entry.state.isOpen()) {
            remove(key, entry.state);
            return;
        }
        if (!entry.changed) {
            entry.changed = true;
            changed.put(key, entry);
        }
        entry.bytes = entry.state.heapBytes() + 2L * key.length();
        bytes += entry.bytes;
        if (entry.bytes > LARGEST_TEMPORARY_BYTES) {
            temporary = null;
        }
        while (temporary == null && bytes > capacity() && entries.size() > 1) {
            evict(entries.keySet().iterator().next());
            backend.switchTo(key);
        }
        budget.hold(bytes);
    }

    private void remove(String key, S closed) {
        entries.remove(key);
        changed.remove(key);
        temporary = null;
        budget.hold(bytes);
        write(key, closed);
    }

    /** Returns the heap that one line may take if it pushes all the others out of this cache. */
    public long roomForOneLine() {
        return budget.room();
    }

    private long capacity() {
        return Math.min(capacity, budget.room());
    }

    public void close() {
        budget.hold(0);
    }

    /** Brings the store up to date, for a checkpoint. It changes the current key. */
    public void saveAll() {
        changed.forEach(this::save);
        changed.clear();
    }

    private void evict(String key) {
        Entry<S> entry = requireNonNull(entries.remove(key));
        if (entry.changed) {
            save(key, entry);
            changed.remove(key);
        }
        bytes -= entry.bytes;
    }

    private void save(String key, Entry<S> entry) {
        backend.switchTo(key);
        write(key, entry.state);
        entry.changed = false;
    }

    private void write(String key, S state) {
        try {
            state.save(store);
        } catch (RuntimeException e) {
            throw failure.apply(key, e);
        }
    }

    private void noteTotals(Entry<S> entry) {
        entry.waiting = entry.state.waiting();
        entry.cost = entry.state.lastCost();
        entry.optimum = entry.state.lastOptimum();
    }

    public long bytes() {
        return bytes;
    }

    public long hits() {
        return hits;
    }

    public long misses() {
        return misses;
    }
}
