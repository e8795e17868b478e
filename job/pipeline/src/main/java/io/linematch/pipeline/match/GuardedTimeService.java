package io.linematch.pipeline.match;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.apache.flink.util.clock.Clock;

/** Runs a guard before each callback. Flink deletes a timer from keyed state before the operator hears of it. */
record GuardedTimeService(ProcessingTimeService service, Runnable guard) implements ProcessingTimeService {
    @Override
    public Clock getClock() {
        return service.getClock();
    }

    @Override
    public ScheduledFuture<?> registerTimer(long timestamp, ProcessingTimeCallback callback) {
        return service.registerTimer(timestamp, guarded(callback));
    }

    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(ProcessingTimeCallback callback, long initialDelay, long period) {
        return service.scheduleAtFixedRate(guarded(callback), initialDelay, period);
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(ProcessingTimeCallback callback, long initialDelay, long period) {
        return service.scheduleWithFixedDelay(guarded(callback), initialDelay, period);
    }

    @Override
    public CompletableFuture<Void> quiesce() {
        return service.quiesce();
    }

    private ProcessingTimeCallback guarded(ProcessingTimeCallback callback) {
        return time -> {
            guard.run();
            callback.onProcessingTime(time);
        };
    }
}
