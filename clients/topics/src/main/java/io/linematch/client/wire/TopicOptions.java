package io.linematch.client.wire;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The job's topics. */
public final class TopicOptions implements Serializable {
    private static final long serialVersionUID = 1;

    /** The state topic of {@code linematch up} and of the files in {@code deploy/}. */
    public static final String USUAL_STATE = "linematch.state";

    /** Their orders topic. */
    public static final String USUAL_ORDERS = "linematch.orders";

    /** Their receipts topic. */
    public static final String USUAL_RECEIPTS = "linematch.receipts";

    @Option(names = "--arrivals-topic", paramLabel = "TOPIC", description = "Default: linematch.arrivals.")
    public String arrivals = "linematch.arrivals";

    @Option(names = "--assignments-topic", paramLabel = "TOPIC", description = "Default: linematch.assignments.")
    public String assignments = "linematch.assignments";

    @Option(names = "--rejected-topic", paramLabel = "TOPIC", description = "Default: linematch.rejected.")
    public String rejected = "linematch.rejected";

    @Option(
            names = "--orders-topic",
            paramLabel = "TOPIC",
            description = "A topic for fleets' orders. Default: none in the job's jar, else linematch.orders.")
    public @Nullable String orders;

    @Option(
            names = "--state-topic",
            paramLabel = "TOPIC",
            description =
                    "A compacted topic for who is where now. Default: none in the job's jar, else linematch.state.")
    public @Nullable String state;

    @Option(
            names = "--receipts-topic",
            paramLabel = "TOPIC",
            description =
                    "A topic for the answers to events that ask for one. Default: none in the job's jar, else linematch.receipts.")
    public @Nullable String receipts;

    /** Gives the optional topics that have no name their usual ones. */
    public void nameAll() {
        state = requireNonNullElse(state, USUAL_STATE);
        orders = requireNonNullElse(orders, USUAL_ORDERS);
        receipts = requireNonNullElse(receipts, USUAL_RECEIPTS);
    }

    /** Returns the topics that hold every event, which leaves out the state topic. */
    public List<String> all() {
        return Stream.of(arrivals, assignments, rejected, orders, receipts)
                .filter(Objects::nonNull)
                .toList();
    }
}
