package io.linematch.cli;

import io.linematch.cli.input.Axis;
import io.linematch.cli.kafka.JobOutput;
import io.linematch.cli.report.Report;
import io.linematch.cli.result.LineViews;
import io.linematch.cli.result.Outcomes;
import io.linematch.cli.result.RunFigures;
import io.linematch.cli.result.Summary;
import io.linematch.cli.terminal.Terminal;
import io.linematch.cli.terminal.UserError;
import io.linematch.pipeline.wire.WireConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "report",
        description = "Draws a running job's lines from what its topics hold.",
        footer = {
            "%nExamples:",
            "  linematch report",
            "  linematch report --line A1 --bootstrap-servers kafka:9092 --out today"
        })
final class ReportCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Option(names = "--line", paramLabel = "LINE", description = "Report on this line only. May be repeated.")
    Set<String> lines = new HashSet<>();

    @Option(names = "--out", paramLabel = "DIR", description = "Where report.html goes. Default: linematch-out.")
    Path out = Path.of("linematch-out");

    @Option(names = "--input-schema", paramLabel = "FILE", description = "As the job has it.")
    List<Path> inputSchemas = new ArrayList<>();

    @Option(names = "--bare-input", description = "As the job has it.")
    boolean bareInput;

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() throws IOException {
        Terminal terminal = Terminal.of(spec);
        Predicate<String> wanted = line -> lines.isEmpty() || lines.contains(line);
        WireConfig wire = WireConfig.of(cluster.kafka, cluster.topics, cluster.format, inputSchemas, bareInput);
        Report report = new Report(Axis.NUMBER, wanted);
        RunFigures figures = new RunFigures();
        LineViews views = new LineViews(List.of(figures, report.recorder(null)));
        new JobOutput(cluster.kafka.clientProperties(), wire, wanted)
                .replayArrivals(Outcomes.all(List.of(views, figures)));
        views.finish();
        if (figures.lines() == 0) {
            throw new UserError("the topics hold nothing" + (lines.isEmpty() ? "" : " for " + new TreeSet<>(lines))
                    + "; send some events first");
        }
        Summary.print(figures, null, terminal);
        report.add(null, figures);
        Path file = Files.createDirectories(out).resolve(Report.FILE_NAME);
        report.write(file);
        terminal.say("Report: " + file.toAbsolutePath().normalize());
        return 0;
    }
}
