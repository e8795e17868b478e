package io.linematch.matcher.output;

import io.linematch.matcher.Direction;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a fleet's crew is doing. Times are epoch milliseconds.
 *
 * @param target where its order sends it
 */
public record CrewStatus(
        Activity activity,
        @Nullable Direction direction,
        List<String> skills,
        @Nullable String call,
        @Nullable Double target,
        @Nullable Long eta,
        long heardAt) {
    /** The kinds. */
    public enum Activity {
        FREE,
        GO,
        STAND_BY,
        AT_WORK,
        PAUSED,
        SILENT,
        STALLED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
