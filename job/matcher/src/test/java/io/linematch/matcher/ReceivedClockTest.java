package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Fleets under the received clock, with its guards and a dispatcher's choices. */
@Tag("every-level")
class ReceivedClockTest {
    private static final long MINUTE = 60_000;
    private static final long TEN = Instant.parse("2026-01-05T10:00:00Z").toEpochMilli();
    private static final Settings FLEET =
            Settings.defaults().withPolicy(Policy.SOONEST).withSpeed(60).withClock(ClockType.RECEIVED);

    @Test
    void everyEventAndSettingSurvivesARestoreAndAHeldCallStays() {
        AtomicInteger held = new AtomicInteger();
        Seeds.upTo(60, seed -> {
            FleetEvents events = new FleetEvents(seed, 2 + seed % 9);
            Settings settings = events.settings().withClock(ClockType.RECEIVED).withStalledAfter(3);
            LineMatcher line = new LineMatcher(settings);
            LineMatcher restored = new LineMatcher(settings);
            for (int i = 0; i < 500; i++) {
                Event event = events.nextReceived();
                assertThat(Restored.changesOf(restored, event)).isEqualTo(Restored.changesOf(line, event));
                assertThat(restored.orders()).isEqualTo(line.orders());
                if (event.type() == Event.Type.ASSIGN
                        && line.orders().stream()
                                .anyMatch(order -> order.type() == CrewOrder.Type.GO
                                        && order.server().equals(event.to())
                                        && event.id().equals(order.request()))) {
                    held.incrementAndGet();
                    LineMatcher tried = Restored.copyOf(line, settings);
                    Restored.changesOf(
                            tried,
                            Event.request(
                                            "urgent",
                                            line.server(event.to())
                                                    .orElseThrow()
                                                    .position())
                                    .withQueuePriority(9));
                    assertThat(tried.request(event.id()).orElseThrow().server()).isEqualTo(event.to());
                }
                restored = i % 7 == 0 ? Restored.copyOf(restored, settings) : restored;
            }
        });
        assertThat(held.get()).isPositive();
    }

    /** The faulty crew lacks the skill that every call needs, so only through the clock could it touch the others. */
    @Test
    void oneTrackersTimesChangeNothingForAnyoneElse() {
        Seeds.upTo(60, seed -> {
            Random random = new Random(seed);
            Settings settings = FLEET.withSilentAfter(5).withTurnout(1).withMinSaving(1000);
            LineMatcher clean = new LineMatcher(settings);
            LineMatcher faulty = new LineMatcher(settings);
            long now = TEN;
            for (int i = 0; i < 400; i++, now += random.nextInt(20_000)) {
                String crew = "crew" + random.nextInt(4);
                String call = "call" + random.nextInt(8);
                Event event = (i == 0
                                ? Event.server("odd", 50, 1)
                                : switch (random.nextInt(8)) {
                                    case 0 ->
                                        Event.server(crew, random.nextInt(30), 1)
                                                .withSkills(List.of("tow"));
                                    case 1 ->
                                        Event.request(call, random.nextInt(30))
                                                .withNeeds(List.of("tow"))
                                                .withGiveUpAt(now + 9 * MINUTE)
                                                .withReleaseAt(now + 20 * MINUTE);
                                    case 2 -> Event.pin(call);
                                    case 3, 4 -> Event.updateServer(crew, null, null);
                                    default -> Event.updateServer("odd", 50.0, null);
                                })
                        .withTime(now)
                        .withReceivedAt(now);
                long wrong =
                        random.nextInt(9) == 0 ? random.nextLong() : now + random.nextLong(-90 * MINUTE, 90 * MINUTE);
                assertThat(Restored.changesOf(faulty, event.id().equals("odd") ? event.withTime(wrong) : event))
                        .isEqualTo(Restored.changesOf(clean, event));
                assertThat(faulty.orders()).isEqualTo(clean.orders());
                assertThat(faulty.servers()).isEqualTo(clean.servers());
            }
        });
    }

    @Test
    void aJumpIsBelievedOnceItsReportsHaveAgreedForTwoMinutes() {
        LineMatcher line = new LineMatcher(FLEET);
        line.apply(Event.server("van", 0, 1).withTime(TEN));
        for (int seconds = 15; seconds <= 135; seconds += 15) {
            assertThat(line.server("van").orElseThrow().position()).isZero();
            line.apply(Event.updateServer("van", 90.0, null).withTime(TEN + seconds * 1000L));
        }
        assertThat(line.server("van").orElseThrow().position()).isEqualTo(90);
    }

    @Test
    void inAJamACallMovesOnceAndACrewThatDrivesNeverStalls() {
        LineMatcher line = new LineMatcher(FLEET);
        List<String> crews = List.of("first", "second", "third");
        crews.forEach(crew ->
                line.apply(Event.server(crew, 20 + 10 * crews.indexOf(crew), 1).withTime(TEN)));
        line.apply(Event.server("driver", 1000, 1));
        line.apply(Event.request("a", 0));
        line.apply(Event.request("b", 1100));
        List<Change> changes = new ArrayList<>();
        for (int minute = 1; minute < 60; minute++) {
            for (String crew : crews) {
                changes.addAll(line.apply(Event.updateServer(crew, 20.0 + 10 * crews.indexOf(crew), null)
                        .withTime(TEN + minute * MINUTE)));
            }
            changes.addAll(line.apply(Event.updateServer("driver", 1000 + minute / 5.0, null)));
        }
        assertThat(changes)
                .extracting(Change::request, Change::server, Change::reason)
                .containsExactly(tuple("a", "second", "stalled"));
        assertThat(line.apply(Event.request("c", 20)))
                .extracting(Change::server)
                .containsExactly("third");
    }

    @Test
    void aCrewAtWorkCannotBeSentAndUnpinEndsAHold() {
        LineMatcher line = new LineMatcher(FLEET);
        line.apply(Event.server("near", 0, 1).withTime(TEN));
        line.apply(Event.server("far", 50, 1));
        line.apply(Event.request("a", 1));
        assertThat(line.apply(Event.assign("a", "far")))
                .extracting(Change::server, Change::reason)
                .containsExactly(tuple("far", "pinned"));
        assertThat(line.request("a").orElseThrow().pinned()).isFalse();
        assertThat(line.apply(Event.unpin("a"))).extracting(Change::server).containsExactly("near");
        line.apply(Event.pin("a"));
        line.apply(Event.request("b", 2));
        assertThatThrownBy(() -> line.apply(Event.assign("b", "near"))).hasMessageContaining("is at work on 'a'");
    }
}
