package io.linematch.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.Order;
import io.linematch.schemas.Rejection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Knows the output that a job writes a second time after a restart. Unlike {@link AssignmentView}, it may start anywhere. */
public final class Repeats {
    private record Region(String line, int index) {}

    private record Place(long generation, long seq) {}

    private static final Comparator<Place> IN_ORDER =
            Comparator.comparingLong(Place::generation).thenComparingLong(Place::seq);

    private final Map<Region, Place> reached = new HashMap<>();
    private final Map<String, Place> ordered = new HashMap<>();
    private final Set<String> rejected = new HashSet<>();

    public boolean isRepeat(Assignment event, ConsumerRecord<byte[], byte[]> record) {
        Header header = record.headers().lastHeader(HeaderNames.GENERATION);
        Place place = new Place(header == null ? 0 : Long.parseLong(new String(header.value(), UTF_8)), event.getSeq());
        Region region = new Region(event.getLine(), event.getRegion());
        Place before = reached.get(region);
        boolean repeat = before != null && IN_ORDER.compare(place, before) <= 0;
        if (header == null && event.getType() == AssignmentType.closed) {
            // With no generation, the next life could not be told from a repeat.
            reached.remove(region);
        } else if (!repeat) {
            reached.put(region, place);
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
