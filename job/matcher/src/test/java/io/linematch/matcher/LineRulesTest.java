package io.linematch.matcher;

import static io.linematch.matcher.Event.close;
import static io.linematch.matcher.Event.configure;
import static io.linematch.matcher.Event.open;
import static io.linematch.matcher.Event.pin;
import static io.linematch.matcher.Event.pinTo;
import static io.linematch.matcher.Event.release;
import static io.linematch.matcher.Event.request;
import static io.linematch.matcher.Event.retire;
import static io.linematch.matcher.Event.server;
import static io.linematch.matcher.Event.tick;
import static io.linematch.matcher.Event.unpin;
import static io.linematch.matcher.Event.updateRequest;
import static io.linematch.matcher.Event.updateServer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class LineRulesTest {
    private static final Settings NONE = Settings.defaults();

    private LineMatcher matcher = new LineMatcher(NONE);

    private List<String> apply(Event... events) {
        return Stream.of(events)
                .flatMap(event -> matcher.apply(event).stream())
                .map(change -> Stream.of(
                                change.type(),
                                change.request(),
                                change.server(),
                                change.policy(),
                                change.reason(),
                                change.notice())
                        .filter(Objects::nonNull)
                        .map(Object::toString)
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    static Stream<Arguments> unusable() {
        return Stream.of(
                Arguments.of(request("r", Double.NaN), "invalid_field", "position is NaN"),
                Arguments.of(request("r", 1000000000.000001), "out_of_range", "coarser resolution"),
                Arguments.of(request("r", 1e300), "out_of_range", "1.0E300"),
                Arguments.of(request("", 1), "missing_field", "id is empty"),
                Arguments.of(request("x".repeat(1025), 1), "limit_exceeded", "1025 characters"),
                Arguments.of(request("a\uD800", 1), "invalid_field", "surrogate"),
                Arguments.of(server("b", 1, 0), "out_of_range", "capacity is 0"),
                Arguments.of(server("a", 2, 1), "conflict", "already a server at position 1 with capacity 1"),
                Arguments.of(release("nobody"), "unknown_id", "'nobody' is no request"),
                Arguments.of(retire("nobody"), "unknown_id", "'nobody' is no server"),
                Arguments.of(open(NONE.withPolicy(Policy.GREEDY)), "conflict", "already open with policy recourse"),
                Arguments.of(open(NONE.withT(2.0)), "invalid_setting", "does not apply"),
                Arguments.of(open(NONE.withPolicy(Policy.OFFLINE).withT(1.234)), "invalid_setting", "from 1 to 10"),
                Arguments.of(open(NONE.withEpsilon(-0.1)), "invalid_setting", "from 0 to 100"),
                Arguments.of(open(NONE.withPolicy(Policy.CAPPED).withEpsilon(0.0)), "invalid_setting", "from 0.01"),
                Arguments.of(open(NONE.withMaxMoves(2)), "invalid_setting", "use capped"),
                Arguments.of(open(NONE.withResolution(0.0)), "invalid_setting", "resolution is 0"),
                Arguments.of(open(NONE.withRegions(List.of(2.0, 1.0))), "invalid_setting", "ascending"),
                Arguments.of(open(NONE.withMinSaving(Double.NaN)), "invalid_setting", "minSaving is NaN"),
                Arguments.of(configure(NONE.withMovesPerEvent(-1)), "invalid_setting", "movesPerEvent is -1"),
                Arguments.of(configure(NONE.withResolution(1.0)), "invalid_setting", "cannot change"),
                Arguments.of(configure(NONE), "missing_field", "policy, epsilon"),
                Arguments.of(updateServer("a", null, null), "missing_field", "position or capacity"),
                Arguments.of(updateServer("a", 2.0, -1), "out_of_range", "capacity is -1"),
                Arguments.of(updateServer("a", Double.POSITIVE_INFINITY, 0), "invalid_field", "position is Infinity"),
                Arguments.of(updateRequest("a", 1.0), "unknown_id", "'a' is no request"),
                Arguments.of(tick(0).withTime(null), "missing_field", "needs time"),
                Arguments.of(request("r", 1).withDedupeId(""), "missing_field", "dedupeId is empty"));
    }

    @ParameterizedTest
    @MethodSource("unusable")
    void anUnusableEventNamesItsCauseAndChangesNothing(Event event, String code, String cause) {
        apply(server("a", 1, 1));
        assertThatThrownBy(() -> apply(event))
                .hasMessageContaining(cause)
                .isInstanceOfSatisfying(
                        RejectedEventException.class, e -> assertThat(e.code()).isEqualTo(code));
        assertThat(matcher.apply(request("r", 3)))
                .extracting(Change::step, Change::server)
                .containsExactly(tuple(2L, "a"));
    }

    @Test
    void aRejectedFirstEventDoesNotFixTheSettings() {
        assertThatThrownBy(() -> apply(request("r", Double.NaN))).isInstanceOf(RejectedEventException.class);
        assertThatThrownBy(() -> apply(close())).hasMessageContaining("not open");
        assertThat(apply(open(NONE.withPolicy(Policy.GREEDY)), request("r", 1)))
                .containsExactly("WAITING r no_servers");
    }

    @Test
    void retriesAreIgnored() {
        apply(open(NONE), server("a", 1, 2), request("r", 2));
        assertThat(apply(open(NONE), server("a", 1, 2), request("r", 2))).isEmpty();
        assertThat(matcher.apply(request("q", 2)).get(0).step()).isEqualTo(4);
    }

    @Test
    void distancesHaveNoBinaryNoise() {
        apply(server("a", 0, 2), request("r", 0.1));
        Change change = matcher.apply(request("q", 0.2)).get(0);
        assertThat(List.of(change.distance(), change.cost())).containsExactly(0.2, 0.3);
    }

    @ParameterizedTest
    @EnumSource(names = "SOONEST", mode = EnumSource.Mode.EXCLUDE)
    void totalsPassTwoToThe63AtTheEdgesOfTheLine(Policy policy) {
        Settings settings = NONE.withPolicy(policy).withResolution(1.0);
        apply(
                open(policy == Policy.OFFLINE ? settings.withT(9.99) : settings),
                server("a", -1e15, 5000),
                server("b", 1e15, 1));
        IntStream.range(0, 5000).forEach(i -> apply(request("r" + i, 1e15)));
        Change last = matcher.apply(request("last", -1e15)).get(0);
        assertThat(List.of(last.cost(), last.optimum())).containsOnly(4999 * 2e15);
    }

    @Test
    void requestsMayComeBeforeTheirServers() {
        assertThat(apply(request("x", 1), request("y", 9), server("a", 9, 1), server("b", 1, 1)))
                .containsExactly(
                        "WAITING x no_servers",
                        "WAITING y no_servers",
                        "ASSIGNED x a",
                        "POLICY BOUNDED server",
                        "REASSIGNED x b repair",
                        "ASSIGNED y a");
    }

    @Test
    void theDisplacedGoAheadOfThoseWhoWait() {
        apply(
                open(NONE.withPolicy(Policy.ONLINE)),
                server("a", 0, 2),
                request("x", 1),
                request("y", 2),
                request("z", 3));
        assertThatThrownBy(() -> apply(pin("z"))).hasMessageContaining("is waiting");
        assertThat(apply(pin("y"), retire("a"), server("b", 3, 1), release("x"), release("y")))
                .containsExactly(
                        "POLICY GREEDY pin",
                        "WAITING x retired",
                        "WAITING y retired",
                        "ASSIGNED x b",
                        "RELEASED x",
                        "ASSIGNED y b",
                        "RELEASED y",
                        "ASSIGNED z b");
    }

    @Test
    void cappedSaysOnceThatTheLineIsNoLongerAlternating() {
        apply(open(NONE.withPolicy(Policy.CAPPED)), server("a", 0, 2), server("b", 10, 2));
        assertThat(apply(request("w", -1), request("x", 1), request("y", 9), request("z", 8)))
                .containsExactly("ASSIGNED w a", "ASSIGNED x a", "ASSIGNED y b not_alternating", "ASSIGNED z b");
    }

    @Test
    void aCutLineRoutesByIdAndClosesEveryRegion() {
        apply(open(NONE.withRegions(List.of(10.0, 20.0))), server("a", 9, 1), server("b", 19, 1));
        assertThat(matcher.apply(request("x", 10)))
                .extracting(Change::region, Change::step, Change::seq, Change::server)
                .containsExactly(tuple(1, 4L, 1L, "b"));
        assertThatThrownBy(() -> apply(request("x", 1))).hasMessageContaining("already a request");
        assertThat(apply(request("y", 11), release("x")))
                .containsExactly("WAITING y all_busy", "POLICY BOUNDED release", "RELEASED x", "ASSIGNED y b");
        assertThat(matcher.apply(close()))
                .extracting(Change::region, Change::seq)
                .containsExactly(tuple(0, 1L), tuple(1, 6L), tuple(2, 1L));
        assertThat(matcher.apply(request("y", 11)))
                .extracting(Change::region, Change::step, Change::seq)
                .containsExactly(tuple(0, 1L, 1L));
    }

    @Test
    void aPauseKeepsPinnedRequestsAndSendsTheRestAway() {
        apply(
                open(NONE.withPolicy(Policy.GREEDY)),
                server("a", 0, 2),
                server("b", 9, 1),
                request("x", 1),
                request("y", 2),
                pin("x"));
        assertThat(apply(updateServer("a", null, 0), request("z", 0)))
                .containsExactly("REASSIGNED y b displaced", "WAITING z all_busy");
        assertThat(apply(updateServer("a", 3.0, 1))).isEmpty();
        assertThat(matcher.cost()).isEqualTo(9);
        assertThat(apply(updateServer("a", null, 2))).containsExactly("ASSIGNED z a");
    }

    @Test
    void theLowestPriorityMakesWayTheLatestAmongEqualsAndKeepsItsTurn() {
        apply(
                server("a", 0, 3),
                request("first", 1),
                request("second", 1),
                request("vip", 1).withQueuePriority(1),
                request("late", 1));
        assertThat(apply(request("urgent", 1).withQueuePriority(5)))
                .containsExactly("POLICY BOUNDED request", "ASSIGNED urgent a", "WAITING second preempted");
        assertThat(matcher.queue()).extracting(Placement::request).containsExactly("second", "late");
        assertThat(apply(updateRequest("late", null).withQueuePriority(1)))
                .containsExactly("WAITING first preempted", "ASSIGNED late a");
    }

    @Test
    void anOverrideDisplacesAnUnpinnedRequestOnly() {
        apply(
                open(NONE.withPolicy(Policy.GREEDY)),
                server("a", 0, 1),
                server("b", 9, 1),
                request("x", 1),
                request("y", 8));
        assertThat(apply(pinTo("y", "a"))).containsExactly("REASSIGNED y a pinned", "REASSIGNED x b displaced");
        assertThatThrownBy(() -> apply(pinTo("x", "a"))).hasMessageContaining("nobody can make way");
        assertThat(apply(unpin("y"), configure(NONE.withPolicy(Policy.BOUNDED))))
                .containsExactly("POLICY BOUNDED configure", "REASSIGNED x a repair", "REASSIGNED y b repair");
        assertThatThrownBy(() -> apply(configure(NONE.withPolicy(Policy.ONLINE))))
                .hasMessageContaining("use greedy, bounded or soonest");
        assertThat(apply(open(NONE.withPolicy(Policy.GREEDY))))
                .as("still a retry")
                .isEmpty();
    }

    @Test
    void thePapersPoliciesTakeChangesUntilTheirFirstRequest() {
        assertThat(apply(
                        server("a", 0, 1),
                        server("b", 5, 1),
                        updateServer("a", 1.0, 0),
                        configure(NONE.withPolicy(Policy.CAPPED)),
                        request("x", 1),
                        configure(NONE.withMinSaving(1.0)),
                        configure(NONE.withEpsilon(0.5))))
                .containsExactly("POLICY CAPPED configure", "ASSIGNED x b", "POLICY GREEDY configure");
    }

    @Test
    void requestsExpireAcrossRegionsInOrderEvenIfTheEventIsThenRejected() {
        apply(
                open(NONE.withPolicy(Policy.GREEDY).withRegions(List.of(10.0))),
                request("b", 1).withReleaseAt(5L),
                request("a", 11).withReleaseAt(5L),
                request("c", 1).withReleaseAt(4L),
                request("d", 1).withReleaseAt(6L));
        assertThatThrownBy(() -> apply(release("a").withTime(5L)))
                .isInstanceOfSatisfying(
                        RejectedEventException.class,
                        e -> assertThat(e.changes())
                                .extracting(Change::step, Change::request, Change::reason)
                                .containsExactly(
                                        tuple(6L, "c", "expired"),
                                        tuple(7L, "a", "expired"),
                                        tuple(8L, "b", "expired")));
    }

    @Test
    void nothingCrossesACut() {
        apply(open(NONE.withRegions(List.of(10.0))), server("a", 9, 1), server("b", 19, 1), request("x", 1));
        for (Event event : List.of(updateServer("a", 10.0, null), updateRequest("x", 12.0), pinTo("x", "b"))) {
            assertThatThrownBy(() -> apply(event)).hasMessageContainingAll("across a cut", "send a new");
        }
        assertThat(apply(updateServer("b", 10.0, 0), request("y", 11), configure(NONE.withPolicy(Policy.GREEDY))))
                .containsExactly("WAITING y no_servers", "POLICY GREEDY configure", "POLICY GREEDY configure");
    }

    @Test
    void aRedeliveryIsIgnoredWhileItIsInTheWindow() {
        matcher = new LineMatcher(
                NONE.withPolicy(Policy.GREEDY), Limits.defaults().withDedupeWindow(2));
        Event arrival = request("a", 1).withDedupeId("1");
        assertThat(apply(arrival, release("a").withDedupeId("2"), arrival))
                .containsExactly("WAITING a no_servers", "RELEASED a");
        assertThat(apply(tick(1).withDedupeId("3"), arrival, close(), arrival))
                .containsExactly("WAITING a no_servers", "CLOSED", "WAITING a no_servers");
    }

    @Test
    void limitsCanRequireAnOpenAndBoundTheHeap() {
        matcher = new LineMatcher(NONE, Limits.defaults().withOpenRequired(true).withHeapBytes(1 << 20));
        assertThatThrownBy(() -> apply(server("a", 1, 1))).hasMessageContaining("has had no open");
        apply(open(NONE));
        assertThatThrownBy(() -> IntStream.range(0, 10_000).forEach(i -> apply(server("s" + i, i, 1))))
                .hasMessageContaining("1 MiB of heap");
        assertThat(apply(retire("s0"), retire("s1"), request("r", 0))).contains("ASSIGNED r s2");
    }

    @Test
    void ticksCarryOnWithRepairsThatWereHeldBack() {
        apply(open(NONE.withPolicy(Policy.GREEDY).withEpsilon(0.0).withMovesPerEvent(2)));
        for (int i = 0; i < 300; i += 100) {
            apply(server("a" + i, i, 1), server("b" + i, i + 10, 1), request("x" + i, i + 6), request("y" + i, i + 9));
        }
        assertThat(apply(configure(NONE.withPolicy(Policy.BOUNDED))))
                .hasSize(3)
                .last()
                .asString()
                .endsWith("repair over_bound");
        assertThat(apply(tick(1), tick(2), tick(3)))
                .hasSize(4)
                .last()
                .asString()
                .endsWith("repair");
        assertThat(matcher.cost()).isEqualTo(matcher.optimum());
    }

    @Test
    void aRepairIsMadeOnlyIfItPays() {
        for (double minSaving : new double[] {6, 6.5}) {
            matcher = new LineMatcher(
                    NONE.withPolicy(Policy.BOUNDED).withResolution(1.0).withMinSaving(minSaving));
            apply(server("a", 0, 1), server("b", 10, 1), request("x", 6), request("y", 9));
            assertThat(matcher.cost()).isEqualTo(minSaving == 6 ? 7 : 13);
        }
    }

    @Test
    void whoeverEndsUpMakingWayIsTheDisplacedOne() {
        apply(
                open(NONE.withPolicy(Policy.BOUNDED)),
                server("a", 0, 2),
                server("b", 10, 1),
                request("near b", 4),
                request("near a", 0));
        assertThat(apply(updateServer("a", null, 1))).containsExactly("REASSIGNED near b b displaced");
    }
}
