package io.linematch.pipeline;

import io.linematch.client.wire.KafkaOptions;
import io.linematch.client.wire.TopicOptions;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.LineOptions;
import io.linematch.events.route.RouteOptions;
import io.linematch.flink.LineMatching;
import io.linematch.matcher.Limits;
import io.linematch.pipeline.match.Skips;
import io.linematch.pipeline.read.SourceSettings;
import io.linematch.pipeline.write.Sinks;
import io.linematch.pipeline.write.TransactionLimits;
import io.linematch.schemas.WireFormat;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.util.TimeUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The job's options. Flink's own settings, such as the checkpoint interval, come from Flink's configuration. */
public final class JobOptions {

    @Mixin
    public KafkaOptions kafka = new KafkaOptions();

    @Mixin
    public TopicOptions topics = new TopicOptions();

    @Mixin
    public LineOptions lines = new LineOptions();

    @Mixin
    public RouteOptions route = new RouteOptions();

    @Option(
            names = "--state-servers",
            description = "Also keep a record for each server on the state topic. A fleet's crews always have one.")
    public boolean stateServers;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description =
                    "The consumer group, and the prefix of transaction ids. Each job on a Kafka cluster needs its own. Default: linematch.")
    public String name = "linematch";

    @Option(
            names = "--start-from",
            paramLabel = "WHERE",
            description = "Without saved state: earliest (default), latest or committed.")
    public SourceSettings.Start startFrom = SourceSettings.Start.EARLIEST;

    @Option(
            names = "--accept-lost-input",
            description =
                    "Carry on from the earliest record that is left if some have passed their retention unread. Default: stop.")
    public boolean acceptLostInput;

    @Option(names = "--stop-at-end", description = "Finish after the records that the input topic has now.")
    public boolean stopAtEnd;

    @Option(
            names = "--at-least-once",
            description = "Write at once, not at checkpoints; a restart may then repeat output.")
    public boolean atLeastOnce;

    @Option(
            names = "--output-format",
            paramLabel = "FORMAT",
            description = "avro (single-object, default), json, confluent or bare.")
    public WireFormat outputFormat = WireFormat.AVRO;

    @Option(
            names = "--input-schema",
            paramLabel = "FILE",
            description = "A producer's own .avsc, for single-object or bare input. May be repeated.")
    public List<Path> inputSchemas = new ArrayList<>();

    @Option(
            names = "--bare-input",
            description =
                    "Read all input as bare Avro, written with the first --input-schema or else LineEvent.avsc or Arrival.avsc.")
    public boolean bareInput;

    @Option(
            names = "--cache-size",
            paramLabel = "SIZE",
            converter = Size.class,
            description = "Heap for lines, per matching operator and subtask. Default: 256mb.")
    public MemorySize cacheSize = MemorySize.ofMebiBytes(256);

    @Option(
            names = "--idle-timeout",
            paramLabel = "TIME",
            converter = Time.class,
            description = "Close a line that has had no event for this long, such as 36h. Default: never.")
    public Duration idleTimeout = Duration.ZERO;

    @Option(
            names = "--tick-every",
            paramLabel = "SECONDS",
            description =
                    "Let time pass on a quiet line whose clock is received, by ticks on the arrivals topic. Default: 0 (never) in the job's jar, 5 in up.")
    public int tickEvery;

    /** Whether the input is a file's events, whose {@code receivedAt} stands for the broker's stamps. */
    public boolean isReplay;

    @Option(
            names = "--max-line-size",
            paramLabel = "N",
            description = "The most servers, and the most requests, on one line. Default and most: 20000000.")
    public int maxLineSize = Limits.defaults().lineSize();

    @Option(
            names = "--max-waiting",
            paramLabel = "N",
            description = "The most waiting requests in one region. Default: 1000000.")
    public int maxWaiting = Limits.defaults().waiting();

    @Option(
            names = "--max-line-heap",
            paramLabel = "SIZE",
            converter = Size.class,
            description =
                    "The heap beyond which a line takes no more servers or requests. Default: what the TaskManager's heap has room for.")
    public @Nullable MemorySize maxLineHeap;

    @Option(
            names = "--skip-record",
            paramLabel = "PARTITION:OFFSET",
            description = "Reject this input record unread, to get past one that fails the job. May be repeated.")
    public Set<String> skipRecords = new HashSet<>();

    @Option(
            names = "--skip-line",
            paramLabel = "LINE",
            description =
                    "Reject all of this line's records and leave its state unread, to get past a line that fails the job. May be repeated.")
    public Set<String> skipLines = new HashSet<>();

    /** Fails now, with a message, on options that would otherwise fail on the cluster. */
    public void check() {
        int largest = Limits.defaults().lineSize();
        if (maxLineSize < 1 || maxLineSize > largest || maxWaiting < 1) {
            throw new IllegalArgumentException(
                    "--max-line-size must be from 1 to " + largest + ", and --max-waiting at least 1");
        }
        if (tickEvery < 0) {
            throw new IllegalArgumentException(
                    "--tick-every is " + tickEvery + "; give whole seconds, or 0 for no ticks");
        }
        if (name.contains(Sinks.SINK_MARK)) {
            throw new IllegalArgumentException("--name may not have '" + Sinks.SINK_MARK
                    + "', which ends it in the ids of transactions; choose another");
        }
        if (stateServers && topics.state == null) {
            throw new IllegalArgumentException("--state-servers needs --state-topic");
        }
        for (String record : skipRecords) {
            if (!record.matches("(0|[1-9]\\d*):(0|[1-9]\\d*)")) {
                throw new IllegalArgumentException(
                        "--skip-record is '" + record + "'; give a partition and an offset, such as 3:1207");
            }
        }
        matching();
        wire().eventCodec();
    }

    Skips skips() {
        return new Skips(skipRecords, skipLines);
    }

    /** The operators' uids have no prefix, as in every release. */
    LineMatching matching() {
        Limits limits = lines.limits().withLineSize(maxLineSize).withWaiting(maxWaiting);
        return LineMatching.defaults()
                .withSettings(lines.checkedSettings())
                .withLimits(maxLineHeap == null ? limits : limits.withHeapBytes(maxLineHeap.getBytes()))
                .withCacheSize(cacheSize)
                .withIdleTimeout(idleTimeout)
                .withSkippedLines(skipLines)
                .withRoutes(route.read())
                .withUidPrefix("");
    }

    public SourceSettings source() {
        return new SourceSettings(
                kafka.clientProperties(), name, topics.arrivals, startFrom, acceptLostInput, stopAtEnd);
    }

    public Sinks sinks(TransactionLimits transactions) {
        return new Sinks(kafka.clientProperties(), name, atLeastOnce, transactions);
    }

    public WireConfig wire() {
        return WireConfig.of(kafka, topics, outputFormat, inputSchemas, bareInput);
    }

    /** Reads sizes as Flink's configuration spells them. */
    static final class Size implements CommandLine.ITypeConverter<MemorySize> {
        @Override
        public MemorySize convert(String text) {
            return MemorySize.parse(text);
        }
    }

    /** Reads times as Flink's configuration spells them, but only with a unit: a bare 60 would mean milliseconds. */
    static final class Time implements CommandLine.ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            if (text.matches("[1-9][0-9]*")) {
                throw new CommandLine.TypeConversionException("'" + text + "' needs a unit, such as s, min, h or d");
            }
            return TimeUtils.parseDuration(text);
        }
    }
}
