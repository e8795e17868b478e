package io.linematch.analysis.result;

import io.linematch.events.FieldCheck;
import io.linematch.events.LineOptions;
import io.linematch.events.Translation;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Order;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Matches a job's input again beside its output, to learn what the output does not say: which events were retries, and
 * the totals after a step that moved nobody. A line is followed only while both give the same changes.
 */
public final class Replica {
    private final LocalLines lines;

    /** For each line that has gone its own way, the {@code dedupeId}s seen since. */
    private final Map<String, Set<String>> diverged = new HashMap<>();

    private final Set<String> withStaleTotals = new TreeSet<>();

    /** The lines that have had orders. */
    private final Set<String> fleets = new HashSet<>();

    public Replica(LineOptions options) {
        lines = new LocalLines(options.checkedSettings(), options.limits());
    }

    /** Returns the outcome of an event, given what the job made of it. */
    public Outcome follow(
            LineEvent event, double clock, List<Assignment> changes, List<Order> orders, boolean rejected) {
        String line = event.getLine();
        long generation = lines.generation(line);
        orders.forEach(order -> order.setGeneration(generation));
        if (!orders.isEmpty()) {
            fleets.add(line);
        }
        Outcome own = diverged.containsKey(line) ? null : lines.apply(event, clock, why -> {});
        List<Assignment> caused = changes.stream()
                .filter(change -> !"idle".equals(change.getReason()))
                .toList();
        Outcome outcome;
        if (own != null && own.changes().equals(caused) && (own.kind() == Outcome.Kind.REJECTED) == rejected) {
            outcome = new Outcome(
                    event,
                    own.clock(),
                    own.time(),
                    own.step(),
                    own.kind(),
                    changes,
                    own.totals(),
                    own.findings(),
                    orders,
                    own.policy(),
                    own.fleet() || fleets.contains(line),
                    own.slots(),
                    own.ignoredFields());
        } else {
            lines.forget(line);
            outcome = guess(event, clock, changes, orders, rejected);
        }
        if (changes.stream().anyMatch(change -> change.getType() == AssignmentType.closed)) {
            lines.forget(line);
            diverged.remove(line);
            fleets.remove(line);
        }
        return outcome;
    }

    /** Returns the lines whose last step may have changed their totals unseen. */
    public Set<String> withStaleTotals() {
        return withStaleTotals;
    }

    private Outcome guess(
            LineEvent event, double clock, List<Assignment> changes, List<Order> orders, boolean rejected) {
        Set<String> seen = diverged.computeIfAbsent(event.getLine(), line -> new HashSet<>());
        boolean repeat =
                !rejected && event.getDedupeId() != null && !seen.add(event.getDedupeId()) && changes.isEmpty();
        if (!changes.isEmpty()) {
            withStaleTotals.remove(event.getLine());
        } else if (!rejected && !repeat && LocalLines.mayBeSilent(Translation.typeOf(event))) {
            withStaleTotals.add(event.getLine());
        }
        return new Outcome(
                event,
                clock,
                event.getTime(),
                0,
                rejected ? Outcome.Kind.REJECTED : repeat ? Outcome.Kind.RETRY : Outcome.Kind.APPLIED,
                changes,
                List.of(),
                Set.of(),
                orders,
                null,
                fleets.contains(event.getLine()),
                FieldCheck.cameAsTime(event),
                List.of());
    }
}
