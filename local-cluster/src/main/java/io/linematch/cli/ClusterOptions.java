package io.linematch.cli;

import static java.util.Objects.requireNonNullElse;

import io.linematch.client.wire.KafkaOptions;
import io.linematch.client.wire.TopicOptions;
import io.linematch.client.wire.WireConfig;
import io.linematch.schemas.WireFormat;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How {@code send}, {@code watch}, {@code show} and {@code report} reach a running job's topics. */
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
        topics.state = requireNonNullElse(topics.state, TopicOptions.USUAL_STATE);
        topics.orders = requireNonNullElse(topics.orders, TopicOptions.USUAL_ORDERS);
        return WireConfig.of(kafka, topics, format, inputSchemas, bareInput);
    }
}
