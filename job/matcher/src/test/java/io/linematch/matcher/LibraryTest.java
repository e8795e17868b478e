package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the library offers beside applying events. */
class LibraryTest {
    private static final Settings CUT =
            Settings.defaults().withPolicy(Policy.BOUNDED).withRegions(List.of(100.0));

    private final LineMatcher line = new LineMatcher(CUT);

    @BeforeEach
    void fill() {
        Stream.of(
                        Event.server("west", 0, 2),
                        Event.server("east", 110, 1),
                        Event.request("x", 1.5),
                        Event.request("y", 120),
                        Event.request("z", 130),
                        Event.pin("y"))
                .forEach(line::apply);
    }

    @Test
    void saysWhoIsWhere() {
        assertThat(line.matching())
                .extracting(
                        Placement::request,
                        Placement::server,
                        Placement::distance,
                        Placement::region,
                        Placement::pinned)
                .containsExactly(tuple("x", "west", 1.5, 0, false), tuple("y", "east", 10.0, 1, true));
        assertThat(line.requestsOn("east")).containsExactly(line.request("y").orElseThrow());
        assertThat(line.queue())
                .extracting(Placement::request, Placement::server)
                .containsExactly(tuple("z", null));
        assertThat(line.request("nobody")).isEmpty();
        assertThat(line.requestsOn("nobody")).isEmpty();
    }

    @Test
    void aQuoteChangesNothing() throws IOException {
        byte[] before = saved(line);
        assertThat(line.quote(4).orElseThrow())
                .extracting(Quote::server, Quote::distance, Quote::optimumRise)
                .containsExactly("west", 4.0, 4.0);
        assertThat(line.quote(101)).isEmpty();
        assertThat(saved(line)).isEqualTo(before);
    }

    @Test
    void aDamagedSaveIsRefused() throws IOException {
        byte[] sound = saved(line);
        assertThat(restored(sound).matching()).isEqualTo(line.matching());
        for (int at = 0; at < sound.length; at++) {
            byte[] flipped = sound.clone();
            flipped[at] ^= 0x41;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, at))) {
                assertThatThrownBy(() -> restored(damaged)).isInstanceOf(IOException.class);
            }
        }
    }

    @Test
    @Tag("every-level")
    void aRestoredLineCarriesOnLikeTheOriginal() {
        List<Policy> policies = List.copyOf(EnumSet.complementOf(EnumSet.of(Policy.SOONEST)));
        Seeds.upTo(8 * policies.size(), seed -> {
            Scenario scenario = new Scenario(seed);
            Settings settings = scenario.withLimits(scenario.settings(policies.get(seed / 8 % policies.size())))
                    .withRegions(seed % 2 == 0 ? List.of(-1.0, 2.0) : null);
            LineMatcher steady = new LineMatcher(settings);
            LineMatcher copy = new LineMatcher(settings);
            List<Event> events = scenario.life(20, 20, 0);
            events.addAll(scenario.dispatch(150));
            for (Event event : events) {
                assertThat(outcome(copy, event)).as("%s", event).isEqualTo(outcome(steady, event));
                try {
                    copy = restored(saved(copy));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        });
    }

    @Test
    void eventsAndSettingsAreValues() {
        Event urgent = Event.request("r", 1).withQueuePriority(2);
        assertThat(urgent)
                .isEqualTo(Event.request("r", 1).withQueuePriority(2))
                .hasSameHashCodeAs(Event.request("r", 1).withQueuePriority(2))
                .isNotEqualTo(Event.request("r", 1))
                .hasToString("request{id=r, position=1.0, queuePriority=2}");
        assertThat(CUT.withEpsilon(0.2))
                .isEqualTo(CUT.withEpsilon(0.2))
                .isNotEqualTo(CUT)
                .hasToString("{policy=bounded, epsilon=0.2, regions=[100.0]}");
    }

    private static Object outcome(LineMatcher matcher, Event event) {
        try {
            return matcher.apply(event);
        } catch (RejectedEventException e) {
            return List.of(e.getMessage(), e.changes());
        }
    }

    private static byte[] saved(LineMatcher matcher) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        matcher.save(out);
        return out.toByteArray();
    }

    private static LineMatcher restored(byte[] bytes) throws IOException {
        return LineMatcher.restore(new ByteArrayInputStream(bytes), CUT, Limits.defaults());
    }
}
