package io.linematch.analysis.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.analysis.result.LocalLines;
import io.linematch.analysis.result.Outcome;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Settings;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Order;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small inputs on which release 1.3 went wrong. */
class FleetAndSlotCasesTest {
    private final LocalLines lines = new LocalLines(Settings.defaults(), Limits.defaults());
    private final List<Assignment> changes = new ArrayList<>();
    private final List<Order> orders = new ArrayList<>();
    private final List<String> rejections = new ArrayList<>();
    private final List<String> ignored = new ArrayList<>();

    private void run(String name) throws IOException {
        Files.readAllLines(Path.of("src/test/resources/cases", name + ".jsonl")).forEach(this::apply);
    }

    private Outcome.Kind apply(String json) {
        Outcome outcome = lines.apply(
                Codec.lineEvents().decode(json.replace('\'', '"').getBytes(UTF_8)),
                Double.NaN,
                why -> rejections.add(why.code()));
        changes.addAll(outcome.changes());
        orders.addAll(outcome.orders());
        ignored.addAll(outcome.ignoredFields());
        return outcome.kind();
    }

    private Order lastOrder(String crew) {
        return orders.stream()
                .filter(order ->
                        order.getServer().equals(crew) && !order.getType().equals("expect"))
                .reduce((a, b) -> b)
                .orElseThrow();
    }

    private List<String> told() {
        return changes.stream()
                .map(change -> Stream.of(change.getRequest(), change.getServer(), change.getReason())
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    private static long at(String time) {
        return Instant.parse("2026-01-05T" + time + ":00Z").toEpochMilli();
    }

    @Test
    void reportsAloneNeverSetTheClockBack() throws IOException {
        run("faults/flushed-buffers");
        assertThat(orders).last().extracting(Order::getEta).isEqualTo(at("10:25"));
    }

    @Test
    void aCrewIsNoWitnessOfItsOwnWrongHour() throws IOException {
        run("faults/own-witness");
        assertThat(told())
                .noneMatch(change -> change.contains("gave_up"))
                .last()
                .asString()
                .startsWith("b ");
        assertThat(changes).last().extracting(Assignment::getServer).isNotNull();
    }

    @Test
    void aShiftThatBeginsDuringACallIsWorked() throws IOException {
        run("faults/next-shift");
        assertThat(rejections).isEmpty();
        assertThat(changes)
                .last()
                .extracting(Assignment::getRequest, Assignment::getType)
                .containsExactly("b", AssignmentType.assigned);
    }

    @Test
    void aCrewThatArrivesElsewhereIsStopped() throws IOException {
        run("faults/pinto-no-stop");
        assertThat(lastOrder("a").getType()).isEqualTo("stop");
    }

    @Test
    void aSmallReportCanBringACrewIntoReach() throws IOException {
        run("faults/small-report");
        assertThat(changes)
                .extracting(Assignment::getType)
                .containsExactly(AssignmentType.waiting, AssignmentType.assigned);
    }

    @Test
    void theNextTickIsWhenACrewDrivesIntoReach() throws IOException {
        run("faults/standby-into-reach");
        String line = changes.get(0).getLine();
        long next = lines.nextTick(line).orElseThrow();
        assertThat(changes).last().extracting(Assignment::getType).isEqualTo(AssignmentType.waiting);
        apply("{'type':'tick','line':'" + line + "','time':" + next + "}");
        assertThat(changes).last().extracting(Assignment::getType).isEqualTo(AssignmentType.assigned);
    }

    @Test
    void aCallWhosePlaceChangesWithTheRingGetsANewGo() throws IOException {
        run("faults/ring-no-new-go");
        assertThat(orders)
                .filteredOn(order -> order.getType().equals("go"))
                .extracting(Order::getPosition)
                .containsExactly(8.0, 25.0);
    }

    @Test
    void aTimeAtTheEndOfALongIsOutOfRange() throws IOException {
        run("faults/tick-max");
        assertThat(rejections).containsOnly("out_of_range");
    }

    @Test
    void expectOrdersDieAwayBehindAPinThatIsNeverReleased() {
        apply("{'type':'open','line':'A','policy':'soonest','speed':60,'time':" + at("00:00") + "}");
        Stream.of(
                        "'server','id':'van','position':0",
                        "'request','id':'a','position':1",
                        "'pin','id':'a'",
                        "'request','id':'b','position':2")
                .forEach(event -> apply("{'line':'A','type':" + event + "}"));
        IntStream.range(0, 1440)
                .forEach(minute -> apply("{'type':'tick','line':'A','time':" + (at("00:00") + 60_000L * minute) + "}"));
        assertThat(orders).filteredOn(order -> order.getType().equals("expect")).hasSizeBetween(2, 25);
    }

    @ParameterizedTest
    @ValueSource(strings = {"one-fast-tracker", "jump", "overshoot"})
    void aFaultyTrackerMovesNobody(String name) throws IOException {
        run("live/" + name);
        assertThat(told()).containsExactly("a near");
        assertThat(orders).extracting(Order::getType).containsExactly("go");
    }

    @Test
    void aCrewParkedJustPastATurnIsAtIt() throws IOException {
        run("live/past-the-turn");
        assertThat(lastOrder("parked").getEta()).isEqualTo(at("10:03"));
    }

    @Test
    void aCrewThatNeverSetsOffLosesItsCall() throws IOException {
        run("live/stalled");
        assertThat(told()).containsExactly("a stuck", "a free stalled");
        assertThat(changes.get(1).getTime()).isBetween(at("10:10"), at("10:11"));
    }

    @Test
    void theDispatchersChoiceIsSentAndKeepsItsCall() throws IOException {
        run("live/assign");
        assertThat(told()).containsExactly("a near", "a far pinned", "b near");
        assertThat(orders)
                .extracting(order -> order.getType() + " " + order.getServer())
                .containsSubsequence("go near", "go far", "stop near", "go near");
    }

    @Test
    void nobodyIsMovedIntoASlotThatHasBegun() throws IOException {
        run("bookings/past-slot");
        assertThat(told()).containsExactly("first 10:30", "second 12:00", "first served");
    }

    @Test
    void aNewFieldCountsOnlyUnderItsSetting() {
        assertThat(apply("{'type':'open','line':'A','cutoff':'noon','accuracy':{},'maxSpeed':-1}"))
                .isEqualTo(Outcome.Kind.APPLIED);
        assertThat(apply("{'type':'server','line':'A','id':'s','position':1,'to':[],'receivedAt':'soon','retireAt':1}"))
                .isEqualTo(Outcome.Kind.APPLIED);
        assertThat(ignored).containsExactlyInAnyOrder("cutoff", "accuracy", "maxSpeed", "to", "retireAt");
        apply("{'type':'request','line':'A','id':'r','position':'2026-01-05T10:00:00Z'}");
        apply("{'type':'open','line':'B','positions':'times','cutoff':'noon'}");
        assertThat(rejections).containsExactly("invalid_field", "invalid_setting");
    }
}
