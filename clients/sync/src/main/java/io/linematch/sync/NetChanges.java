package io.linematch.sync;

import io.linematch.schemas.Assignment;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What some steps do to the rows of one line, taken together. A line's regions travel on different partitions, so
 * their steps may overtake each other: a row goes only by a change of its own region, and never back to an earlier step.
 */
final class NetChanges {
    /** A request in a region. */
    record Key(String request, int region) {}

    /** The last change of a request that stays. */
    record Row(Assignment change, long generation) {}

    final Map<String, Row> rows = new LinkedHashMap<>();
    final Set<Key> released = new LinkedHashSet<>();
    final Set<Integer> closedRegions = new HashSet<>(0);

    /** The rows of earlier lives than this go. */
    long generation;

    /** The servers that requests had before these steps, and have left. */
    private final Map<Key, String> left = new LinkedHashMap<>();

    void add(Step step) {
        if (step.life() < step.latest()) {
            return;
        }
        // A step of several changes has already made its life the latest by the time that it is whole.
        if (step.life() > generation
                && (step.life() > step.latest() || step.changes().get(0).getSeq() == 1)) {
            generation = step.life();
            rows.values().removeIf(row -> row.generation < step.life());
        }
        for (Assignment change : step.changes()) {
            switch (change.getType()) {
                case assigned, reassigned, waiting -> place(change, step.life());
                case released -> {
                    Row row = rows.get(change.getRequest());
                    boolean here = row != null && row.change.getRegion() == change.getRegion();
                    released.add(new Key(change.getRequest(), change.getRegion()));
                    rows.remove(change.getRequest(), here ? row : null);
                }
                case closed -> {
                    closedRegions.add(change.getRegion());
                    rows.values().removeIf(row -> row.change.getRegion() == change.getRegion());
                }
                case policy -> {}
            }
        }
    }

    private void place(Assignment change, long life) {
        Row earlier = rows.get(change.getRequest());
        if (earlier == null && change.getFrom() != null) {
            left.put(new Key(change.getRequest(), change.getRegion()), change.getFrom());
        }
        if (earlier == null || earlier.change.getStep() <= change.getStep()) {
            rows.put(change.getRequest(), new Row(change, life));
        }
    }

    /** Returns the requests whose server another takes. A database checks {@code UNIQUE} row by row, so they let go first. */
    List<Key> makingWay() {
        if (left.isEmpty()) {
            return List.of();
        }
        Set<@Nullable String> taken = new HashSet<>();
        rows.values().forEach(row -> taken.add(row.change.getServer()));
        return left.entrySet().stream()
                .filter(entry -> taken.contains(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }
}
