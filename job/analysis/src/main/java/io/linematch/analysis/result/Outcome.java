package io.linematch.analysis.result;

import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.output.Output;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Order;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one event did.
 *
 * @param clock when it happened; NaN if that is not known
 * @param time the same in epoch milliseconds, as its line believed it; null if it had none, or was not believed
 * @param step its line's step afterwards; 0 if that is not known
 * @param changes its own, after those of the requests that were due by its time
 * @param totals of the regions that it may have changed with no output; empty if it cannot have, or if they are not known
 * @param findings of its steps; empty too if they are not known
 * @param policy the policy in force in its line's first region afterwards, if that is known
 * @param fleet whether its line is under {@code soonest}
 * @param slots whether its line's positions are times
 * @param ignoredFields those of its fields that only another kind of line reads
 */
public record Outcome(
        LineEvent event,
        double clock,
        @Nullable Long time,
        long step,
        Kind kind,
        List<Assignment> changes,
        List<RegionTotals> totals,
        Set<Output.Finding> findings,
        List<Order> orders,
        @Nullable Policy policy,
        boolean fleet,
        boolean slots,
        List<String> ignoredFields) {
    /** What became of the event, as a receipt would say. */
    public enum Kind {
        APPLIED,
        RETRY,
        IGNORED,
        REJECTED
    }

    /** A region's cost and optimum. */
    public record RegionTotals(int region, double cost, double optimum) {}

    public Event.Type type() {
        return Translation.typeOf(event);
    }
}
