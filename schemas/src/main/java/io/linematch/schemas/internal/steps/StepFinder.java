package io.linematch.schemas.internal.steps;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the whole steps, the repeats and the gaps in a stream of assignments. It keeps no matching.
 *
 * @param <T> what its user keeps for each life of a region
 */
public final class StepFinder<T> {
    /** Stands for the generation of an event that has no such header. */
    public static final long UNKNOWN_GENERATION = -1;

    private static final int REMEMBERED_CLOSES = 100_000;

    /** One life of one region. */
    public static final class Life<T> {
        public final String line;
        public final int region;
        public final T kept;

        /** The events of a step that is not yet whole. */
        public final List<Assignment> pending = new ArrayList<>(0);

        public long generation;
        public long seq;
        public boolean closed;

        private Life(String line, int region, long generation, long seq, T kept) {
            this.line = line;
            this.region = region;
            this.generation = generation;
            this.seq = seq;
            this.kept = kept;
        }
    }

    private final Supplier<T> fresh;
    private final Map<String, Map<Integer, Life<T>>> lines = new HashMap<>();

    /** Recently closed regions, oldest first. They stay in {@link #lines}, to tell their repeats from gaps. */
    private final Set<Life<T>> closed = new LinkedHashSet<>();

    public StepFinder(Supplier<T> fresh) {
        this.fresh = fresh;
    }

    /** Returns the {@code seq} that is due in an event's region. A lower one is a repeat, and a higher one follows a gap. */
    public long due(Assignment event, long generation) {
        Life<T> life = lifeOf(event, generation);
        if (life == null) {
            return 1;
        }
        if (generation != UNKNOWN_GENERATION && generation < life.generation) {
            return Long.MAX_VALUE;
        }
        return life.closed && event.getSeq() > life.seq ? 1 : life.seq + 1;
    }

    /**
     * Takes an event that is no repeat, and returns the step that it completes, or nothing. After a gap it carries on
     * from this event, and drops the step that was cut short.
     */
    public List<Assignment> take(Assignment event, long generation) {
        Life<T> life = lifeOf(event, generation);
        if (life == null || life.closed) {
            life = start(event.getLine(), event.getRegion(), generation, 0);
        }
        if (event.getSeq() != life.seq + 1) {
            life.pending.clear();
        }
        life.seq = event.getSeq();
        life.pending.add(event);
        if (!event.getLast()) {
            return List.of();
        }
        List<Assignment> step = List.copyOf(life.pending);
        life.pending.clear();
        if (step.get(0).getType() == AssignmentType.closed) {
            close(start(life.line, life.region, life.generation, life.seq));
        }
        return step;
    }

    /** Returns the life that an event belongs to or comes before; null if it belongs to a later one. */
    private @Nullable Life<T> lifeOf(Assignment event, long generation) {
        Life<T> life = find(event.getLine(), event.getRegion());
        if (life == null || generation == UNKNOWN_GENERATION) {
            return life != null && life.closed && event.getSeq() == 1 ? null : life;
        }
        if (life.generation == UNKNOWN_GENERATION && !life.closed && (generation == 0 || event.getSeq() > 1)) {
            // The life began before its records had the header.
            life.generation = generation;
        }
        return generation > life.generation ? null : life;
    }

    /** Puts a life, known up to a {@code seq}, in the place of any other of its region. */
    public Life<T> start(String line, int region, long generation, long seq) {
        Life<T> life = new Life<>(line, region, generation, seq, fresh.get());
        closed.remove(lines.computeIfAbsent(line, unused -> new HashMap<>(2)).put(region, life));
        return life;
    }

    public void close(Life<T> life) {
        life.closed = true;
        closed.add(life);
        if (closed.size() > REMEMBERED_CLOSES) {
            Life<T> oldest = closed.iterator().next();
            closed.remove(oldest);
            lines.computeIfPresent(oldest.line, (line, regions) -> {
                regions.remove(oldest.region);
                return regions.isEmpty() ? null : regions;
            });
        }
    }

    public @Nullable Life<T> find(String line, int region) {
        return lines.getOrDefault(line, Map.of()).get(region);
    }

    public Collection<Life<T>> livesOf(String line) {
        return lines.getOrDefault(line, Map.of()).values();
    }

    /** Returns the latest generation of any of a line's regions, or 0. */
    public long latestGeneration(String line) {
        long latest = 0;
        for (Life<T> life : livesOf(line)) {
            latest = Math.max(latest, life.generation);
        }
        return latest;
    }

    /** Returns the closed lives, oldest first, and then the others. */
    public List<Life<T>> all() {
        return Stream.concat(
                        closed.stream(),
                        lines.values().stream()
                                .flatMap(regions -> regions.values().stream())
                                .filter(life -> !life.closed))
                .toList();
    }
}
