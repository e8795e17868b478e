package io.linematch.analysis.result;

import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.LineKind;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineEvent;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** For the lines that are cut into regions: what they cost, beside the optimum that they would have in one piece. */
public final class UncutOptimum implements Outcomes {
    /** One cut line, matched again in one piece. That is greedy, because only its optimum is wanted. */
    static final class UncutLine {
        final String line;
        private final LineMatcher matcher;
        private final LineView totals;
        double optimum;
        /** How many more requests it serves in one piece. */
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

    private static final Set<Event.Type> LEFT_OUT = EnumSet.of(
            Event.Type.OPEN,
            Event.Type.CONFIGURE,
            Event.Type.PIN,
            Event.Type.UNPIN,
            Event.Type.TICK,
            Event.Type.DECLINE,
            Event.Type.ASSIGN,
            Event.Type.CLOSE);

    private final Settings defaults;
    private final Map<String, Optional<UncutLine>> open = new HashMap<>();
    final List<UncutLine> uncutLines = new ArrayList<>();

    public UncutOptimum(Settings defaults) {
        this.defaults = defaults.withOnChange(null);
    }

    @Override
    public void handled(Outcome outcome) {
        LineEvent event = outcome.event();
        boolean applied = outcome.kind() == Outcome.Kind.APPLIED;
        Optional<UncutLine> line = applied
                ? open.computeIfAbsent(event.getLine(), name -> uncutLineFor(event))
                : open.getOrDefault(event.getLine(), Optional.empty());
        line.ifPresent(uncut -> follow(uncut, outcome));
        if (applied && outcome.type() == Event.Type.CLOSE) {
            open.remove(event.getLine());
        }
    }

    private static void follow(UncutLine line, Outcome outcome) {
        for (Assignment change : outcome.changes()) {
            if (change.getType() != AssignmentType.closed) {
                line.totals.note(change);
            }
            line.servedMore -= gain(change.getFrom(), change.getServer());
            if (LineViews.isDue(change)) {
                apply(line, Event.release(change.getRequest()));
            }
        }
        outcome.totals().forEach(totals -> line.totals.setTotals(totals.region(), totals.cost(), totals.optimum()));
        if (outcome.kind() == Outcome.Kind.APPLIED) {
            // A pin holds a request on a server that it may not have in one piece.
            line.pinned |= outcome.type() == Event.Type.PIN || outcome.type() == Event.Type.ASSIGN;
            if (!LEFT_OUT.contains(outcome.type())) {
                apply(line, Translation.toEvent(outcome.event()).withTime(null).withDedupeId(null));
            }
        }
    }

    private static void apply(UncutLine line, Event event) {
        line.matcher.apply(event).forEach(change -> line.servedMore += gain(change.from(), change.server()));
        line.optimum = line.matcher.optimum();
    }

    private static int gain(@Nullable String from, @Nullable String to) {
        return (to == null ? 0 : 1) - (from == null ? 0 : 1);
    }

    private Optional<UncutLine> uncutLineFor(LineEvent first) {
        Settings own = Translation.toEvent(first).settings();
        List<Double> cuts = own.regions() != null ? own.regions() : defaults.regions();
        if (cuts == null
                || cuts.isEmpty()
                || own.policy() == Policy.SOONEST
                || LineKind.of(defaults).with(own).slots()) {
            return Optional.empty();
        }
        uncutLines.add(new UncutLine(
                first.getLine(), own.resolution() != null ? defaults.withResolution(own.resolution()) : defaults));
        return Optional.of(uncutLines.get(uncutLines.size() - 1));
    }
}
