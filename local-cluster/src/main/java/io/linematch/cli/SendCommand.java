package io.linematch.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.client.Partitions;
import io.linematch.client.PresentState;
import io.linematch.client.Sender;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.Translation;
import io.linematch.logs.InputOptions;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputScan;
import io.linematch.matcher.Event;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.Settings;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.LineState;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "send",
        description = "Sends a file of events, or two tables, to the arrivals topic.",
        footer = {
            "%nExamples:",
            "  linematch send events.jsonl",
            "  linematch send events.jsonl --bootstrap-servers kafka:9093 --kafka-config client.properties"
        })
final class SendCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Mixin
    InputOptions source = new InputOptions();

    @Option(
            names = {"--wait", "--receipts"},
            description = "Wait for the job's receipts, and print them. The exit status is 1 if it rejects any event.")
    boolean await;

    @Option(
            names = "--positions",
            paramLabel = "NAME",
            description =
                    "For tables: times opens each line as a diary, and numbers does not. Default: what they look like.")
    @Nullable
    PositionType positions;

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() throws IOException {
        try (AwaitedReceipts receipts =
                await ? new AwaitedReceipts(cluster.kafka.clientProperties(), cluster.wire()) : null) {
            return send(receipts);
        }
    }

    private int send(@Nullable AwaitedReceipts receipts) throws IOException {
        Terminal terminal = Terminal.of(spec);
        Input input = source.open();
        boolean areBookings =
                positions != PositionType.NUMBERS && input.readAsBookings(positions == PositionType.TIMES);
        InputScan scan = InputScan.of(input, areBookings ? (Double) 1.0 : null);
        input.notes().forEach(note -> terminal.note("note: " + note));
        if (!scan.notes().isEmpty() && !areBookings) {
            terminal.note(
                    "note: the default resolution does not fit these positions; unless the job has another, first open the lines with resolution "
                            + InputScan.spell(scan.resolution()));
        }
        if (input.isTable() && !areBookings && hasGapOverADay(input)) {
            terminal.note(
                    "note: these times have gaps of over a day, which a line under soonest takes for a wrong clock; open such a line with maxSkew 0");
        }
        RunFigures unsent = new RunFigures();
        Set<String> open = new HashSet<>(areBookings ? openDiaries() : Set.of());
        try (Sender sender = new Sender(cluster.kafka.clientProperties(), cluster.wire());
                ProgressBar progress = new ProgressBar(terminal, "Sending", scan.records())) {
            input.read(record -> {
                if (record.event() != null) {
                    if (areBookings && open.add(record.event().getLine())) {
                        sender.send(
                                Translation.toRecord(
                                        record.event().getLine(),
                                        Event.open(Settings.defaults().withPositions(PositionType.TIMES))),
                                null,
                                receipts == null ? null : receipts.next());
                    }
                    sender.send(record.event(), null, receipts == null ? null : receipts.next());
                } else {
                    unsent.rejected(record.rejection());
                }
                progress.tick();
            });
        }
        // With receipts, the standard output has only those.
        Terminal summary = receipts == null ? terminal : new Terminal(terminal.err(), terminal.err());
        summary.say(String.format(
                Locale.ROOT, "Sent %,d events to %s.", scan.records() - unsent.rejected(), cluster.topics.arrivals));
        Summary.printRejections(unsent, summary);
        int rejected = receipts == null ? 0 : receipts.await(terminal);
        if (rejected > 0) {
            terminal.note("The job rejected " + Spelling.count(rejected, "event") + ".");
        }
        return unsent.rejected() + rejected > 0 ? Main.SOME_REJECTED : 0;
    }

    /** Returns the lines that are known to be open with slots. Any other is sent an {@code open}. */
    private Set<String> openDiaries() {
        Properties client = cluster.kafka.clientProperties();
        WireConfig wire = cluster.wire();
        return !Partitions.exist(client, requireNonNull(cluster.topics.state))
                ? Set.of()
                : PresentState.read(client, wire, line -> true).values().stream()
                        .map(states -> states.get(0))
                        .filter(region -> region.getPositions() != null)
                        .map(LineState::getLine)
                        .collect(Collectors.toSet());
    }

    private static boolean hasGapOverADay(Input input) throws IOException {
        Map<String, Long> lastTimes = new HashMap<>();
        LongSummaryStatistics gaps = new LongSummaryStatistics();
        input.read(record -> {
            LineEvent event = record.event();
            if (event != null && event.getTime() != null) {
                gaps.accept(event.getTime()
                        - requireNonNullElse(lastTimes.put(event.getLine(), event.getTime()), event.getTime()));
            }
        });
        return gaps.getMax() > Duration.ofDays(1).toMillis();
    }
}
