package io.linematch.benchmarks;

import io.linematch.matcher.Policy;
import io.linematch.pipeline.JobOptions;
import io.linematch.pipeline.LinematchJob;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The job from Kafka to Kafka on 1,000 lines of 1,000 servers, in input events a second. */
final class Throughput {
    private static final int LINES = 1000;
    private static final int SERVERS = 1000;
    private static final int ROUNDS = 3;
    private static final MemorySize CACHE = MemorySize.ofMebiBytes(1024);

    private Throughput() {}

    static void print() throws Exception {
        try (Rig rig = new Rig()) {
            long events = rig.send("all", Rig.interleaved(LINES, SERVERS));
            rig.send(Rig.ASKING, Rig.interleaved(LINES, SERVERS), true);
            rig.send("few", Rig.interleaved(2, 10));
            Markdown.header("Job", "Parallelism", "Input events a second", "Share of pass-through");
            for (int parallelism = 1; parallelism <= 2; parallelism++) {
                double plain = (double) events / seconds(rig, "all", Policy.GREEDY, parallelism, PassThrough::build);
                Markdown.row("pass-through", parallelism, plain, "");
                for (Policy policy : List.of(Policy.RECOURSE, Policy.BOUNDED)) {
                    double rate = (double) events / seconds(rig, "all", policy, parallelism, LinematchJob::build);
                    Markdown.row("`" + policy.label() + "`", parallelism, rate, Math.round(100 * rate / plain) + "%");
                }
                double rate =
                        (double) events / seconds(rig, Rig.ASKING, Policy.BOUNDED, parallelism, LinematchJob::build);
                Markdown.row(
                        "`bounded`, with a receipt for every event",
                        parallelism,
                        rate,
                        Math.round(100 * rate / plain) + "%");
            }
        }
    }

    /** Returns the median time for the input, less the time to start and stop. */
    private static double seconds(
            Rig rig,
            String input,
            Policy policy,
            int parallelism,
            BiConsumer<StreamExecutionEnvironment, JobOptions> wiring)
            throws Exception {
        double[] seconds = new double[ROUNDS + 1];
        for (int round = 0; round <= ROUNDS; round++) {
            JobOptions job = rig.job(round < ROUNDS ? input : "few", policy);
            job.cacheSize = CACHE;
            ManagementFactory.getMemoryMXBean().gc();
            seconds[round] = rig.runToEnd(job, rig.configuration(job, parallelism), wiring);
        }
        Arrays.sort(seconds, 0, ROUNDS);
        return seconds[ROUNDS / 2] - seconds[ROUNDS];
    }
}
