package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.analysis.terminal.Terminal;
import io.linematch.client.Repeats;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.ArrivalReader;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.Intake;
import io.linematch.events.UserError;
import io.linematch.events.route.Routes;
import io.linematch.matcher.RejectedEventException;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.MalformedRecordException;
import io.linematch.schemas.Order;
import io.linematch.schemas.Rejection;
import io.linematch.schemas.WireFormat;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "watch",
        description =
                "Follows the output as JSON Lines: assignments on standard output, rejections on standard error. Or follows a fleet's orders, or the input.",
        footer = {
            "%nExamples:",
            "  linematch watch --line A1",
            "  linematch watch --orders",
            "  linematch watch --stop-at-end > events.jsonl",
            "  linematch watch --arrivals --stop-at-end > arrivals.jsonl"
        })
final class WatchCommand implements Callable<Integer> {
    private static final Duration QUIET_BEFORE_ASKING = Duration.ofSeconds(3);

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Option(names = "--line", paramLabel = "LINE", description = "Show only this line. May be repeated.")
    Set<String> lines = new HashSet<>();

    @Option(names = "--from-now", description = "Skip what the topics already hold.")
    boolean fromNow;

    @Option(names = "--stop-at-end", description = "Stop after what the topics hold now.")
    boolean stopAtEnd;

    @Option(
            names = "--uncommitted",
            description = "Show output as it is written, not at checkpoints, and drop what a restart repeats.")
    boolean uncommitted;

    @Option(names = "--orders", description = "Show the crews' orders in place of the assignments.")
    boolean orders;

    @Option(names = "--arrivals", description = "Show the input topic, as a file for run, simulate, compare or plan.")
    boolean arrivals;

    @Mixin
    ArrivalOptions input = new ArrivalOptions();

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    private final Repeats repeats = new Repeats();
    private long readable;
    private long unreadable;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        if (orders && arrivals) {
            throw new UserError("give --orders or --arrivals, not both");
        }
        Map<String, Consumer<ConsumerRecord<byte[], byte[]>>> printers =
                printers(cluster.wire(input.schemas, input.bare), terminal);
        Consumer<ConsumerRecord<byte[], byte[]>> printer =
                record -> print(record, requireNonNull(printers.get(record.topic())), terminal);
        Properties client = cluster.kafka.clientProperties();
        if (uncommitted) {
            client.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
        }
        try (TopicReader reader = new TopicReader(client, List.copyOf(printers.keySet()))) {
            if (fromNow) {
                reader.skipToEnd();
            }
            reader.readToEnd(printer);
            if (readable == 0 && unreadable > 0) {
                throw new UserError("none of the " + unreadable
                        + " records could be read; check --format and --schema-registry against the job's");
            }
            if (!stopAtEnd) {
                follow(reader, printer, terminal);
            }
        }
        return unreadable > 0 ? Main.SOME_REJECTED : 0;
    }

    private static void follow(
            TopicReader reader, Consumer<ConsumerRecord<byte[], byte[]>> printer, Terminal terminal) {
        boolean connected = true;
        long lastHeard = System.nanoTime();
        while (!terminal.out().checkError()) {
            boolean heard = reader.poll(printer);
            if (heard || System.nanoTime() - lastHeard > QUIET_BEFORE_ASKING.toNanos()) {
                boolean answers = heard || reader.answers(QUIET_BEFORE_ASKING);
                if (answers != connected) {
                    terminal.note(
                            answers ? "Kafka answers again." : "Kafka does not answer; waiting for it to come back.");
                }
                connected = answers;
                lastHeard = System.nanoTime();
            }
        }
    }

    /** Returns what prints a record, for each topic that is to be read. */
    private Map<String, Consumer<ConsumerRecord<byte[], byte[]>>> printers(WireConfig wire, Terminal terminal) {
        if (arrivals) {
            Codec<LineEvent> events = Codec.lineEvents();
            ArrivalReader reader = new ArrivalReader(wire);
            Routes routes = input.route.read();
            return Map.of(cluster.topics.arrivals, record -> {
                LineEvent event = reader.decodeStamped(record);
                if (isWanted(event.getLine()) && !event.getLine().equals(Intake.PROBE_LINE)) {
                    terminal.say(json(events, routes.locate(event)));
                }
            });
        }
        Map<String, Consumer<ConsumerRecord<byte[], byte[]>>> printers = new LinkedHashMap<>();
        if (orders) {
            Codec<Order> codec = wire.orderCodec();
            printers.put(requireNonNull(cluster.topics.orders), record -> {
                Order order = codec.decode(record.value());
                if (isWanted(order.getLine()) && !(uncommitted && repeats.isRepeat(order))) {
                    terminal.say(json(codec, order));
                }
            });
        } else {
            Codec<Assignment> codec = wire.assignmentCodec();
            printers.put(cluster.topics.assignments, record -> {
                Assignment event = codec.decode(record.value());
                if (isWanted(event.getLine()) && !(uncommitted && repeats.isRepeat(event, record))) {
                    terminal.say(json(codec, event));
                }
            });
        }
        Codec<Rejection> rejections = wire.rejectionCodec();
        printers.put(cluster.topics.rejected, record -> {
            Rejection event = rejections.decode(record.value());
            if (isWanted(event.getLine()) && !(uncommitted && repeats.isRepeat(event))) {
                terminal.note(json(rejections, event));
            }
        });
        return printers;
    }

    private static <T extends SpecificRecord> String json(Codec<T> codec, T record) {
        return new String(codec.encode(record, WireFormat.JSON), UTF_8);
    }

    private void print(
            ConsumerRecord<byte[], byte[]> record,
            Consumer<ConsumerRecord<byte[], byte[]>> printer,
            Terminal terminal) {
        try {
            printer.accept(record);
            readable++;
        } catch (MalformedRecordException | RejectedEventException e) {
            unreadable++;
            terminal.note("skipped " + record.topic() + " partition " + record.partition() + " offset "
                    + record.offset() + ": " + e.getMessage());
        }
    }

    private boolean isWanted(@Nullable String line) {
        return lines.isEmpty() || lines.contains(line);
    }
}
