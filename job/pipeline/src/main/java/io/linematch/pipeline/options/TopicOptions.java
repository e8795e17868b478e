package io.linematch.pipeline.options;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The job's topics. */
public final class TopicOptions implements Serializable {
    private static final long serialVersionUID = 1;

    /** The state topic of {@code linematch up} and of the files in {@code deploy/}. */
    public static final String USUAL_STATE = "linematch.state";

    /** Their orders topic. */
    public static final String USUAL_ORDERS = "linematch.orders";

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

    /** Returns the topics that hold every event, which leaves out the state topic. */
    public List<String> all() {
        return orders == null
                ? List.of(arrivals, assignments, rejected)
                : List.of(arrivals, assignments, rejected, orders);
    }
}
