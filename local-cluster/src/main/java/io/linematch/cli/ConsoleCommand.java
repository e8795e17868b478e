package io.linematch.cli;

import io.linematch.analysis.terminal.Terminal;
import io.linematch.cli.engine.StopSignal;
import io.linematch.console.Console;
import io.linematch.console.ConsoleOptions;
import io.linematch.events.UserError;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "console",
        description = "Serves a live page and an HTTP interface for a running job, until Ctrl-C.",
        footer = {
            "%nExamples:",
            "  linematch console --bootstrap-servers kafka:9092",
            "  LINEMATCH_TOKEN=... linematch console --bind 0.0.0.0 --host-name console.example.org"
        })
final class ConsoleCommand implements Callable<Integer> {
    static final int USUAL_PORT = 8080;

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Option(names = "--port", paramLabel = "PORT", description = "0 is any that is free. Default: 8080.")
    int port = USUAL_PORT;

    @Mixin
    ConsoleOptions options = new ConsoleOptions();

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() throws Exception {
        Terminal terminal = Terminal.of(spec);
        if (port < 0 || port > 65_535) {
            throw new UserError("--port is " + port + "; use a port from 0 to 65535");
        }
        try (Console console =
                new Console(options, port, cluster.kafka.clientProperties(), cluster.wire(), terminal::note)) {
            terminal.say("Console: " + console.address());
            terminal.say("Ready. Ctrl-C stops.");
            StopSignal.listen().get();
        }
        return 0;
    }
}
