package io.linematch.console;

import static java.util.Objects.requireNonNullElse;

import io.linematch.client.Headers;
import io.linematch.client.PresentState;
import io.linematch.client.Repeats;
import io.linematch.client.wire.TopicOptions;
import io.linematch.client.wire.WireConfig;
import io.linematch.console.live.EventLog;
import io.linematch.console.live.Lines;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineState;
import io.linematch.schemas.Order;
import io.linematch.schemas.Rejection;
import io.linematch.schemas.internal.steps.StepFinder;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Passes the job's committed output on to the lines, less any repeats. */
final class OutputReader {
    private final Lines lines;
    private final TopicOptions topics;
    private final Codec<LineState> states;
    private final Codec<Assignment> assignments;
    private final Codec<Order> orders;
    private final Codec<Rejection> rejections;
    private final StepFinder<Boolean> steps = new StepFinder<>(() -> true);
    private final Repeats repeats = new Repeats();
    private volatile boolean isCatchingUp = true;

    OutputReader(Lines lines, WireConfig wire) {
        this.lines = lines;
        topics = wire.topics();
        states = wire.stateCodec();
        assignments = wire.assignmentCodec();
        orders = wire.orderCodec();
        rejections = wire.rejectionCodec();
    }

    void caughtUp() {
        isCatchingUp = false;
    }

    void takeState(ConsumerRecord<byte[], byte[]> record) {
        lines.takeState(
                requireNonNullElse(record.key(), new byte[0]),
                PresentState.decode(states, record),
                record.timestamp(),
                Headers.handOver(record),
                isCatchingUp);
    }

    void takeEvent(ConsumerRecord<byte[], byte[]> record) {
        if (record.topic().equals(topics.assignments)) {
            takeChange(assignments.decode(record.value()), record);
        } else if (record.topic().equals(topics.rejected)) {
            lines.takeRejection(rejections.decode(record.value()), record.timestamp());
        } else {
            Order order = orders.decode(record.value());
            if (!repeats.isRepeat(order)) {
                lines.take(
                        order.getLine(),
                        new EventLog.Entry(
                                order.getGeneration(),
                                EventLog.ORDERS,
                                order.getSeq(),
                                order.getSeq(),
                                record.timestamp(),
                                List.of(),
                                order));
            }
        }
    }

    private void takeChange(Assignment change, ConsumerRecord<byte[], byte[]> record) {
        long generation = Headers.generation(record);
        List<Assignment> step =
                change.getSeq() < steps.due(change, generation) ? List.of() : steps.take(change, generation);
        if (!step.isEmpty()) {
            lines.take(
                    change.getLine(),
                    new EventLog.Entry(
                            Math.max(0, generation),
                            change.getRegion(),
                            step.get(0).getSeq(),
                            change.getSeq(),
                            record.timestamp(),
                            step,
                            null));
        }
    }
}
