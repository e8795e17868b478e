package io.linematch.cli;

import io.linematch.events.route.RouteOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a running job reads its input, for the commands that read it too. */
final class ArrivalOptions {
    @Option(names = "--input-schema", paramLabel = "FILE", description = "As the job has it.")
    List<Path> schemas = new ArrayList<>();

    @Option(names = "--bare-input", description = "As the job has it.")
    boolean bare;

    @Mixin
    RouteOptions route = new RouteOptions();
}
