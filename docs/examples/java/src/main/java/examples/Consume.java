package examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Prints a line's matching after each step. The arguments are Kafka's address and how many steps to wait for. */
public final class Consume {
    public static void main(String[] args) {
        Codec<Assignment> codec = Codec.assignments();
        AssignmentView view = new AssignmentView();
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                args[0],
                "group.id",
                "example-" + UUID.randomUUID(),
                "auto.offset.reset",
                "earliest",
                // Answers in milliseconds. The view drops what a restart of the job repeats.
                "isolation.level",
                "read_uncommitted");
        try (var consumer = new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.subscribe(List.of("linematch.assignments"));
            for (int steps = 0; steps < Integer.parseInt(args[1]); ) {
                for (var record : consumer.poll(Duration.ofSeconds(1))) {
                    Assignment event = codec.decode(record.value());
                    byte[] generation =
                            record.headers().lastHeader(HeaderNames.GENERATION).value();
                    if (!view.accept(event, Long.parseLong(new String(generation, UTF_8)))
                            .isEmpty()) {
                        System.out.println(event.getLine() + " " + view.matching(event.getLine()));
                        steps++;
                    }
                }
            }
        }
    }

    private Consume() {}
}
