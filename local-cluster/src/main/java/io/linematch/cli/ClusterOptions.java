package io.linematch.cli;

import io.linematch.client.wire.KafkaOptions;
import io.linematch.client.wire.TopicOptions;
import io.linematch.client.wire.WireConfig;
import io.linematch.schemas.WireFormat;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the commands that need a running job reach its topics. */
final class ClusterOptions {
    @Mixin
    KafkaOptions kafka = new KafkaOptions();

    @Mixin
    TopicOptions topics = new TopicOptions();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "What send writes: avro (default), json, confluent or bare. Reading needs it only for bare.")
    WireFormat format = WireFormat.AVRO;

    WireConfig wire() {
        return wire(List.of(), false);
    }

    WireConfig wire(List<Path> inputSchemas, boolean bareInput) {
        topics.nameAll();
        return WireConfig.of(kafka, topics, format, inputSchemas, bareInput);
    }
}
