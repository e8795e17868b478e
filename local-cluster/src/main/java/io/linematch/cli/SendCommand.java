package io.linematch.cli;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.client.Sender;
import io.linematch.logs.InputOptions;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputScan;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.Callable;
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
        InputScan scan = InputScan.of(input, null);
        input.notes().forEach(note -> terminal.note("note: " + note));
        if (!scan.notes().isEmpty()) {
            terminal.note(
                    "note: the default resolution does not fit these positions; unless the job has another, first open the lines with resolution "
                            + InputScan.spell(scan.resolution()));
        }
        if (input.isTable() && hasGapOverADay(input)) {
            terminal.note(
                    "note: these times have gaps of over a day, which a line under soonest takes for a wrong clock; open such a line with maxSkew 0");
        }
        RunFigures unsent = new RunFigures();
        try (Sender sender = new Sender(cluster.kafka.clientProperties(), cluster.wire());
                ProgressBar progress = new ProgressBar(terminal, "Sending", scan.records())) {
            input.read(record -> {
                if (record.event() != null) {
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
