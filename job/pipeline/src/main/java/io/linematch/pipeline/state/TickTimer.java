package io.linematch.pipeline.state;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.spi.Line;
import io.linematch.pipeline.records.OwnTick;
import java.io.IOException;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * Says when a line whose clock is {@code received} needs a tick. A timer only ever makes the line look, so one that is
 * outdated does no harm, and none is deleted.
 */
public final class TickTimer {
    private static final String STATE_NAME = "tick-partition";

    /** No timer is further off than this, so that the outdated ones go. */
    private static final long FURTHEST_MILLIS = 3_600_000;

    /** A tick that has not come back is behind a backlog, and more would only lengthen that. */
    private static final long RESEND_MILLIS = 60_000;

    private final long everyMillis;
    private final ValueState<Integer> partition;

    /** An interval of 0 is no ticks. */
    public TickTimer(RuntimeContext context, long everyMillis) {
        this.everyMillis = everyMillis;
        partition = context.getState(new ValueStateDescriptor<>(STATE_NAME, Types.INT));
    }

    public boolean isOn() {
        return everyMillis > 0;
    }

    public void afterEvent(StateCache.Entry<Line> entry, boolean wasOwnTick, TimerService timers) {
        entry.tickSentAt = wasOwnTick ? 0 : entry.tickSentAt;
        try {
            if (isOn() && !entry.state.isOpen()) {
                partition.clear();
            } else if (isOn() && schedule(entry, timers)) {
                partition.update(entry.partition);
            }
        } catch (IOException e) {
            throw new FlinkRuntimeException("the state backend failed on '" + STATE_NAME + "'", e);
        }
    }

    /** Handles a timer of the current key, and returns the tick to send, if one is due. */
    public @Nullable OwnTick onTimer(String line, StateCache.Entry<Line> entry, TimerService timers)
            throws IOException {
        long now = timers.currentProcessingTime();
        schedule(entry, timers);
        if (wanted(entry.state) > now || now - entry.tickSentAt < RESEND_MILLIS) {
            return null;
        }
        entry.tickSentAt = now;
        return new OwnTick(line, requireNonNullElse(partition.value(), -1), now);
    }

    /** Returns whether it has set a timer. */
    private boolean schedule(StateCache.Entry<Line> entry, TimerService timers) {
        long wanted = wanted(entry.state);
        if (wanted == Long.MAX_VALUE) {
            return false;
        }
        long now = timers.currentProcessingTime();
        long earliest = Math.max(now + 1, Math.min(wanted, now + FURTHEST_MILLIS));
        long at = -Math.floorDiv(-earliest, everyMillis) * everyMillis;
        if (entry.tickAt > now && entry.tickAt <= at) {
            return false;
        }
        entry.tickAt = at;
        timers.registerProcessingTimeTimer(at);
        return true;
    }

    private static long wanted(Line line) {
        if (!line.isOpen() || !line.firstRegion().settings().kind().received()) {
            return Long.MAX_VALUE;
        }
        return line.followsTime() ? line.clock() : line.nextTick();
    }
}
