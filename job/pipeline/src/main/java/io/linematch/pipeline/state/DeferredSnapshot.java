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
 * One checkpoint's snapshot of keyed state, taken after its barrier has passed. Flink's checkpoint thread waits until it
 * is {@linkplain #allow allowed}, takes it and uploads it. If the subtask has to write before that, it takes it itself.
 */
public final class DeferredSnapshot {
    private final Callable<RunnableFuture<SnapshotResult<KeyedStateHandle>>> backend;
    private final CountDownLatch allowed = new CountDownLatch(1);
    private @Nullable RunnableFuture<SnapshotResult<KeyedStateHandle>> upload;
    private @Nullable Exception failure;
    private volatile boolean pending = true;

    /** Takes the backend's own snapshot method, which returns the upload. */
    public DeferredSnapshot(Callable<RunnableFuture<SnapshotResult<KeyedStateHandle>>> backend) {
        this.backend = backend;
    }

    /** Returns what Flink is to run. It is cancelled with the checkpoint, or when the registry closes. */
    public RunnableFuture<SnapshotResult<KeyedStateHandle>> asFuture(CloseableRegistry task) throws IOException {
        return new AsyncSnapshotCallable<SnapshotResult<KeyedStateHandle>>() {
            @Override
            protected SnapshotResult<KeyedStateHandle> callInternal() throws Exception {
                allowed.await();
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

    /** Says that the backend now holds the state as of the barrier. */
    public void allow() {
        allowed.countDown();
    }

    /** Returns whether the snapshot has yet to be taken. It never waits. */
    public boolean isPending() {
        return pending;
    }

    /** Returns once the snapshot has been taken, has failed or has been abandoned. A failure fails the checkpoint. */
    public synchronized void take() {
        if (upload == null && failure == null) {
            try {
                upload = backend.call();
            } catch (Exception e) {
                failure = e;
            }
        }
        pending = false;
    }

    /** Frees what an unfinished upload holds. Once it returns, no snapshot is being taken or will be. */
    public synchronized void abandon() {
        if (failure == null) {
            failure = new CancellationException("the checkpoint ended before its keyed state was uploaded");
        }
        if (upload != null) {
            upload.cancel(true);
        }
        pending = false;
        allowed.countDown();
    }

    private synchronized RunnableFuture<SnapshotResult<KeyedStateHandle>> takeUpload() throws Exception {
        take();
        if (failure != null) {
            throw failure;
        }
        return requireNonNull(upload);
    }
}
