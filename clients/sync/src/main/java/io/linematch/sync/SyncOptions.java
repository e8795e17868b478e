package io.linematch.sync;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The database, and what to keep in it. */
public final class SyncOptions {
    @Option(
            names = "--jdbc",
            paramLabel = "URL",
            description =
                    "jdbc:sqlite:FILE or jdbc:postgresql://HOST/DATABASE?user=NAME. A password comes from LINEMATCH_JDBC_PASSWORD. Default: jdbc:sqlite:linematch.db.")
    public String url = "jdbc:sqlite:linematch.db";

    @Option(names = "--table-prefix", paramLabel = "TEXT", description = "Default: linematch_.")
    public String prefix = "linematch_";

    @Option(names = "--history", description = "Also keep a row for each change.")
    public boolean history;

    @Option(names = "--stop-at-end", description = "Stop after what the topic holds now.")
    public boolean stopAtEnd;

    @Option(names = "--from-state", description = "First take the matching from the state topic, to get past a gap.")
    public boolean fromState;

    public @Nullable String password = System.getenv("LINEMATCH_JDBC_PASSWORD");
}
