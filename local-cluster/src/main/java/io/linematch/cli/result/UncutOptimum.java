package io.linematch.cli.result;

import io.linematch.matcher.Change;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.pipeline.wire.Translation;
import io.linematch.schemas.Arrival;
import io.linematch.schemas.ArrivalType;
import io.linematch.schemas.Assignment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** For the lines that are cut into regions: what they cost, beside the optimum that they would have in one piece. */
public final class UncutOptimum implements Outcomes {
    /** One cut line, and its uncut uncutLine. The uncutLine is greedy because only its optimum is wanted. */
    static final class UncutLine {
        final String line;
        private final LineMatcher matcher;
        private final LineView totals;
        double optimum;
        /** How many more requests the uncutLine serves. */
        long servedMore;

        boolean pinned;

        private UncutLine(String line, Settings settings) {
            this.line = line;
            matcher = new LineMatcher(settings.withPolicy(Policy.GREEDY).withRegions(List.of()));
            totals = new LineView(line);
        }

        double cost() {
            return totals.cost();
        }
    }

    private final Settings defaults;
    private final Map<String, Optional<UncutLine>> open = new HashMap<>();
    final List<UncutLine> uncutLines = new ArrayList<>();

    public UncutOptimum(Settings defaults) {
        this.defaults = defaults;
    }

    @Override
    public void accepted(Arrival arrival, List<Assignment> changes) {
        UncutLine uncutLine = open.computeIfAbsent(arrival.getLine(), line -> uncutLineFor(arrival))
                .orElse(null);
        if (arrival.getType() == ArrivalType.close) {
            open.remove(arrival.getLine());
        } else if (uncutLine != null) {
            follow(uncutLine, arrival, changes);
        }
    }

    private static void follow(UncutLine uncutLine, Arrival arrival, List<Assignment> changes) {
        for (Assignment change : changes) {
            uncutLine.totals.setTotals(change);
            uncutLine.servedMore -= gain(change.getFrom(), change.getServer());
        }
        // A pin holds a request on a server that the uncutLine may not have given it.
        uncutLine.pinned |= arrival.getType() == ArrivalType.pin;
        if (arrival.getType() != ArrivalType.pin && arrival.getType() != ArrivalType.open) {
            for (Change change : uncutLine.matcher.apply(Translation.toEvent(arrival))) {
                uncutLine.servedMore += gain(change.from(), change.server());
            }
            uncutLine.optimum = uncutLine.matcher.optimum();
        }
    }

    private static int gain(@Nullable String from, @Nullable String to) {
        return (to == null ? 0 : 1) - (from == null ? 0 : 1);
    }

    private Optional<UncutLine> uncutLineFor(Arrival first) {
        Settings own = Translation.toEvent(first).settings();
        List<Double> cuts = own.regions() != null ? own.regions() : defaults.regions();
        if (cuts == null || cuts.isEmpty()) {
            return Optional.empty();
        }
        uncutLines.add(new UncutLine(
                first.getLine(), own.resolution() != null ? defaults.withResolution(own.resolution()) : defaults));
        return Optional.of(uncutLines.get(uncutLines.size() - 1));
    }
}
