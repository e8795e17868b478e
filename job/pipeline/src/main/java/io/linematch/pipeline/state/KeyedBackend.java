package io.linematch.pipeline.state;

import java.util.Set;

/** What only an operator can do with Flink's keyed state. */
public interface KeyedBackend {
    void switchTo(String key);

    /** Returns every key that has state. */
    Set<String> allKeys();
}
