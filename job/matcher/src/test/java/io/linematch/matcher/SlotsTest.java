package io.linematch.matcher;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Lines whose positions are times. */
@Tag("every-level")
class SlotsTest {
    private static final long MINUTE = 60_000;
    private static final long NINE = Instant.parse("2026-01-05T09:00:00Z").toEpochMilli();
    private static final Settings DIARY =
            Settings.defaults().withPolicy(Policy.BOUNDED).withPositions(PositionType.TIMES);

    private static double at(long minutes) {
        return (double) (NINE + minutes * MINUTE) / 1000;
    }

    @Test
    void nobodyEntersOrLeavesAClosedSlotUnasked() {
        Seeds.upTo(160, seed -> {
            Random random = new Random(seed);
            Policy policy = List.of(
                            Policy.BOUNDED,
                            Policy.BOUNDED,
                            Policy.GREEDY,
                            Policy.RECOURSE,
                            Policy.CAPPED,
                            Policy.FARTHEST)
                    .get(seed % 6);
            boolean limited = seed % 5 == 0;
            Settings settings = DIARY.withPolicy(policy)
                    .withCutoff(15 * random.nextInt(3))
                    .withClock(random.nextBoolean() ? ClockType.EVENTS : ClockType.RECEIVED)
                    .withRegions(seed % 4 == 3 ? List.of(at(200), at(400)) : List.of())
                    .withMaxDistance(limited ? 3600 : 0)
                    .withMovesPerRequest(limited ? 1 : 0)
                    .withQueueOrder(seed % 7 == 0 ? QueueOrder.DISTANCE : null);
            LineMatcher line = new LineMatcher(settings);
            LineMatcher restored = new LineMatcher(settings);
            line.apply(Event.tick(NINE));
            restored.apply(Event.tick(NINE));
            double cutoff = settings.cutoff();
            for (long minute = 0; minute < 500; minute += random.nextInt(4)) {
                long now = NINE + minute * MINUTE;
                // The clock moves in an event of its own, so that what follows can be told apart.
                for (Event event : List.of(Event.tick(now), any(random, minute).withTime(now))) {
                    double closedUpTo = at(minute) + 60 * cutoff;
                    Predicate<String> closed = line.servers().stream()
                            .filter(slot -> slot.position() <= closedUpTo)
                            .map(ServerStatus::server)
                            .collect(Collectors.toSet())::contains;
                    List<Change> changes;
                    try {
                        changes = line.apply(event);
                        cutoff = requireNonNullElse(event.settings().cutoff(), cutoff);
                    } catch (RejectedEventException e) {
                        changes = e.changes();
                    }
                    assertThat(Restored.changesOf(restored, event)).isEqualTo(changes);
                    boolean mayReopen = event.type() == Event.Type.CONFIGURE
                            || (event.type() == Event.Type.UPDATE_SERVER && event.hasPosition());
                    for (Change change : mayReopen ? List.<Change>of() : changes) {
                        boolean asked = "pinned".equals(change.reason());
                        assertThat(closed.test(change.server()) && !asked)
                                .as("%s enters on %s", change, event)
                                .isFalse();
                        assertThat(closed.test(change.from())
                                        && !asked
                                        && change.type() != Change.Type.RELEASED
                                        && !"retired".equals(change.reason()))
                                .as("%s leaves on %s", change, event)
                                .isFalse();
                    }
                }
                for (ServerStatus slot : line.servers()) {
                    assertThat(slot.isClosed()).as("%s", slot).isEqualTo(slot.position() <= at(minute) + 60 * cutoff);
                    assertThat(!slot.isClosed()
                                    || line.requestsOn(slot.server()).stream().allMatch(Placement::pinned))
                            .isTrue();
                }
                if (policy == Policy.BOUNDED && !limited) {
                    assertThat(line.cost()).isLessThanOrEqualTo(1.1 * line.optimum() + 1e-6);
                }
                restored = random.nextInt(10) == 0 ? Restored.copyOf(restored, settings) : restored;
            }
        });
    }

