package io.linematch.matcher;

import io.linematch.matcher.spi.Line;
import io.linematch.matcher.spi.Region;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Matches the requests of one line to its servers, in this process. Not safe for use by several threads. */
public final class LineMatcher {
    private final Settings defaults;
    private final Map<Integer, Region> regions = new HashMap<>();
    private Line line = new Line();

    /** Makes a matcher whose line has these settings, unless an {@code open} event says otherwise. */
    public LineMatcher(Settings defaults) {
        this.defaults = defaults;
    }

    /**
     * Applies one event and returns its net changes: none for a retry, or when nobody is affected.
     *
     * @throws RejectedEventException if the event cannot be used
     */
    public List<Change> apply(Event event) {
        List<Change> changes = new ArrayList<>(2);
        Consumer<Change> output = changes::add;
        line.apply(
                event,
                defaults,
                Limits.STANDARD,
                output,
                (index, command) -> regions.computeIfAbsent(index, Region::new).apply(command, output));
        if (!line.isOpen()) {
            line = new Line();
            regions.clear();
        }
        return changes;
    }

    /** Returns the total distance of the assigned requests. */
    public double cost() {
        return line.cost() + regions.values().stream().mapToDouble(Region::cost).sum();
    }

    /** Returns the least possible total distance for the same requests, pins and regions respected. */
    public double optimum() {
        return line.optimum()
                + regions.values().stream().mapToDouble(Region::optimum).sum();
    }
}
