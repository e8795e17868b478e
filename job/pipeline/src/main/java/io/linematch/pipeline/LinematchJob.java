package io.linematch.pipeline;

import io.linematch.client.wire.WireConfig;
import io.linematch.pipeline.match.StateTopic;
import io.linematch.pipeline.match.Topology;
import io.linematch.pipeline.read.ArrivalDecoder;
import io.linematch.pipeline.read.ArrivalSource;
import io.linematch.pipeline.write.AssignmentWriter;
import io.linematch.pipeline.write.OrderWriter;
import io.linematch.pipeline.write.ReceiptWriter;
import io.linematch.pipeline.write.RejectionWriter;
import io.linematch.pipeline.write.Sinks;
import io.linematch.pipeline.write.StateWriter;
import io.linematch.pipeline.write.TickWriter;
import java.time.Duration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The entry point for {@code flink run}. */
@CommandLine.Command(name = "flink run linematch-job.jar", sortOptions = false, abbreviateSynopsis = true)
public final class LinematchJob {
    @Mixin
    JobOptions options = new JobOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    private LinematchJob() {}

    public static void main(String[] args) throws Exception {
        LinematchJob job = new LinematchJob();
        CommandLine command = new CommandLine(job).setCaseInsensitiveEnumValuesAllowed(true);
        command.parseArgs(args);
        if (job.help) {
            command.usage(System.out);
            return;
        }
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        build(env, job.options);
        env.execute("linematch");
    }

    /** Wires the job from Kafka to Kafka. */
    public static void build(StreamExecutionEnvironment env, JobOptions options) {
        options.check();
        Sinks sinks = options.sinks(FlinkDefaults.apply(env, options));
        WireConfig wire = options.wire();
        Topology matched = options.matching()
                .matchRecords(
                        ArrivalSource.read(
                                env, options.source(), new ArrivalDecoder(wire, options.skips(), options.isReplay)),
                        options.skipRecords,
                        options.topics.state == null
                                ? null
                                : new StateTopic(options.topics.state, options.stateServers),
                        Duration.ofSeconds(options.tickEvery));
        matched.flushOnDemand();
        sinks.write(matched.assignments(), new AssignmentWriter(wire), "assignments");
        sinks.write(matched.regionAssignments(), new AssignmentWriter(wire), "region-assignments");
        sinks.write(matched.rejections(), new RejectionWriter(wire), "rejections");
        if (options.topics.orders != null) {
            sinks.write(matched.orders(), new OrderWriter(wire), "orders");
        }
        if (options.topics.receipts != null) {
            sinks.write(matched.receipts(), new ReceiptWriter(wire), "receipts");
            sinks.write(matched.regionReceipts(), new ReceiptWriter(wire), "region-receipts");
        }
        if (options.tickEvery > 0) {
            sinks.writeAtOnce(
                    matched.ticks(),
                    new TickWriter(options.kafka.clientProperties(), options.topics.arrivals),
                    "ticks");
        }
        if (options.topics.state != null) {
            sinks.write(matched.stateUpdates(), new StateWriter(wire), "state");
        }
    }
}
