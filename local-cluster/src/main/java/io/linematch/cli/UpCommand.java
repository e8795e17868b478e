package io.linematch.cli;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.terminal.Terminal;
import io.linematch.broker.Broker;
import io.linematch.broker.Ports;
import io.linematch.broker.Topics;
import io.linematch.cli.demo.LiveDemo;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.cli.engine.SavedStates;
import io.linematch.cli.engine.StopSignal;
import io.linematch.console.Console;
import io.linematch.console.ConsoleOptions;
import io.linematch.events.UserError;
import io.linematch.pipeline.JobOptions;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "up",
        modelTransformer = UpCommand.Help.class,
        description =
                "Runs Kafka, Flink, the job and the console on loopback until Ctrl-C. The next start carries on from the same state.",
        footer = {
            "%nExamples:",
            "  linematch up --demo",
            "  linematch up --kafka-port 19092 --dashboard-port 18081 --output-format json"
        })
final class UpCommand implements Callable<Integer> {
    private static final Set<String> UNUSED = Set.of("--bootstrap-servers", "--stop-at-end");
    private static final int PARTITIONS = 4;
    private static final int TICK_SECONDS = 5;
    private static final int DEFAULT_KAFKA_PORT = 9092;

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where topics, state and the log are kept. Default: linematch-data.")
    Path data = Path.of("linematch-data");

    @Option(names = "--kafka-port", paramLabel = "PORT", description = "Default: 9092.")
    int kafkaPort = DEFAULT_KAFKA_PORT;

    @Option(names = "--dashboard-port", paramLabel = "PORT", description = "Default: 8081.")
    int dashboardPort = 8081;

    @Option(
            names = "--console-port",
            paramLabel = "PORT",
            description = "Default: 8080, or any free port if that is taken.")
    @Nullable
    Integer consolePort;

    @Option(
            names = "--no-console",
            description = "Start no console, and keep servers off the state topic unless --state-servers is given.")
    boolean noConsole;

    @Option(
            names = "--demo",
            description = "Keep three made-up lines alive: Quay, Clinic and Motorway. Each starts afresh.")
    boolean demo;

    @Mixin
    ConsoleOptions console = new ConsoleOptions();

    @Option(names = "--parallelism", paramLabel = "N", description = "Default: 2.")
    int parallelism = 2;

    @Mixin
    JobOptions job = new JobOptions();

    @Override
    public Integer call() throws Exception {
        Terminal terminal = Terminal.of(spec);
        Flags.refuse(spec, UNUSED::contains, "up runs its own Kafka until Ctrl-C");
        Path log = Files.createDirectories(data).resolve("linematch.log");
        Terminal.logTo(log);
        job.topics.nameAll();
        job.stateServers |= !noConsole;
        job.tickEvery =
                spec.commandLine().getParseResult().hasMatchedOption("--tick-every") ? job.tickEvery : TICK_SECONDS;
        console.check();
        if (consolePort != null && consolePort != 0) {
            requireFree(consolePort, "--console-port");
        }
        job.check();
        LocalFlink.checkedParallelism(parallelism);
        requireFree(kafkaPort, "--kafka-port");
        requireFree(dashboardPort, "--dashboard-port");
        if (kafkaPort == dashboardPort) {
            throw new UserError("--kafka-port and --dashboard-port are both " + kafkaPort + "; give each its own");
        }
        try (FileChannel lockFile =
                        FileChannel.open(data.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                FileLock lock = lockFile.tryLock()) {
            if (lock == null) {
                throw new UserError("another linematch up is using " + data + "; stop it, or choose another --data");
            }
            serve(log, terminal);
        }
        terminal.say("Stopped. The next 'linematch up' here carries on from the same state.");
        return 0;
    }

    private void serve(Path log, Terminal terminal) throws Exception {
        CompletableFuture<Boolean> stop = StopSignal.listen();
        SavedStates states = new SavedStates(data.resolve("state"));
        states.checkNotMoved();
        Configuration config = states.configuration();
        config.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
        config.set(RestOptions.BIND_PORT, Integer.toString(dashboardPort));
        terminal.note(
                config.contains(StateRecoveryOptions.SAVEPOINT_PATH)
                        ? "Starting Kafka and Flink from the saved state..."
                        : "Starting Kafka and Flink...");
        try (Broker broker = new Broker(data.resolve("kafka"), kafkaPort, Map.of());
                LocalFlink flink = new LocalFlink(config, log)) {
            Topics.createStamped(broker.address(), PARTITIONS, job.topics.arrivals);
            Topics.create(broker.address(), PARTITIONS, job.topics.all());
            Topics.createCompacted(broker.address(), PARTITIONS, requireNonNull(job.topics.state));
            job.kafka.bootstrapServers = broker.address();
            flink.submit(job);
            flink.awaitRunning();
            try (Console page = noConsole ? null : startConsole(terminal);
                    LiveDemo lines =
                            demo ? new LiveDemo(job.kafka.clientProperties(), job.wire(), terminal::note) : null) {
                if (page != null) {
                    terminal.say("Console:    " + page.address()
                            + (lines == null ? "" : "  (open it, and add a request to Clinic)"));
                }
                welcome(broker.address(), log, terminal);
                flink.runUntil(stop);
            }
            terminal.note("Saving the state...");
            states.keepOnly(flink.stopWithSavepoint(states.savepoints()));
        }
    }

    private Console startConsole(Terminal terminal) throws Exception {
        int port = consolePort != null
                ? consolePort
                : Ports.isFree(ConsoleCommand.USUAL_PORT) ? ConsoleCommand.USUAL_PORT : 0;
        return new Console(console, port, job.kafka.clientProperties(), job.wire(), terminal::note);
    }

    private void welcome(String kafka, Path log, Terminal terminal) {
        String where = kafkaPort == DEFAULT_KAFKA_PORT ? "" : " --bootstrap-servers " + kafka;
        terminal.say("Kafka:      " + kafka);
        terminal.say("Dashboard:  http://127.0.0.1:" + dashboardPort);
        terminal.say("Topics:     " + String.join(", ", job.topics.all()) + ", " + job.topics.state);
        terminal.say("Log:        " + log.toAbsolutePath());
        terminal.say("Try, in another terminal:");
        terminal.say("  echo '{\"type\":\"server\",\"line\":\"A1\",\"id\":\"crew\",\"position\":12}' | linematch send -"
                + where);
        terminal.say(
                "  echo '{\"type\":\"request\",\"line\":\"A1\",\"id\":\"call\",\"position\":9.5}' | linematch send -"
                        + where);
        terminal.say("  linematch watch" + where);
        terminal.say("  linematch show --line A1" + where);
        terminal.say("Ready. Ctrl-C stops.");
    }

    private static void requireFree(int port, String flag) {
        if (port < 1 || port > 65_535) {
            throw new UserError(flag + " is " + port + "; use a port from 1 to 65535");
        }
        if (!Ports.isFree(port)) {
            throw new UserError("port " + port + " is in use; stop what has it, or choose another with " + flag);
        }
    }

    /** Leaves out the job's flags that do not apply. */
    static final class Help implements CommandLine.IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            return Flags.hide(command, UNUSED::contains);
        }
    }
}