    private static Event any(Random random, long minute) {
        String slot = "slot" + random.nextInt(25);
        String booking = "b" + random.nextInt(40);
        long start = minute - 20 + random.nextInt(200);
        Long later = random.nextInt(3) == 0
                ? null
                : Long.valueOf(NINE + Math.max(minute, start - 10 + random.nextInt(50)) * MINUTE);
        return switch (random.nextInt(20)) {
            case 0, 1, 2, 3, 4 ->
                Event.server(slot, at(start), 1 + random.nextInt(2)).withRetireAt(later);
            case 5 -> Event.updateServer(slot, random.nextBoolean() ? null : at(start), random.nextInt(3));
            case 6 -> Event.retire(slot);
            case 7 -> random.nextBoolean() ? Event.pinTo(booking, slot) : Event.assign(booking, slot);
            case 8 -> random.nextBoolean() ? Event.pin(booking) : Event.unpin(booking);
            case 9, 10 -> Event.release(booking);
            case 11 -> Event.updateRequest(booking, at(start)).withQueuePriority(random.nextInt(3));
            case 12 ->
                random.nextInt(4) == 0
                        ? Event.configure(Settings.defaults().withCutoff(10 * random.nextInt(4)))
                        : Event.unpin(booking);
            default ->
                Event.request(booking, at(start))
                        .withQueuePriority(random.nextInt(5) / 2)
                        .withGiveUpAt(later)
                        .withReleaseAt(random.nextInt(4) == 0 ? later : null);
        };
    }

    @Test
    void aDiaryThatRollsOnForAYearStaysAsSmallAsAfterAMonth() {
        LineMatcher line = new LineMatcher(DIARY);
        Random random = new Random(1);
        int afterAMonth = 0;
        int served = 0;
        for (int day = 0; day < 365; day++) {
            long now = NINE + day * 1440L * MINUTE;
            for (int i = 0; i < 16; i++) {
                long start = (day + 7) * 1440L + 30L * i;
                served += (int) line
                        .apply(Event.server("slot" + (100_000 + 16 * day + i), at(start), 1)
                                .withRetireAt(NINE + (start + 30) * MINUTE)
                                .withTime(now))
                        .stream()
                        .filter(change -> "served".equals(change.reason()))
                        .count();
            }
            for (int i = 0; i < 12; i++) {
                line.apply(Event.request("b" + (100_000 + 12 * day + i), at((day + 7) * 1440L + random.nextInt(480)))
                        .withTime(now)
                        .withReleaseAt(now + 1_000_000 * MINUTE));
            }
            afterAMonth = day < 31 ? Math.max(afterAMonth, Restored.saved(line).length) : afterAMonth;
        }
        assertThat(served).isGreaterThan(4000);
        // Larger step numbers take a byte more.
        assertThat(Restored.saved(line).length).isLessThan(afterAMonth * 21 / 20);
    }

    @Test
    void aSlotThatRetiresBeforeItStartsHasItsBookingMovedHoweverLateTheNextEventIs() {
        LineMatcher line = new LineMatcher(DIARY);
        line.apply(Event.server("cancelled", at(60), 1)
                .withRetireAt(NINE + 30 * MINUTE)
                .withTime(NINE));
        line.apply(Event.server("later", at(300), 1));
        line.apply(Event.request("a", at(60)).withTime(NINE));
        assertThat(line.nextTick()).hasValue(NINE + 30 * MINUTE);
        assertThat(line.apply(Event.tick(NINE + 120 * MINUTE)))
                .extracting(Change::server, Change::reason)
                .containsExactly(tuple("later", "retired"));
    }

    @Test
    void aQuoteAndABookingNeedOpenSlots() {
        LineMatcher line = new LineMatcher(DIARY.withCutoff(30));
        line.apply(Event.server("ten", at(60), 1).withTime(NINE));
        line.apply(Event.server("noon", at(180), 1));
        assertThat(line.quote(at(60)).orElseThrow().server()).isEqualTo("ten");
        assertThat(line.quote(Event.request("", at(60)).withTime(NINE + 30 * MINUTE))
                        .orElseThrow()
                        .server())
                .isEqualTo("noon");
        assertThatThrownBy(() -> line.apply(Event.request("a", at(60)))).hasMessageStartingWith("time is missing");
        assertThatThrownBy(() -> line.apply(Event.server("ten", at(61), 1)))
                .hasMessageContaining("2026-01-05T10:00:00Z");
        assertThatThrownBy(() -> line.apply(Event.server("ms", 1000 * at(60), 1)))
                .hasMessageContaining("not milliseconds");
    }

    @Test
    void aClosingHandsThePapersPolicyOver() {
        LineMatcher line = new LineMatcher(DIARY.withPolicy(Policy.RECOURSE));
        line.apply(Event.server("ten", at(60), 1).withTime(NINE));
        line.apply(Event.request("a", at(60)).withTime(NINE));
        assertThat(line.apply(Event.tick(NINE + 60 * MINUTE)))
                .extracting(Change::policy, Change::reason)
                .containsExactly(tuple(Policy.BOUNDED, "slot_closed"));
        assertThat(line.inspect().get(0).handedOver())
                .isEqualTo(new Inspection.HandOver(Policy.RECOURSE, 3L, "slot_closed"));
    }
}
