package io.linematch.benchmarks;

import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.WireFormat;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs each benchmark in a JVM of its own, with the heap that it is meant to fit, and prints Markdown tables. */
public final class Benchmarks {
    private static final String IN_THIS_JVM = "--in-this-jvm";

    private interface Body {
        void run() throws Exception;
    }

    private record Benchmark(String name, String heap, Body body) {}

    private static final List<Benchmark> ALL = List.of(
            new Benchmark("claims", "2g", Claims::print),
            new Benchmark("moves", "2g", MoveCounts::print),
            new Benchmark("limits", "2g", MoveCounts::printLimits),
            new Benchmark("fewest", "2g", FewestMoves::print),
            new Benchmark("responses", "2g", Responses::print),
            new Benchmark("fleet", "4g", FleetSpeed::print),
            new Benchmark("fleet-stalls", "1g", FleetStalls::print),
            new Benchmark("feeds", "2g", FaultyFeed::print),
            new Benchmark("plans", "2g", Plans::print),
            new Benchmark("simulate", "1g", SimulationSpeed::print),
            new Benchmark("shapes", "4g", Shapes::print),
            new Benchmark("serving", "4g", ServingSpeed::print),
            new Benchmark("loop", "6g", NearestFreeLoop::print),
            new Benchmark("matcher", "1g", MatcherBenchmark::print),
            new Benchmark("peers", "4g", Peers::print),
            new Benchmark("tails", "4g", Tails::print),
            new Benchmark("memory", "4g", Memory::print),
            new Benchmark("job", "4g", Throughput::print),
            new Benchmark("clients", "4g", ClientSpeed::print),
            new Benchmark("latency", "4g", () -> Latency.print(List.of(10, 2))),
            new Benchmark("latency-between", "4g", () -> Latency.print(List.of(4, 3))),
            new Benchmark("state", "4g", LargeLine::print),
            new Benchmark("small-cache", "1g", () -> ManyLines.print(false)),
            new Benchmark("large-cache", "4g", () -> ManyLines.print(true)));

    /** What "quick" stands for: the matcher's moves and speed, in about five minutes. */
    private static final List<String> QUICK = List.of("moves", "shapes", "loop");

    private Benchmarks() {}

    public static void main(String[] args) throws Exception {
        if (args.length == 2 && args[0].equals(IN_THIS_JVM)) {
            named(args[1]).orElseThrow().body.run();
            System.exit(0);
        } else if (args.length == 3
                && args[0].equals("workload")
                && Workload.labelled(args[1]).isPresent()) {
            printWorkload(Workload.labelled(args[1]).orElseThrow(), Integer.parseInt(args[2]));
        } else if (List.of(args).equals(List.of("quick"))) {
            main(QUICK.toArray(String[]::new));
        } else if (Stream.of(args).allMatch(name -> named(name).isPresent())) {
            printMachine();
            for (Benchmark benchmark : args.length == 0
                    ? ALL
                    : Stream.of(args).flatMap(name -> named(name).stream()).toList()) {
                fork(benchmark);
            }
        } else {
            System.err.println("usage: run [quick | NAME...], of "
                    + ALL.stream().map(Benchmark::name).toList());
            System.err.println("       run workload NAME SERVERS, of "
                    + Stream.of(Workload.values()).map(Workload::label).toList());
            System.exit(2);
        }
    }

    private static Optional<Benchmark> named(String name) {
        return ALL.stream().filter(benchmark -> benchmark.name.equals(name)).findFirst();
    }

    private static void fork(Benchmark benchmark) throws IOException, InterruptedException {
        System.out.println("\n## " + benchmark.name + " (heap " + benchmark.heap + ")");
        // The parallel collector is the faster, but only G1 can fill most of its heap with a cache.
        int status = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xms" + benchmark.heap,
                        "-Xmx" + benchmark.heap,
                        benchmark.name.endsWith("-cache") ? "-XX:+UseG1GC" : "-XX:+UseParallelGC",
                        "-XX:+IgnoreUnrecognizedVMOptions",
                        "-XX:+UseTransparentHugePages",
                        "--add-opens=java.base/java.util=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Benchmarks.class.getName(),
                        IN_THIS_JVM,
                        benchmark.name)
                .inheritIO()
                .start()
                .waitFor();
        if (status != 0) {
            throw new IllegalStateException(benchmark.name + " ended with status " + status);
        }
    }

    private static void printMachine() {
        var system = (com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        System.out.printf(
                Locale.ROOT,
                "%d %s cores, %d GiB, %s, Java %s%n",
                system.getAvailableProcessors(),
                system.getArch(),
                system.getTotalMemorySize() >> 30,
                system.getName(),
                System.getProperty("java.version"));
    }

    private static void printWorkload(Workload workload, int size) throws IOException {
        Codec<LineEvent> codec = Codec.lineEvents();
        OutputStream out = new BufferedOutputStream(System.out);
        for (Event event : workload.events(size, 1)) {
            out.write(codec.encode(Translation.toRecord(workload.label(), event), WireFormat.JSON));
            out.write('\n');
        }
        out.flush();
    }
}
