package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.analysis.inspect.InspectionTable;
import io.linematch.analysis.report.InspectionPage;
import io.linematch.analysis.result.LocalLines;
import io.linematch.analysis.result.Outcome;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.broker.Broker;
import io.linematch.broker.Ports;
import io.linematch.broker.Topics;
import io.linematch.cli.demo.PaperLines;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.cli.engine.SavedStates;
import io.linematch.cli.engine.StoredLines;
import io.linematch.client.Sender;
import io.linematch.client.TopicReader;
import io.linematch.events.ShellWords;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.WireFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** {@code demo paper}. */
record PaperDemo(Path out, Terminal terminal) {
    private static final int LEVELS = 10;
    private static final int DRAWN_LEVELS = 4;

    /** What a policy has made of one line. */
    private static final class Tally {
        long requests;
        long moves;
        double ratio = 1;

        void add(Assignment change) {
            requests += change.getType() == AssignmentType.assigned ? 1 : 0;
            moves += change.getType() == AssignmentType.reassigned ? 1 : 0;
            ratio = RunFigures.ratio(change.getCost(), change.getOptimum());
        }

        String spell() {
            return String.format(Locale.ROOT, "%.2f×, %6.2f moves", ratio, (double) moves / (double) requests);
        }
    }

    void run() throws Exception {
        Path log = Files.createDirectories(out).resolve("linematch.log");
        Terminal.logTo(log);
        Map<String, List<Event>> lines = PaperLines.all(LEVELS);
        Path events = write("paper.jsonl", lines);
        terminal.say("Algorithm 1 of Megow and Nölke, on three lines of 1,024 servers:");
        terminal.say("  nested    defeats never moving a request");
        terminal.say("  seesaw    defeats always being optimal");
        terminal.say("  ordinary  fills at random");
        terminal.note("Starting Kafka and Flink; their log is " + log);
        CompletableFuture<List<List<String>>> others = CompletableFuture.supplyAsync(() -> List.of(
                row("never moving (online)", Settings.defaults().withPolicy(Policy.ONLINE), lines),
                row(
                        "always optimal (offline, t = 1)",
                        Settings.defaults().withPolicy(Policy.OFFLINE).withT(1),
                        lines),
                row("offline, t = 3", Settings.defaults().withPolicy(Policy.OFFLINE), lines),
                row("bounded, ε = 0.1", Settings.defaults().withPolicy(Policy.BOUNDED), lines),
                row("farthest", Settings.defaults().withPolicy(Policy.FARTHEST), lines)));
        Map<String, Tally> streamed = new LinkedHashMap<>();
        Path savepoint = stream(lines, streamed, log);

        terminal.say("");
        terminal.say("The final cost against the optimum, and the moves for each request:");
        List<List<String>> rows = new ArrayList<>(others.join());
        rows.add(2, cells("Algorithm 1 (recourse), on Flink", streamed.values().stream()));
        InspectionTable.print(
                Stream.concat(Stream.of("policy"), lines.keySet().stream()).toList(), rows, terminal);
        terminal.say(
                "Algorithm 1 keeps both figures low on every line, and is proved to. The last three do better on some of these:");
        terminal.say(
                "offline and bounded promise nothing about moves, and farthest is a later algorithm with bounds on both.");

        terminal.say("");
        terminal.say(
                "What the job kept in RocksDB, read back from its savepoint. M* and M′ are the costs of its two matchings:");
        InspectionTable table = new InspectionTable();
        new StoredLines(savepoint, null, Set.of())
                .read((line, region, step, bytes) -> table.add(line, region, region.inspect(step), bytes));
        table.print(terminal);

        terminal.say("");
        terminal.say("Page: " + draw().toAbsolutePath().normalize() + " steps through these lines at 16 servers");
        terminal.say(
                "Next: linematch inspect --savepoint " + ShellWords.quote(savepoint.toString()) + " --line ordinary");
        terminal.say("      linematch compare --input " + ShellWords.quote(events.toString()) + " --policies-only");
    }

