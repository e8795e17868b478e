package io.linematch.client;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.Order;
import io.linematch.schemas.Rejection;
import io.linematch.schemas.internal.steps.StepFinder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Knows the output that a job writes a second time after a restart. Unlike {@link AssignmentView}, it may start anywhere. */
public final class Repeats {

    private record Place(long generation, long seq) {}

    private static final Comparator<Place> IN_ORDER =
            Comparator.comparingLong(Place::generation).thenComparingLong(Place::seq);

    private final StepFinder<Boolean> steps = new StepFinder<>(() -> true);
    private final Map<String, Place> ordered = new HashMap<>();
    private final Set<String> rejected = new HashSet<>();

    public boolean isRepeat(Assignment event, ConsumerRecord<byte[], byte[]> record) {
        long generation = Headers.generation(record);
        boolean repeat = event.getSeq() < steps.due(event, generation);
        if (!repeat) {
            steps.take(event, generation);
        }
        return repeat;
    }

    public boolean isRepeat(Rejection rejection) {
        return !rejected.add(rejection.getPartition() + ":" + rejection.getOffset());
    }

    public boolean isRepeat(Order order) {
        Place place = new Place(order.getGeneration(), order.getSeq());
        Place before = ordered.get(order.getLine());
        boolean repeat = before != null && IN_ORDER.compare(place, before) <= 0;
        if (!repeat) {
            ordered.put(order.getLine(), place);
        }
        return repeat;
    }
}
