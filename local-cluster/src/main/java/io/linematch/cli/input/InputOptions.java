package io.linematch.cli.input;

import io.linematch.cli.terminal.UserError;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which files to read. */
public final class InputOptions {
    @CommandLine.Parameters(arity = "0..1", paramLabel = "FILE", description = "The same as --input.")
    @Nullable
    Path file;

    @Option(names = "--input", paramLabel = "FILE", description = "Events as JSON Lines; - for standard input.")
    @Nullable
    Path input;

    @Option(names = "--servers", paramLabel = "FILE", description = "A table of servers.")
    @Nullable
    Path servers;

    @Option(names = "--requests", paramLabel = "FILE", description = "A table of requests.")
    @Nullable
    Path requests;

    @Mixin
    TableOptions tables = new TableOptions();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "For files with no byte-order mark. Default: UTF-8, UTF-16 or Windows-1252, whichever fits.")
    @Nullable
    Charset encoding;

    public Input open() throws IOException {
        Path events = input != null ? input : file;
        if (events != null && servers == null && requests == null && (input == null || file == null)) {
            return new JsonLines(TextFile.open(events, encoding));
        }
        if (events == null && servers != null && requests != null) {
            return new TableInput(TextFile.open(servers, encoding), TextFile.open(requests, encoding), tables);
        }
        throw new UserError("give either one --input, or both --servers and --requests");
    }

    public void refuseToOverwrite(List<Path> outputs) throws IOException {
        for (Path source : Stream.of(file, input, servers, requests)
                .filter(Objects::nonNull)
                .toList()) {
            for (Path output : outputs) {
                if (Files.exists(source) && Files.exists(output) && Files.isSameFile(source, output)) {
                    throw new UserError(
                            source + " is an input, and the results would overwrite it; choose another --out");
                }
            }
        }
    }
}
