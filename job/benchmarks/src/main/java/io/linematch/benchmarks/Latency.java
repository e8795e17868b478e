package io.linematch.benchmarks;

import io.linematch.matcher.Policy;
import io.linematch.pipeline.JobOptions;
import io.linematch.pipeline.LinematchJob;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.core.execution.JobClient;

/**
 * From a request's producer to its assignment's consumer, on 1,000 lines of 1,000 servers under {@code bounded}, exactly
 * once. The producer and the consumer take their share of the cores, also when full load is found.
 */
final class Latency {
    private static final int LINES = 1000;
    private static final int SERVERS = 1000;

    /** The servers, and one request for each line, which makes it build its indexes. */
    private static final int OPENING = LINES * (SERVERS + 1);

    private static final int SECONDS_AT_A_RATE = 20;

    /** The compiler shares the cores too, so full load keeps rising for this many runs. */
    private static final int WARM_UP_RUNS = 3;

    private static final int FULL_LOAD_RUNS = 5;

    private enum Reader {
        COMMITTED("`bounded`, committed"),
        UNCOMMITTED("`bounded`, uncommitted"),
        PASS_THROUGH("Pass-through, uncommitted");

        final String label;

        Reader(String label) {
            this.label = label;
        }
    }

    private record Run(double requestsPerSecond, Histogram micros) {}

    private final Rig rig;
    private final List<LineEvent> arrivals = Rig.interleaved(LINES, SERVERS).toList();
    private int runs;

    private Latency(Rig rig) {
        this.rig = rig;
    }

    static void print() throws Exception {
        try (Rig rig = new Rig()) {
            Latency latency = new Latency(rig);
            double full = latency.fullLoad();
            // Light traffic takes other paths, which the compiler would otherwise be busy with.
            latency.run(Reader.UNCOMMITTED, full / 10);
            latency.run(Reader.PASS_THROUGH, full / 10);
            Markdown.header(
                    "Share of full load (" + Markdown.cell(full) + " requests a second)",
                    "Job and reader",
                    "p50, ms",
                    "p99, ms");
            for (int divisor : new int[] {10, 2}) {
                for (Reader reader : Reader.values()) {
                    Histogram micros = latency.run(reader, full / divisor).micros;
                    Markdown.row(
                            "1/" + divisor,
                            reader.label,
                            (double) micros.getValueAtPercentile(50) / 1e3,
                            (double) micros.getValueAtPercentile(99) / 1e3);
                }
            }
        }
    }

    /** Returns the median of the runs that follow the warm-up. */
    private double fullLoad() throws Exception {
        for (int round = 0; round < WARM_UP_RUNS; round++) {
            run(Reader.COMMITTED, Double.POSITIVE_INFINITY);
        }
        double[] rates = new double[FULL_LOAD_RUNS];
        for (int round = 0; round < rates.length; round++) {
            rates[round] = run(Reader.COMMITTED, Double.POSITIVE_INFINITY).requestsPerSecond;
        }
        Arrays.sort(rates);
        return rates[rates.length / 2];
    }

    private Run run(Reader reader, double rate) throws Exception {
        String topic = "arrivals" + runs++;
        JobOptions job = rig.job(topic, Policy.BOUNDED);
        job.cacheSize = MemorySize.ofMebiBytes(1024);
        boolean copies = reader == Reader.PASS_THROUGH;
        JobClient running =
                rig.start(job, rig.configuration(job, 2), copies ? PassThrough::build : LinematchJob::build);
        rig.send(topic, arrivals.subList(copies ? OPENING - LINES : 0, OPENING).stream());
        AtomicLong opened = new AtomicLong();
        rig.readBytesUntil(job, true, value -> opened.incrementAndGet() == LINES);

        int requests = (int) Math.min(arrivals.size() - OPENING, rate * SECONDS_AT_A_RATE);
        AtomicLongArray sentAt = new AtomicLongArray(requests);
        Histogram micros = new Histogram(3);
        ToIntFunction<byte[]> answered = copies ? requestCopied() : requestAssigned();
        CompletableFuture<Void> reading =
                CompletableFuture.runAsync(() -> rig.readBytesUntil(job, reader == Reader.COMMITTED, value -> {
                    int request = answered.applyAsInt(value);
                    if (request >= 0) {
                        micros.recordValue((System.nanoTime() - sentAt.get(request)) / 1000);
                    }
                    return micros.getTotalCount() == requests;
                }));
        // The last job's lines are garbage by now, and the consumer needs a moment to connect.
        ManagementFactory.getMemoryMXBean().gc();
        Thread.sleep(1000);
        long start = System.nanoTime();
        rig.send(topic, IntStream.range(0, requests).mapToObj(request -> {
            LockSupport.parkNanos((long) ((request / rate - Markdown.secondsSince(start)) * 1e9));
            sentAt.set(request, System.nanoTime());
            return arrivals.get(OPENING + request);
        }));
        reading.get();
        double seconds = Markdown.secondsSince(start);
        running.cancel().get();
        return new Run(requests / seconds, micros);
    }

    private static ToIntFunction<byte[]> requestAssigned() {
        Codec<Assignment> codec = Codec.assignments();
        return value -> {
            Assignment event = codec.decode(value);
            return event.getType() == AssignmentType.assigned ? number(event.getLine(), event.getRequest()) : -1;
        };
    }

    private static ToIntFunction<byte[]> requestCopied() {
        Codec<LineEvent> codec = Codec.lineEvents();
        return value -> {
            LineEvent event = codec.decode(value);
            return number(event.getLine(), event.getId());
        };
    }

    /** Returns a request's place among those that are timed; it is below 0 for each line's first. */
    private static int number(String line, String request) {
        return (Integer.parseInt(request.substring("r".length())) - 1) * LINES
                + Integer.parseInt(line.substring("line".length()));
    }
}
