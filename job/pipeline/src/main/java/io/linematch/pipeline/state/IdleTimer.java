package io.linematch.pipeline.state;

import io.linematch.matcher.spi.Line;
import java.io.IOException;
import java.util.Objects;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/** Says when a line has gone without events for too long: after the idle time, and at most an eighth of it later. */
public final class IdleTimer {
    private static final String STATE_NAME = "idle-deadline";
    private static final int GRAINS = 8;

    private final long idleMillis;
    private final ValueState<Long> deadline;
    /** When this subtask first saw the clock. A line is not idle merely because the job was down. */
    private long runningSince = -1;

    public IdleTimer(RuntimeContext context, long idleMillis) {
        this.idleMillis = idleMillis;
        deadline = context.getState(new ValueStateDescriptor<>(STATE_NAME, Types.LONG));
    }

    public void afterEvent(StateCache.Entry<Line> entry, TimerService timers) {
        if (!entry.state.isOpen()) {
            move(timers, null);
        } else if (idleMillis > 0 && entry.idleDeadline != deadlineAfter(now(timers))) {
            entry.idleDeadline = deadlineAfter(now(timers));
            move(timers, entry.idleDeadline);
        }
    }

    /** Handles the current key's timer, and returns whether the line should close. */
    public boolean isDue(long timestamp, TimerService timers) throws IOException {
        if (!Objects.equals(deadline.value(), timestamp)) {
            // An event from the backlog has just moved it.
            return false;
        }
        boolean tooSoon = now(timers) < runningSince + idleMillis;
        move(timers, tooSoon ? deadlineAfter(runningSince) : null);
        return idleMillis > 0 && !tooSoon;
    }

    private long now(TimerService timers) {
        long now = timers.currentProcessingTime();
        if (runningSince < 0) {
            runningSince = now;
        }
        return now;
    }

    /** Rounds up, so that a busy line moves its timer only now and then. */
    private long deadlineAfter(long time) {
        long grain = Math.max(1, idleMillis / GRAINS);
        return ((time + idleMillis) / grain + 1) * grain;
    }

    private void move(TimerService timers, @Nullable Long to) {
        try {
            replace(timers, to);
        } catch (IOException e) {
            throw new FlinkRuntimeException("the state backend failed on '" + STATE_NAME + "'", e);
        }
    }

    private void replace(TimerService timers, @Nullable Long to) throws IOException {
        Long from = deadline.value();
        if (Objects.equals(from, to)) {
            return;
        }

        if (from != null) {
            timers.deleteProcessingTimeTimer(from);
        }
        if (to == null) {
            deadline.clear();
        } else {
            timers.registerProcessingTimeTimer(to);
            deadline.update(to);
        }
    }
}
