package io.linematch.pipeline.state;

import java.util.Set;

/** What only an operator can do with Flink's keyed state. */
public interface KeyedBackend {
    void switchTo(String key);

    /** Returns every key that has state. */
    Set<String> allKeys();

    /**
     * Call it before writing keyed state or moving a timer. It returns once the last checkpoint has its snapshot, which
     * must not see what has changed since its barrier.
     */
    void beforeWrite();

    /** Makes a write under the current key: at once if {@link #beforeWrite} would not wait, and otherwise later, in order. */
    void writeWithoutWaiting(Runnable write);
}
