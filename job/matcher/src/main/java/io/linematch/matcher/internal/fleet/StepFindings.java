package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.output.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What the present step has found so far. Nothing of it is stored. */
final class StepFindings {
    /** Whether it needs a decision. */
    boolean changed;

    /** Whether the last decision knew of every call that is about to leave. It lasts for an event's steps. */
    boolean plannedWithoutLeavers;

    private final Orders orders;
    private final List<Consumer<Output>> news = new ArrayList<>();

    StepFindings(Orders orders) {
        this.orders = orders;
    }

    /** Has a decision made, after which this crew's order is looked at. */
    void touch(Crew crew, String reason) {
        orders.touch(crew, reason);
        changed = true;
    }

    void tell(Output.Finding finding, Crew crew) {
        tell(output -> output.found(finding, crew.id));
    }

    void tell(Consumer<Output> item) {
        news.add(item);
    }

    void sendTo(Output output) {
        if (!news.isEmpty()) {
            news.forEach(each -> each.accept(output));
            news.clear();
        }
    }
}
