package io.linematch.cli.demo;

import static java.util.Objects.requireNonNull;

import io.linematch.client.PresentState;
import io.linematch.client.Sender;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.Translation;
import io.linematch.events.UserError;
import io.linematch.matcher.Event;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Order;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;

/** Keeps three made-up lines alive, through the topics alone, as a user's producers would. */
public final class LiveDemo implements AutoCloseable {
    private static final long BEAT_MILLIS = 1000;

    private final Thread thread;
    private volatile boolean closed;

    public LiveDemo(Properties client, WireConfig wire, Consumer<String> notes) {
        thread = new Thread(
                () -> {
                    try {
                        run(client, wire);
                    } catch (UserError | KafkaException e) {
                        notes.accept("The made-up lines have stopped: " + e.getMessage());
                    }
                },
                "linematch-demo");
        thread.start();
    }

    private void run(Properties client, WireConfig wire) {
        Set<String> open = PresentState.read(client, wire, line -> true).keySet();
        try (Sender sender = new Sender(client, wire);
                TopicReader reader = new TopicReader(client, List.of(requireNonNull(wire.topics().orders)))) {
            reader.skipToEnd();
            Function<String, Consumer<Event>> afresh = name -> {
                Consumer<Event> line = event -> sender.send(Translation.toRecord(name, event), null);
                if (open.contains(name)) {
                    line.accept(Event.close());
                }
                return line;
            };
            Random random = new Random();
            DemoQuay quay = new DemoQuay(afresh.apply("Quay"), random);
            DemoClinic clinic = new DemoClinic(afresh.apply("Clinic"), random);
            DemoMotorway motorway = new DemoMotorway(afresh.apply(DemoMotorway.NAME), random);
            Codec<Order> orders = wire.orderCodec();
            for (long beat = 0; !closed; beat++) {
                long now = System.currentTimeMillis();
                quay.beat(beat);
                clinic.beat(beat, now);
                motorway.beat(beat, now);
                while (System.currentTimeMillis() < now + BEAT_MILLIS) {
                    reader.poll(record -> motorway.obey(orders.decode(record.value())));
                }
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
