package io.linematch.schemas;

/** The Kafka headers that linematch writes or reads. */
public final class HeaderNames {
    /** On output: the input record that caused it, as {@code partition:offset}. */
    public static final String CAUSE = "linematch.cause";

    /** On assignments: a decimal number that is the same for one life of a line, and larger for each later one. */
    public static final String GENERATION = "linematch.generation";

    /** On a region's record in the state topic: {@code over_bound} while a limit keeps its cost above the bound. */
    public static final String NOTICE = "linematch.notice";

    /** On input: the schema's id, where a Confluent serializer puts that in a header and not before the value. */
    public static final String SCHEMA_ID = "__value_schema_id";

    /** On input: asks for a {@link Receipt}, which has this header as it came. */
    public static final String RECEIPT = "linematch.receipt";

    /** On input: a tick that the job has sent itself. Its value is JSON, whatever format the producers use. */
    public static final String OWN_TICK = "linematch.tick";

    /**
     * On a region's record in the state topic, once its policy has changed: the policy before, and then the step and
     * the cause if they are known, with spaces between.
     */
    public static final String HANDED_OVER = "linematch.handed-over";

    private HeaderNames() {}
}
