package io.linematch.matcher.output;

import io.linematch.matcher.Direction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a fleet knows of a call beside its placement. Times are epoch milliseconds.
 *
 * @param eta as the last order about it said, if that still holds
 */
public record CallStatus(
        @Nullable Direction direction,
        List<String> needs,
        long cameAt,
        @Nullable Long eta,
        boolean held) {}
