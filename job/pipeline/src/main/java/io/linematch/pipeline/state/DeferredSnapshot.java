package io.linematch.pipeline.state;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RunnableFuture;
import org.apache.flink.core.fs.CloseableRegistry;
import org.apache.flink.runtime.state.AsyncSnapshotCallable;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.SnapshotResult;
import org.apache.flink.util.concurrent.FutureUtils;
import org.jspecify.annotations.Nullable;

/**
 * One checkpoint's snapshot of keyed state, taken after its barrier has passed. The subtask's thread {@linkplain #take takes} it, as
 * the backend demands, and Flink's checkpoint thread waits for that and uploads it.
 */
public final class DeferredSnapshot {
    private final Callable<RunnableFuture<SnapshotResult<KeyedStateHandle>>> backend;
    private final CountDownLatch settled = new CountDownLatch(1);
    private @Nullable RunnableFuture<SnapshotResult<KeyedStateHandle>> upload;
    private @Nullable Exception failure;

    /** Takes the backend's own snapshot method, which returns the upload. */
    public DeferredSnapshot(Callable<RunnableFuture<SnapshotResult<KeyedStateHandle>>> backend) {
        this.backend = backend;
    }

    /** Returns what Flink is to run. It is cancelled with the checkpoint, or when the registry closes. */
    public RunnableFuture<SnapshotResult<KeyedStateHandle>> asFuture(CloseableRegistry task) throws IOException {
        return new AsyncSnapshotCallable<SnapshotResult<KeyedStateHandle>>() {
            @Override
            protected SnapshotResult<KeyedStateHandle> callInternal() throws Exception {
                settled.await();
                RunnableFuture<SnapshotResult<KeyedStateHandle>> taken = takeUpload();
                snapshotCloseableRegistry.registerCloseable(() -> taken.cancel(true));
                return FutureUtils.runIfNotDoneAndGet(taken);
            }

            @Override
            protected void cleanupProvidedResources() {
                abandon();
            }
        }.toAsyncSnapshotFutureTask(task);
    }

    /** Call it on the subtask's thread, once the backend holds the state as of the barrier. A failure fails the checkpoint. */
    public synchronized void take() {
        if (upload == null && failure == null) {
            try {
                upload = backend.call();
            } catch (Exception e) {
                failure = e;
            }
        }
        settled.countDown();
    }

    /** Frees what an unfinished upload holds. Once it returns, no snapshot is being taken or will be. */
    public synchronized void abandon() {
        if (failure == null) {
            failure = new CancellationException("the checkpoint ended before its keyed state was uploaded");
        }
        if (upload != null) {
            upload.cancel(true);
        }
        settled.countDown();
    }

    private synchronized RunnableFuture<SnapshotResult<KeyedStateHandle>> takeUpload() throws Exception {
        if (failure != null) {
            throw failure;
        }
        return requireNonNull(upload);
    }
}
