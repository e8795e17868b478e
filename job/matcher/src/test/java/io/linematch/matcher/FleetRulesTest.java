package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.spi.LocalLine;
import io.linematch.matcher.spi.RegionView;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A fleet under every setting and every event, with a clock that runs, and is sometimes wrong. */
class FleetRulesTest {
    private final Set<String> seen = new HashSet<>();

    @Test
    @Tag("every-level")
    void theRulesHoldAtEveryStepAndARestoreChangesNothing() {
        Seeds.upTo(40, seed -> {
            FleetEvents events = new FleetEvents(seed, seed % 20 == 19 ? 150 : 3 + seed % 8);
            Settings settings = events.settings();
            LocalLine steady = new LocalLine(settings, Limits.defaults());
            LocalLine copy = new LocalLine(settings, Limits.defaults());
            ControlRoom room = new ControlRoom();
            for (int step = 0; step < 600; step++) {
                Event event = events.next();
                List<Object> outcome = outcome(steady, event);
                assertThat(outcome(copy, event)).as("%s", event).isEqualTo(outcome);
                copy = restored(copy, settings);
                room.follow(event, outcome.get(0) instanceof String, steady);
            }
        });
        assertThat(seen)
                .contains(
                        "go",
                        "stop",
                        "stand_by",
                        "expect",
                        "crew_due",
                        "no_skill",
                        "out_of_reach",
                        "silent",
                        "declined",
                        "preempted",
                        "repair",
                        "diverted",
                        "gave_up");
    }

    private List<Object> outcome(LocalLine line, Event event) {
        List<Change> changes = new ArrayList<>();
        Object result;
        try {
            result = line.apply(event, changes);
        } catch (RejectedEventException e) {
            result = e.getMessage();
        }
        changes.forEach(change -> seen.add(change.reason()));
        line.orders().forEach(order -> seen.add(order.type().label()));
        return List.of(result, changes, List.copyOf(line.orders()), line.nextTick());
    }

    private static LocalLine restored(LocalLine line, Settings settings) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            line.save(bytes);
            LocalLine copy = new LocalLine(settings, Limits.defaults());
            copy.restore(new ByteArrayInputStream(bytes.toByteArray()));
            return copy;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Knows only the events that it sent and the orders that it read. */
    private static final class ControlRoom {
        final Map<String, String> going = new HashMap<>();
        final Map<String, List<String>> names = new HashMap<>();
        final Set<List<String>> declined = new HashSet<>();

        long seq;

        void follow(Event event, boolean rejected, LocalLine line) {
            for (CrewOrder order : line.orders()) {
                assertThat(order.seq()).isEqualTo(++seq);
                if (order.type() != CrewOrder.Type.EXPECT) {
                    going.compute(order.server(), (crew, old) -> order.request());
                }
            }
            if (!line.kind().fleet()) {
                // Another policy keeps none of this, and says who goes where on the assignments topic.
                going.clear();
                names.clear();
                declined.clear();
                return;
            }
            RegionView view = line.regions().get(0).view();
            if (!rejected) {
                note(event);
            }
            for (Placement call : view.assigned()) {
                if (!call.pinned()) {
                    assertThat(going.get(call.server()))
                            .as("after %s, the order of %s", event, call.server())
                            .isEqualTo(call.request());
                    assertThat(names.getOrDefault(call.server(), List.of()))
                            .containsAll(names.getOrDefault(call.request(), List.of()));
                    assertThat(declined).doesNotContain(List.of(call.request(), call.server()));
                    assertThat(view.server(call.server()).capacity()).isOne();
                }
            }
            Map<String, String> held =
                    view.assigned().stream().collect(Collectors.toMap(Placement::server, Placement::request));
            going.entrySet()
                    .removeIf(order -> view.assigned().stream()
                            .anyMatch(call -> call.pinned() && call.server().equals(order.getKey())));
            assertThat(held)
                    .as("after %s, no crew drives to a call that is not its own", event)
                    .containsAllEntriesOf(going);
            assertThat(line.regions().get(0).optimum())
                    .isLessThanOrEqualTo(line.regions().get(0).cost());
        }

        void note(Event event) {
            List<String> given = event.skills() != null ? event.skills() : event.needs();
            if (given != null) {
                names.put(event.id(), given);
            }
            if (event.type() == Event.Type.REQUEST) {
                declined.removeIf(pair -> pair.get(0).equals(event.id()));
            } else if (event.type() == Event.Type.DECLINE) {
                declined.add(List.of(event.id(), event.by()));
            }
        }
    }
}