    /** Runs the job until it has answered every request, and returns the savepoint with which it is stopped. */
    private Path stream(Map<String, List<Event>> lines, Map<String, Tally> tallies, Path log) throws Exception {
        Path work = Files.createTempDirectory("linematch");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> FileUtils.deleteDirectoryQuietly(work.toFile())));
        SavedStates states = new SavedStates(work.resolve("state"));
        try (Broker broker = new Broker(work.resolve("kafka"), Ports.free(), Map.of());
                LocalFlink flink = new LocalFlink(
                        states.configuration()
                                .set(CoreOptions.DEFAULT_PARALLELISM, 1)
                                .set(RestartStrategyOptions.RESTART_STRATEGY, "none"),
                        log)) {
            JobOptions job = new JobOptions();
            job.kafka.bootstrapServers = broker.address();
            // It never restarts, so nothing is repeated.
            job.atLeastOnce = true;
            Topics.create(broker.address(), 1, job.topics.all());
            flink.submit(job);
            try (Sender sender = new Sender(job.kafka.clientProperties(), job.wire())) {
                lines.forEach((name, events) ->
                        events.forEach(event -> sender.send(Translation.toRecord(name, event), null)));
            }
            lines.keySet().forEach(name -> tallies.put(name, new Tally()));
            long requests = lines.values().stream()
                    .flatMap(List::stream)
                    .filter(event -> event.type() == Event.Type.REQUEST)
                    .count();
            Codec<Assignment> codec = job.wire().assignmentCodec();
            Consumer<ConsumerRecord<byte[], byte[]>> count = record -> {
                Assignment change = codec.decode(record.value());
                requireNonNull(tallies.get(change.getLine())).add(change);
            };
            try (TopicReader reader = new TopicReader(job.kafka.clientProperties(), List.of(job.topics.assignments))) {
                flink.awaitRunning();
                while (tallies.values().stream()
                                .mapToLong(tally -> tally.requests)
                                .sum()
                        < requests) {
                    reader.poll(count);
                    flink.checkRuns();
                }
                Path taken = flink.stopWithSavepoint(states.savepoints());
                reader.readToEnd(count);
                return keep(taken);
            }
        }
    }

    /** Its own files only take the place of an earlier run's. */
    private Path keep(Path taken) throws IOException {
        Path savepoint = Files.createDirectories(out.resolve("paper-savepoint"));
        FileUtils.cleanDirectory(savepoint.toFile());
        try (Stream<Path> files = Files.list(taken)) {
            for (Path file : files.toList()) {
                Files.copy(file, savepoint.resolve(file.getFileName()));
            }
        }
        return savepoint;
    }

    private static List<String> row(String name, Settings settings, Map<String, List<Event>> lines) {
        return cells(name, lines.values().stream().map(events -> {
            LineMatcher line = new LineMatcher(settings);
            Tally tally = new Tally();
            events.forEach(event ->
                    line.apply(event).forEach(change -> tally.add(Translation.toAssignment("", null, change))));
            return tally;
        }));
    }

    private static List<String> cells(String name, Stream<Tally> tallies) {
        return Stream.concat(Stream.of(name), tallies.map(Tally::spell)).toList();
    }

    private Path write(String name, Map<String, List<Event>> lines) throws IOException {
        Codec<LineEvent> codec = Codec.lineEvents();
        return Files.write(
                out.resolve(name),
                lines.entrySet().stream()
                        .flatMap(line -> line.getValue().stream()
                                .map(event -> new String(
                                        codec.encode(Translation.toRecord(line.getKey(), event), WireFormat.JSON),
                                        UTF_8)))
                        .toList());
    }

    private Path draw() throws IOException {
        InspectionPage page = new InspectionPage();
        LocalLines local = new LocalLines(Settings.defaults(), Limits.defaults());
        PaperLines.all(DRAWN_LEVELS)
                .forEach((name, events) -> events.forEach(event -> {
                    Outcome outcome = local.apply(Translation.toRecord(name, event), Double.NaN, why -> {
                        throw why;
                    });
                    page.addStep(
                            name,
                            requireNonNull(local.lines().get(name)).regions().get(0),
                            outcome.step(),
                            outcome.changes());
                }));
        page.write(out.resolve("paper.html"));
        return out.resolve("paper.html");
    }
}
