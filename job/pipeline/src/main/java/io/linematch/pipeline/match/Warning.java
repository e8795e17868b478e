package io.linematch.pipeline.match;

import io.linematch.events.Printable;
import java.util.concurrent.TimeUnit;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.ThreadSafeSimpleCounter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Something amiss with a line that may happen on every record: always counted, and logged at most once a minute. */
final class Warning {
    private static final Logger LOG = LoggerFactory.getLogger(Warning.class);
    private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Counter counter;
    private final String pattern;
    private long loggedAt = System.nanoTime() - QUIET_NANOS;

    Warning(MetricGroup group, String metric, String pattern) {
        counter = group.counter(metric, new ThreadSafeSimpleCounter());
        this.pattern = pattern;
    }

    void raise(String line) {
        raise(line, "");
    }

    /** The pattern's second place, if it has one, is for a name on the line. */
    void raise(String line, String name) {
        counter.inc();
        if (System.nanoTime() - loggedAt >= QUIET_NANOS) {
            loggedAt = System.nanoTime();
            LOG.warn(pattern, Printable.of(line), Printable.of(name));
        }
    }

    long count() {
        return counter.getCount();
    }
}
