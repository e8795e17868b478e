package io.linematch.benchmarks;

import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.events.LineOptions;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.util.FileUtils;

/**
 * The command {@code simulate} on a year of calls for 200 crews and on ten years, beside {@code run} on the events that it sent;
 * and {@code plan} beside one simulation. Each is a process of its own, and writes all its files.
 */
final class SimulationSpeed {
    private static final int CALLS_A_YEAR = 100_000;
    private static final int CREWS = 200;
    private static final int PLANNED_CALLS = 20_000;
    private static final String SIMULATE =
            "simulate --requests calls.csv --servers crews.csv --speed 60 --out simulated ";

    private SimulationSpeed() {}

    static void print() throws IOException, InterruptedException {
        if (System.getenv("LINEMATCH") == null) {
            throw new IllegalStateException("start this through job/benchmarks/run, which names the launcher");
        }
        Path folder = Files.createTempDirectory("linematch-benchmark");
        try {
            Markdown.header("Command", "Calls", "Heap", "Seconds", "Beside the first row with these calls");
            // The launcher builds itself if it must.
            seconds(folder, "256m", "--version");
            writeLog(folder, CALLS_A_YEAR, CALLS_A_YEAR);
            double year = row(
                    folder,
                    "`simulate`, `bounded`",
                    CALLS_A_YEAR,
                    "256m",
                    SIMULATE + LineOptions.flagsOf(Responses.DIVERTING),
                    0);
            row(
                    folder,
                    "`run --engine direct`",
                    CALLS_A_YEAR,
                    "256m",
                    "run --engine direct --input simulated/arrivals.jsonl",
                    year);
            row(folder, "`simulate`, `soonest`", CALLS_A_YEAR, "256m", SIMULATE + "--policy soonest", year);
            row(folder, "The same with standby", CALLS_A_YEAR, "256m", SIMULATE + "--standby demand", year);
            writeLog(folder, CALLS_A_YEAR, 10 * CALLS_A_YEAR);
            row(
                    folder,
                    "`simulate`, `bounded`",
                    10 * CALLS_A_YEAR,
                    "2g",
                    SIMULATE + LineOptions.flagsOf(Responses.DIVERTING),
                    0);
            writeLog(folder, PLANNED_CALLS, PLANNED_CALLS);
            double plan = seconds(
                    folder,
                    "1g",
                    "plan --requests calls.csv --speed 60 --policy soonest --after return --within 20 --share 0.9"
                            .split(" ", -1));
            double once = row(
                    folder,
                    "`simulate` of the planned fleet",
                    PLANNED_CALLS,
                    "1g",
                    SIMULATE + "--policy soonest --after return",
                    0);
            Markdown.row("`plan`", PLANNED_CALLS, "1g", plan, plan / once);
        } finally {
            FileUtils.deleteDirectoryQuietly(folder.toFile());
        }
    }

    private static double row(Path folder, String name, int calls, String heap, String command, double beside)
            throws IOException, InterruptedException {
        double seconds = seconds(folder, heap, command.split(" ", -1));
        Markdown.row(name, calls, heap, seconds, beside == 0 ? "" : seconds / beside);
        return seconds;
    }

    private static void writeLog(Path folder, int callsAYear, int calls) throws IOException {
        List<String> rows = new ArrayList<>(List.of("id,position,time,duration"));
        for (Call call : RoadLog.RUSH
                .generate(callsAYear / (365.0 * 24), calls, CREWS, 1)
                .calls()) {
            rows.add(call.id() + "," + Messages.spell(call.position()) + "," + Instant.ofEpochMilli(call.time()) + ","
                    + Duration.ofMillis(call.work()));
        }
        Files.write(folder.resolve("calls.csv"), rows);
        Files.write(
                folder.resolve("crews.csv"),
                Stream.concat(Stream.of("position"), IntStream.range(0, CREWS).mapToObj(km -> km + ".5"))
                        .toList());
    }

    private static double seconds(Path folder, String heap, String... args) throws IOException, InterruptedException {
        Path log = folder.resolve("log");
        ProcessBuilder command = new ProcessBuilder(System.getenv("LINEMATCH"))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        command.command().addAll(List.of(args));
        command.environment().put("JAVA_OPTS", "-XX:+UseParallelGC -Xmx" + heap);
        long start = System.nanoTime();
        if (command.start().waitFor() != 0) {
            throw new IllegalStateException(Files.readString(log));
        }
        return Markdown.secondsSince(start);
    }
}
