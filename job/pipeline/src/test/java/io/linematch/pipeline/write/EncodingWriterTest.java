package io.linematch.pipeline.write;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linematch.client.wire.WireConfig;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.WireFormat;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class EncodingWriterTest {
    @Test
    @Timeout(60)
    void aStartDoesNotWaitForARegistryWithoutBound() throws IOException {
        try (java.net.ServerSocket silent = new java.net.ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            JobOptions options = new JobOptions();
            options.kafka.schemaRegistry = "http://127.0.0.1:" + silent.getLocalPort();
            WireConfig wire = options.wire();
            assertThatThrownBy(() -> new AssignmentWriter(wire)
                            .prepare(wire.assignmentCodec(), WireFormat.CONFLUENT, Duration.ofSeconds(1)))
                    .hasMessageContaining("has given no id for the schema of linematch.assignments");
        }
    }
}
