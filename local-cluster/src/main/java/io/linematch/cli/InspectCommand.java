package io.linematch.cli;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.inspect.InspectionJson;
import io.linematch.analysis.inspect.InspectionTable;
import io.linematch.analysis.report.InspectionPage;
import io.linematch.analysis.result.LocalLines;
import io.linematch.analysis.result.Outcome;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.cli.engine.StoredLines;
import io.linematch.events.LineOptions;
import io.linematch.events.UserError;
import io.linematch.logs.InputOptions;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputRecord;
import io.linematch.matcher.spi.LocalLine;
import io.linematch.matcher.spi.Region;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "inspect",
        description =
                "Shows what each line's policy keeps: the offline matching M*, the online matching M′ and the frozen set. It reads a savepoint, or replays an input.",
        footer = {
            "%nExamples:",
            "  linematch inspect --savepoint linematch-data",
            "  linematch inspect --input events.jsonl --step 12 --json",
            "  linematch inspect --input events.jsonl --out steps.html"
        })
final class InspectCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--savepoint",
            paramLabel = "DIR",
            description = "A savepoint, a retained checkpoint, or the --data folder of up.")
    @Nullable
    Path savepoint;

    @Option(
            names = "--uid-prefix",
            paramLabel = "TEXT",
            description = "With --savepoint: what your own job gives withUidPrefix.")
    @Nullable
    String uidPrefix;

    @Option(names = "--line", paramLabel = "LINE", description = "Show only this line. May be repeated.")
    Set<String> wanted = new HashSet<>();

    @Option(
            names = "--step",
            paramLabel = "N",
            description = "Replay each line only up to the event that takes this step.")
    @Nullable
    Long step;

    @Option(names = "--json", description = "Print one object for each region, on a line of its own.")
    boolean json;

    @Option(names = "--out", paramLabel = "FILE.html", description = "Also draw it.")
    @Nullable
    Path out;

    @Mixin
    InputOptions source = new InputOptions();

    @Mixin
    LineOptions lines = new LineOptions();

    private final InspectionTable table = new InspectionTable();
    private final InspectionPage page = new InspectionPage();
    private final RunFigures rejections = new RunFigures();
    private boolean hasShown;

    @Override
    public Integer call() throws IOException {
        Terminal terminal = Terminal.of(spec);
        if (savepoint != null) {
            Flags.refuse(
                    spec,
                    flag -> !Set.of("--savepoint", "--uid-prefix", "--line", "--json", "--out")
                            .contains(flag),
                    "a savepoint holds one state, with its own settings");
            StoredLines stored = new StoredLines(savepoint, uidPrefix, wanted);
            terminal.note("Reading " + stored.folder());
            stored.read((line, region, last, bytes) -> show(line, region, last, bytes, terminal));
        } else {
            Flags.refuse(spec, "--uid-prefix"::equals, "it goes with --savepoint");
            replay(terminal);
        }
        if (!hasShown && !wanted.isEmpty()) {
            throw new UserError("no line of " + new TreeSet<>(wanted) + " is open there; check the name");
        }
        if (!hasShown) {
            terminal.note("No line is open there.");
        } else if (!json) {
            table.print(terminal);
        }
        if (out != null) {
            Files.createDirectories(requireNonNull(out.toAbsolutePath().getParent()));
            page.write(out);
            page.notes().forEach(note -> terminal.note("note: " + note));
            terminal.note("Page: " + out.toAbsolutePath().normalize());
        }
        Summary.printRejections(rejections, terminal);
        return rejections.rejected() > 0 ? Main.SOME_REJECTED : 0;
    }

    private void replay(Terminal terminal) throws IOException {
        if (step != null && step < 1) {
            throw new UserError("--step is " + step + "; steps count from 1");
        }
        source.refuseToOverwrite(out == null ? List.of() : List.of(out));
        source.readPlacesOf(lines);
        Input input = source.open();
        MatchOptions matching = new MatchOptions();
        matching.lines = lines;
        matching.scan(input, terminal);
        LocalLines local = new LocalLines(lines.checkedSettings(), lines.limits());
        input.read(record -> take(record, local));
        for (Map.Entry<String, LocalLine> line : local.lines().entrySet()) {
            for (Region region :
                    line.getValue().line().isOpen() ? line.getValue().regions() : List.<Region>of()) {
                show(line.getKey(), region, line.getValue().line().step(), null, terminal);
            }
        }
    }

    private void take(InputRecord record, LocalLines local) {
        LineEvent event = record.event();
        if (event == null) {
            rejections.rejected(record.rejection());
            return;
        }
        LocalLine before = local.lines().get(event.getLine());
        if ((!wanted.isEmpty() && !wanted.contains(event.getLine()))
                || (step != null && before != null && before.line().step() >= step)) {
            return;
        }
        Outcome outcome = local.apply(
                event, record.clock(), why -> rejections.rejected(record.rejection(why.code(), why.getMessage())));
        if (out != null && !outcome.changes().isEmpty()) {
            requireNonNull(local.lines().get(event.getLine()))
                    .forEachRegionReached(
                            region -> page.addStep(event.getLine(), region, outcome.step(), outcome.changes()));
        }
    }

    private void show(String line, Region region, long last, @Nullable Long storedBytes, Terminal terminal)
            throws IOException {
        hasShown = true;
        if (json) {
            InspectionJson.write(line, region.inspect(last), storedBytes, terminal.out());
        } else {
            table.add(line, region, region.inspect(last), storedBytes);
        }
        if (out != null) {
            page.addEnd(line, region, last);
        }
    }
}
