package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a fleet refuses, and the rules that go by the clock. */
class FleetLimitsTest {
    private static final long TEN = Instant.parse("2026-01-05T10:00:00Z").toEpochMilli();
    private static final long MINUTE = 60_000;
    private static final Settings FLEET = RoadGraph.PLAIN;

    private final LineMatcher line = new LineMatcher(Settings.defaults());

    private List<Change> at(long minute, Event event) {
        return line.apply(event.withTime(TEN + minute * MINUTE));
    }

    private void refuses(Event event, String remedy) {
        assertThatThrownBy(() -> at(0, event))
                .isInstanceOf(RejectedEventException.class)
                .hasMessageContaining(remedy);
    }

    @Test
    void settingsThatCannotWorkAreRefusedWithTheRemedy() {
        refuses(Event.open(FLEET.withSpeed(null)), "needs speed");
        refuses(Event.open(FLEET.withRegions(List.of(5.0))), "regions");
        refuses(Event.open(Settings.defaults().withPolicy(Policy.BOUNDED).withStandby(Standby.HOME)), "soonest");
        refuses(
                Event.open(FLEET.withRoad(RoadType.DIVIDED)
                        .withTurns(List.of(0.0, 10.0))
                        .withStandbyAt(List.of(11.0))),
                "between two turns");
    }

    @Test
    void aRefusedEventLeavesTheFleetAsItWas() {
        at(0, Event.open(FLEET));
        at(
                0,
                Event.server("all-rounder", 0, 1)
                        .withSkills(IntStream.range(0, 64)
                                .mapToObj(i -> "skill" + i)
                                .toList()));
        refuses(Event.server("depot", 0, 2), "each crew as a server of its own");
        refuses(Event.request("odd", 1).withNeeds(List.of("one more")), "64 names");
        refuses(Event.request("seconds", 1).withGiveUpAt(TEN / 1000 + 600), "not seconds");
        IntStream.range(1, 10_000).forEach(i -> at(0, Event.server("crew" + i, i, 1)));
        refuses(Event.server("one too many", 0, 1), "several lines");
        assertThat(line.servers()).hasSize(10_000);
        assertThat(line.matching()).isEmpty();
        assertThat(line.queue()).isEmpty();
    }

    @Test
    void aCallWaitsBesideAFreeCrewForAtMostTwiceItsTime() {
        nearAtWorkAndFarFree();
        at(0, Event.updateRequest("first", null).withDoneAt(TEN + MINUTE));
        assertThat(at(0, Event.request("second", 1))).extracting(Change::reason).containsExactly("crew_due");
        // The work is always about to end, and the free crew is 20 minutes away.
        for (int minute = 1; minute <= 40; minute++) {
            assertThat(line.queue()).hasSize(1);
            at(minute, Event.updateRequest("first", null).withDoneAt(TEN + (minute + 1) * MINUTE));
        }
        assertThat(line.request("second").orElseThrow().server()).isEqualTo("far");
    }

    @Test
    void anUrgentCallWaitsOnlyOnAnEndThatIsKnownAndHasNotPassed() {
        nearAtWorkAndFarFree();
        for (int i = 0; i < 5; i++) {
            at(i + 1, Event.release("first"));
            at(i + 1, Event.request("first", 0));
            at(i + 1, Event.pin("first"));
        }
        assertThat(at(5, Event.request("routine", 1)))
                .extracting(Change::reason)
                .containsExactly("crew_due");
        at(5, Event.updateRequest("routine", null).withQueuePriority(1));
        assertThat(line.request("routine").orElseThrow().server()).isEqualTo("far");
        at(5, Event.release("routine"));
        at(5, Event.updateRequest("first", null).withDoneAt(TEN + 7 * MINUTE));
        assertThat(at(5, Event.request("urgent", 1).withQueuePriority(1)))
                .extracting(Change::reason)
                .containsExactly("crew_due");
        assertThat(line.apply(Event.tick(line.nextTick().orElseThrow())))
                .extracting(Change::server)
                .containsExactly("far");
        assertThat(line.orders().get(0).time()).isEqualTo(TEN + 7 * MINUTE + 1);
    }

    private void nearAtWorkAndFarFree() {
        at(0, Event.open(FLEET));
        at(0, Event.server("near", 0, 1));
        at(0, Event.server("far", 21, 1));
        at(0, Event.request("first", 0));
        at(0, Event.pin("first"));
    }

    @Test
    void aQuoteIsWhatTheCallWouldGetAndChangesNothing() {
        at(0, Event.open(FLEET.withTurnout(2)));
        at(0, Event.server("van", 3, 1));
        at(0, Event.server("truck", 9, 1).withSkills(List.of("tow")));
        Event lorry = Event.request("lorry", 1).withNeeds(List.of("tow"));
        Quote quote = line.quote(lorry).orElseThrow();
        assertThat(line.matching()).isEmpty();
        at(0, lorry);
        assertThat(line.orders())
                .extracting(CrewOrder::server, CrewOrder::eta)
                .containsExactly(tuple(quote.server(), quote.eta()))
                .containsExactly(tuple("truck", TEN + 10 * MINUTE));
    }

    @Test
    void theClockJumpsOnlyWhenASecondSourceAgrees() {
        at(0, Event.open(FLEET.withMaxSkew(60)));
        at(0, Event.server("one", 0, 1));
        at(0, Event.server("two", 9, 1));
        at(0, Event.request("call", 1).withReleaseAt(TEN + 100 * MINUTE));
        assertThat(at(500, Event.updateServer("one", 0.0, null))).isEmpty();
        assertThat(at(501, Event.updateServer("one", 0.0, null))).isEmpty();
        assertThat(at(502, Event.updateServer("two", 9.0, null)))
                .extracting(Change::reason)
                .containsExactly("expired");
    }
}
