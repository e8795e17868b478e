package io.linematch.cli;

import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.sync.Sync;
import io.linematch.sync.SyncOptions;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

@CommandLine.Command(
        name = "sync",
        description = "Keeps a SQLite or PostgreSQL database equal to a running job's matching.",
        footer = {
            "%nExamples:",
            "  linematch sync --history",
            "  linematch sync --jdbc 'jdbc:postgresql://db/clinic?user=linematch' --bootstrap-servers kafka:9092"
        })
final class SyncCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Mixin
    SyncOptions database = new SyncOptions();

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    /** A kill is as safe as any other way to stop, so no signal is caught. */
    @Override
    public Integer call() throws IOException, InterruptedException {
        Terminal terminal = Terminal.of(spec);
        long changes =
                new Sync(database, cluster.kafka.clientProperties(), cluster.wire(), terminal::note).run(() -> false);
        terminal.say("Applied " + Spelling.count(changes, "change") + ".");
        return 0;
    }
}
