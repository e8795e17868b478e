package io.linematch.benchmarks;

import io.linematch.matcher.Policy;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineEvent;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.core.execution.JobClient;

/**
 * From a request's producer to its assignment's consumer, on 1,000 lines of 1,000 servers under {@code bounded}. Full
 * load is found for each kind of delivery by itself, with the producer and the consumer taking their share of the cores.
 */
final class Latency {
    private static final int LINES = 1000;
    private static final int SERVERS = 1000;
    /** The servers, and one request for each line, which makes it build its indexes. */
    private static final int OPENING = LINES * (SERVERS + 1);

    private record Run(double requestsPerSecond, Histogram millis) {}

    private Latency() {}

    static void print() throws Exception {
        List<LineEvent> arrivals = Rig.interleaved(LINES, SERVERS).toList();
        Markdown.header("Delivery", "Full load, requests a second", "At half of it: p50, ms", "p99, ms");
        try (Rig rig = new Rig()) {
            run(rig, "warm-up", arrivals, false, Double.POSITIVE_INFINITY);
            for (boolean atLeastOnce : List.of(true, false)) {
                Run full = run(rig, "full-" + atLeastOnce, arrivals, atLeastOnce, Double.POSITIVE_INFINITY);
                Run half = run(rig, "half-" + atLeastOnce, arrivals, atLeastOnce, full.requestsPerSecond / 2);
                Markdown.row(
                        atLeastOnce ? "at least once" : "exactly once",
                        full.requestsPerSecond,
                        half.millis.getValueAtPercentile(50),
                        half.millis.getValueAtPercentile(99));
            }
        }
    }

    private static Run run(Rig rig, String topic, List<LineEvent> arrivals, boolean atLeastOnce, double rate)
            throws Exception {
        JobOptions job = rig.job(topic, Policy.BOUNDED);
        job.atLeastOnce = atLeastOnce;
        job.cacheSize = MemorySize.ofMebiBytes(1024);
        JobClient running = rig.start(job, rig.configuration(job, 2));
        rig.send(topic, arrivals.stream().limit(OPENING));
        AtomicLong opened = new AtomicLong();
        rig.readUntil(job, event -> opened.incrementAndGet() == LINES);

        int requests = arrivals.size() - OPENING;
        Histogram millis = new Histogram(3);
        CompletableFuture<Void> reading = CompletableFuture.runAsync(() -> rig.readUntil(job, event -> {
            if (event.getType() == AssignmentType.assigned && event.getSeq() > 1) {
                millis.recordValue(System.currentTimeMillis() - event.getTime());
            }
            return millis.getTotalCount() == requests;
        }));
        long start = System.nanoTime();
        AtomicLong sent = new AtomicLong();
        rig.send(topic, arrivals.subList(OPENING, arrivals.size()).stream().peek(arrival -> {
            if (sent.incrementAndGet() % 100 == 0) {
                LockSupport.parkNanos((long) (((double) sent.get() / rate - Markdown.secondsSince(start)) * 1e9));
            }
        }));
        reading.get();
        double seconds = Markdown.secondsSince(start);
        running.cancel().get();
        return new Run(requests / seconds, millis);
    }
}
