package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Policy;
import io.linematch.pipeline.JobOptions;
import io.linematch.pipeline.LinematchJob;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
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

    private static final int SECONDS_AT_A_RATE = 15;

    /** The compiler shares the cores too, so full load keeps rising for this many runs. */
    private static final int WARM_UP_RUNS = 3;

    private static final int FULL_LOAD_RUNS = 5;

    /** One collection or one hiccup of the machine decides a run's 99th percentile, so a figure is the median of these. */
    private static final int ROUNDS = 3;

    private enum Reader {
        COMMITTED("`bounded`, committed"),
        UNCOMMITTED("`bounded`, uncommitted"),
        PASS_THROUGH("Pass-through, uncommitted");

        final String label;

        Reader(String label) {
            this.label = label;
        }
    }

    private record Run(double requestsPerSecond, double busyCores, Histogram micros) {
        double millisAt(double percentile) {
            return (double) micros.getValueAtPercentile(percentile) / 1e3;
        }
    }

    /** A reader at full load divided by the divisor. */
    private record Case(int divisor, Reader reader) {}

    private final Rig rig;
    private final List<LineEvent> arrivals = Rig.interleaved(LINES, SERVERS).toList();
    private int runs;

    private Latency(Rig rig) {
        this.rig = rig;
    }

    /** Measures at full load divided by each divisor. */
    static void print(List<Integer> divisors) throws Exception {
        try (Rig rig = new Rig()) {
            Latency latency = new Latency(rig);
            double full = latency.fullLoad();
            Map<Case, List<Run>> results = latency.belowFullLoad(full, divisors);
            Markdown.header(
                    "Share of full load (" + Markdown.cell(full) + " requests a second)",
                    "Job and reader",
                    "p50, ms",
                    "p99, ms",
                    "p99 in each run",
                    "Cores busy");
            for (int divisor : divisors) {
                for (Reader reader : Reader.values()) {
                    List<Run> runs = requireNonNull(results.get(new Case(divisor, reader)));
                    Markdown.row(
                            "1/" + divisor,
                            reader.label,
                            median(runs.stream().mapToDouble(run -> run.millisAt(50))),
                            median(runs.stream().mapToDouble(run -> run.millisAt(99))),
                            runs.stream()
                                    .map(run -> Markdown.cell(run.millisAt(99)))
                                    .collect(Collectors.joining("; ")),
                            median(runs.stream().mapToDouble(Run::busyCores)));
                }
            }
        }
    }

    /**
     * Light traffic takes other paths than full load, and the compiler is busy with those for a minute or two. So the
     * committed reader, which waits for checkpoints anyway, goes first. The others take turns, to meet the same noise.
     */
    private Map<Case, List<Run>> belowFullLoad(double full, List<Integer> divisors) throws Exception {
        Map<Case, List<Run>> results = new HashMap<>();
        for (int divisor : divisors) {
            run(Reader.PASS_THROUGH, full / divisor);
            results.put(new Case(divisor, Reader.COMMITTED), List.of(run(Reader.COMMITTED, full / divisor)));
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (int divisor : divisors) {
                for (Reader reader : List.of(Reader.UNCOMMITTED, Reader.PASS_THROUGH)) {
                    results.computeIfAbsent(new Case(divisor, reader), unused -> new ArrayList<>())
                            .add(run(reader, full / divisor));
                }
            }
        }
        return results;
    }

    private static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length / 2];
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
        return median(DoubleStream.of(rates));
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
        double busyBefore = processorSeconds();
        long start = System.nanoTime();
        rig.send(topic, IntStream.range(0, requests).mapToObj(request -> {
            LockSupport.parkNanos((long) ((request / rate - Markdown.secondsSince(start)) * 1e9));
            sentAt.set(request, System.nanoTime());
            return copyOf(arrivals.get(OPENING + request));
        }));
        reading.get();
        double seconds = Markdown.secondsSince(start);
        double busy = processorSeconds() - busyBefore;
        running.cancel().get();
        return new Run(requests / seconds, busy / seconds, micros);
    }

    /** Counts the whole process: the job, the broker and both clients. */
    private static double processorSeconds() {
        return (double) ProcessHandle.current()
                        .info()
                        .totalCpuDuration()
                        .orElseThrow()
                        .toMillis()
                / 1e3;
    }

    /** Sending stamps an event. Stamps on the long-lived ones would make every young collection four times as long. */
    private static LineEvent copyOf(LineEvent request) {
        LineEvent copy = new LineEvent();
        copy.setType(request.getType());
        copy.setLine(request.getLine());
        copy.setId(request.getId());
        copy.setPosition(request.getPosition());
        return copy;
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
