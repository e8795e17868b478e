package io.linematch.matcher.internal.strategy;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.store.Table;

/**
 * All that the rest of the matcher knows about a policy. {@code Policies} registers one for each name.
 *
 * @param <T> the policy's own stored table
 */
public interface PolicyDescriptor<T extends Table> {

    /** Returns an empty table for what the policy stores beside the servers and requests. */
    T newFacts();

    /** Builds the strategy from a region's facts, whether those are new or restored. */
    Strategy start(Strategy.Context context, T facts);

    /** Readies a matching that another policy has made. */
    default void takeOver(Matching matching) {}

    /** Returns whether the policy's facts hold for one ε only, so that a change of ε hands the line over. */
    default boolean isBuiltOnEpsilon() {
        return false;
    }
}
