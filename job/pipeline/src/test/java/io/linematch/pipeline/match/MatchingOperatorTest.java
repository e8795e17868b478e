package io.linematch.pipeline.match;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linematch.events.Translation;
import io.linematch.events.route.Routes;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.pages.Section;
import io.linematch.pipeline.records.Cause;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.records.RecordType;
import io.linematch.pipeline.records.StateUpdate;
import io.linematch.pipeline.state.KeyedPages;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.io.network.partition.MockResultPartitionWriter;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The line operator on real RocksDB, against the same lines matched with no state backend at all. */
class MatchingOperatorTest {
    private static final long ROOMY = 1 << 28;

    private final List<Assignment> output = new ArrayList<>();
    private KeyedOneInputStreamOperatorTestHarness<String, KeyedInput.ForLine, Outgoing> harness;
    private LineFunction function;
    private Limits limits = Limits.defaults();
    private long tickMillis;
    private long idleMillis;
    private Skips skips = Skips.NONE;
    private StateTopic stateTopic;
    private long offset;

    @AfterEach
    void stop() throws Exception {
        harness.close();
    }

    @ParameterizedTest(name = "cache of {0} bytes, restore every {1} events")
    @CsvSource({"268435456, 1, 22", "1, 1000000, 300", "40000, 97, 300"})
    void restoresAndEvictionsChangeNoOutput(long cacheBytes, int restoreEvery, int rounds) throws Exception {
        start(cacheBytes, null, 0);
        Map<String, LineMatcher> plain = new HashMap<>();
        List<Assignment> expected = new ArrayList<>();
        Random random = new Random(cacheBytes);
        int sent = 0;
        for (int round = 0; round < rounds; round++) {
            for (Policy policy : Policy.values()) {
                String line = policy.label();
                Event event = event(policy, round, rounds, random);
                plain.computeIfAbsent(line, name -> new LineMatcher(Settings.defaults()))
                        .apply(event)
                        .forEach(change -> expected.add(Translation.toAssignment(line, null, change)));
                send(line, event);
                if (++sent % restoreEvery == 0) {
                    restart(cacheBytes, 0);
                }
            }
        }
        drain();
        output.sort(Comparator.comparing(Assignment::getLine));
        expected.sort(Comparator.comparing(Assignment::getLine));
        assertThat(output).isEqualTo(expected).anyMatch(event -> event.getType() == AssignmentType.reassigned);
    }

    private static Event event(Policy policy, int round, int rounds, Random random) {
        int servers = rounds / 3;
        if (round == 0) {
            return Event.open(Settings.defaults()
                    .withPolicy(policy)
                    .withSpeed(policy == Policy.SOONEST ? Double.valueOf(60) : null));
        } else if (round <= servers) {
            return Event.server("s" + round, random.nextInt(servers), policy == Policy.SOONEST ? 1 : 1 + round % 2);
        } else if (round > rounds * 5 / 6) {
            return round % 2 == 0 ? Event.release("r" + (round - servers)) : Event.retire("s" + (rounds - round));
        }
        return Event.request("r" + round, random.nextInt(servers));
    }

    @Test
    void aSmallCacheServesLinesThatTakeTurnsAndFollowsTheTraffic() throws Exception {
        start(200_000, null, 0);
        hitsOfTurns(0, 200, 2);
        assertThat(hitsOfTurns(0, 200, 5)).isBetween(100L, 400L);
        hitsOfTurns(50, 60, 100);
        assertThat(hitsOfTurns(50, 60, 5)).isEqualTo(50);
        assertThat(function.cache.bytes()).isLessThan(210_000);
    }

    private long hitsOfTurns(int fromLine, int toLine, int rounds) throws Exception {
        long before = function.cache.hits();
        for (int round = 0; round < rounds; round++) {
            for (int line = fromLine; line < toLine; line++) {
                send("line" + line, Event.server("s", 1, 1));
            }
            drain();
        }
        return function.cache.hits() - before;
    }

    @Test
    void closingLeavesNoState() throws Exception {
        idleMillis = 3_600_000;
        start(1, null, 0);
        for (String line : List.of("cut", "whole")) {
            send(line, Event.open(Settings.defaults().withRegions(line.equals("cut") ? List.of(5.0) : null)));
            send(line, Event.server("s", 1, 1));
            send(line, Event.request("r", 2).withReleaseAt(9L).withDedupeId("d"));
        }
        restart(1, 0);
        assertThat(keysWithState()).containsOnly("cut", "whole");
        send("cut", Event.close());
        send("whole", Event.close());
        send("never opened", Event.release("r"));
        assertThat(keysWithState()).isEmpty();
        assertThat(harness.numProcessingTimeTimers()).isZero();
    }

    @Test
    void anIdleLineClosesButNotBecauseTheJobWasDown() throws Exception {
        idleMillis = 800;
        start(ROOMY, null, 0);
        send("quiet", Event.request("r", 1));
        send("busy", Event.request("r", 1));
        drain();
        harness.setProcessingTime(700);
        send("busy", Event.request("q", 1));
        drain();
        harness.setProcessingTime(1000);
        assertThat(closes()).containsExactly("quiet idle");
        restart(ROOMY, 50_000);
        harness.setProcessingTime(50_001);
        assertThat(closes()).containsExactly("quiet idle");
        harness.setProcessingTime(51_000);
        assertThat(closes()).containsExactly("quiet idle", "busy idle");
        assertThat(keysWithState()).isEmpty();
    }

    @Test
    void onlyALineOnWhichSomethingFallsDueGetsATickAndOnlyOneAfterALongStop() throws Exception {
        tickMillis = 5000;
        start(ROOMY, null, 0);
        Event open = Event.open(Settings.defaults()
                        .withPolicy(Policy.BOUNDED)
                        .withClock(io.linematch.matcher.ClockType.RECEIVED))
                .withReceivedAt(0L);
        for (int line = 0; line < 10_000; line++) {
            send("quiet" + line, open);
            send("quiet" + line, Event.request("r", 1).withReceivedAt(0L));
        }
        send("due", open);
        send("due", Event.request("r", 1).withReceivedAt(0L).withReleaseAt(60_000L));
        drain();
        assertThat(harness.numProcessingTimeTimers()).isOne();
        harness.setProcessingTime(55_000);
        assertThat(harness.getSideOutput(Topology.TICKS)).isNullOrEmpty();
        long week = 7 * 86_400_000L;
        restart(ROOMY, week);
        for (int second = 1; second < 30; second++) {
            harness.setProcessingTime(week + 1000L * second);
        }
        assertThat(harness.getSideOutput(Topology.TICKS))
                .map(tick -> tick.getValue().line())
                .containsExactly("due");
    }

    @Test
    void noAnswerWaitsForALaterRecordOrACheckpoint() throws Exception {
        idleMillis = 800;
        start(ROOMY, null, 0);
        send("line", Event.request("r", 1));
        assertThat(harness.extractOutputValues()).hasSize(1);
        harness.setProcessingTime(1000);
        assertThat(harness.extractOutputValues())
                .last()
                .matches(answer -> answer.assignment().getType() == AssignmentType.closed);
    }

    @Test
    void theNetworkIsFlushedOnlyAfterACommandOrARejectionWasSentOn() throws Exception {
        start(ROOMY, null, 0);
        ((MatchingOperator<?>) harness.getOperator()).flushAfter(5);
        List<Long> flushes = new ArrayList<>();
        harness.getEnvironment().addOutputs(List.of(new MockResultPartitionWriter() {
            @Override
            public void flushAll() {
                flushes.add(harness.getProcessingTime());
            }
        }));
        List<Event> events = List.of(
                Event.open(Settings.defaults()),
                Event.request("r", 1),
                Event.release("nobody"),
                Event.close(),
                Event.open(Settings.defaults().withRegions(List.of(5.0))),
                Event.request("far", 9));
        for (Event event : events) {
            send("line", event);
            drain();
            harness.setProcessingTime(harness.getProcessingTime() + 10);
        }
        assertThat(flushes).containsExactly(30L, 50L, 60L);
    }

    @Test
    void limitsRefuseQuickly() throws Exception {
        limits = limits.withLineSize(2).withWaiting(1);
        start(ROOMY, null, 0);
        for (int i = 0; i < 3; i++) {
            send("crowded", Event.server("s" + i, i, 1));
            send("queue", Event.request("r" + i / 2, 1));
        }
        drain();
        assertThat(harness.getSideOutput(Topology.REJECTED).stream()
                        .map(record -> record.getValue().getMessage()))
                .satisfiesExactly(
                        message -> assertThat(message).contains("limit of 2 servers"),
                        message -> assertThat(message).contains("waiting list already has its limit of 1"));
    }

    @Test
    void aFaultNamesItsLineAndRecordAndEitherCanBeSkipped() throws Exception {
        start(1, null, 0);
        send("it's bad", Event.server("s", 1, 1));
        send("good", Event.server("s", 1, 1));
        harness.getOperator().setCurrentKey("it's bad");
        new KeyedPages(function.getRuntimeContext()).write(Section.SERVERS, 0, new byte[] {4, 2});
        OperatorSubtaskState damaged = savepoint();
        assertThatThrownBy(() -> send("it's bad", Event.request("r", 1)))
                .hasMessageContainingAll(
                        "line 'it's bad' at partition 3 offset 2", "--skip-record 3:2", "--skip-line='it'\\''s bad'");
        for (Skips way : List.of(new Skips(Set.of("3:2"), Set.of()), new Skips(Set.of(), Set.of("it's bad")))) {
            harness.close();
            skips = way;
            offset = 2;
            start(1, damaged, 0);
            send("it's bad", Event.request("r", 1));
            send("good", Event.request("r", 1));
            drain();
            assertThat(harness.getSideOutput(Topology.REJECTED))
                    .extracting(record -> record.getValue().getCode() + " "
                            + record.getValue().getOffset())
                    .containsExactly("skipped 2");
        }
        assertThat(output).extracting(Assignment::getLine).containsExactly("good", "good");
    }

    @Test
    void aLineNearItsHeapLimitIsCountedAndThenRefusedWhileOthersGoOn() throws Exception {
        limits = limits.withHeapBytes(100_000);
        start(ROOMY, null, 0);
        for (int i = 0; i < 400; i++) {
            send("huge", Event.server("s" + i, i, 1));
        }
        send("small", Event.request("r", 1));
        drain();
        assertThat(harness.getSideOutput(Topology.REJECTED))
                .isNotEmpty()
                .allMatch(record -> record.getValue().getCode().equals("limit_exceeded"));
        assertThat(function.metrics.nearHeapLimit.count())
                .isGreaterThan(harness.getSideOutput(Topology.REJECTED).size());
        assertThat(output).hasSize(1);
    }

    @Test
    void aKeyThatHoldsOnIsNamedWhileItStillDoes() throws Exception {
        CompletableFuture<String> named = new CompletableFuture<>();
        start(ROOMY, null, 0);
        try (SlowLineWatch watch = new SlowLineWatch(Duration.ZERO, named::complete)) {
            watch.working("quick");
            watch.working("stuck");
            assertThat(named.get(1, TimeUnit.MINUTES)).isEqualTo("stuck");
        }
    }

    @Test
    void theStateIsFilledInOnceAndThenEachChangedRequestIsWrittenOnceACheckpoint() throws Exception {
        start(1, null, 0);
        for (Event event : List.of(
                Event.server("a", 0, 2), Event.server("b", 9, 2), Event.request("x", 1), Event.request("y", 8))) {
            send("old", event);
        }
        stateTopic = new StateTopic("state", false);
        restart(1, 0);
        assertThat(published()).containsExactly("x a 1.0", "y b 1.0", "region");
        restart(1, 0);
        assertThat(published()).isEmpty();
        for (Event event : List.of(Event.pinTo("x", "b"), Event.pinTo("x", "a"), Event.updateServer("a", 4.0, null))) {
            send("old", event);
            send("other", Event.release("nobody"));
        }
        assertThat(published()).containsExactly("x a 3.0", "region");
        send("old", Event.close());
        assertThat(published()).containsExactly("x gone", "y gone", "region gone");
    }

    @Test
    void serversAreFilledInWhenAskedForAndFollowTheirRequests() throws Exception {
        stateTopic = new StateTopic("state", false);
        start(1, null, 0);
        send("line", Event.server("a", 0, 2));
        assertThat(published()).containsExactly("region");
        stateTopic = new StateTopic("state", true);
        restart(1, 0);
        assertThat(published()).containsExactly("a has 0 of 2", "region");
        send("line", Event.request("x", 1));
        assertThat(published()).containsExactly("x a 1.0", "a has 1 of 2", "region");
        send("line", Event.server("b", 3, 1));
        send("line", Event.retire("a"));
        assertThat(published()).containsExactly("x b 2.0", "b has 1 of 1", "a gone", "region");
    }

    private List<String> published() throws Exception {
        drain();
        Queue<StreamRecord<StateUpdate>> records =
                requireNonNullElse(harness.getSideOutput(Topology.STATE), new ArrayDeque<>());
        List<String> updates = records.stream()
                .map(StreamRecord::getValue)
                .map(update -> requireNonNullElse(update.id(), "region")
                        + (update.value() == null
                                ? " gone"
                                : update.id() == null
                                        ? ""
                                        : update.kind() == StateUpdate.Kind.SERVER
                                                ? " has " + update.value().getLoad() + " of "
                                                        + update.value().getCapacity()
                                                : " " + update.value().getServer() + " "
                                                        + update.value().getDistance()))
                .toList();
        records.clear();
        return updates;
    }

    private List<String> closes() throws Exception {
        drain();
        return output.stream()
                .filter(event -> event.getType() == AssignmentType.closed)
                .map(event -> event.getLine() + " " + event.getReason())
                .toList();
    }

    private List<Object> keysWithState() throws Exception {
        drain();
        List<Object> keys = new ArrayList<>();
        for (String state : Stream.concat(
                        Stream.of(Section.values()).map(Section::stateName), Stream.of("idle-deadline"))
                .toList()) {
            try (Stream<Object> some = harness.getOperator()
                    .getKeyedStateBackend()
                    .getKeys(state, org.apache.flink.runtime.state.VoidNamespace.INSTANCE)) {
                some.forEach(keys::add);
            }
        }
        return keys;
    }

    private void start(long cacheBytes, OperatorSubtaskState saved, long now) throws Exception {
        function = new LineFunction(new MatchingConfig(
                Settings.defaults(), limits, cacheBytes, idleMillis, tickMillis, skips, stateTopic, Routes.NONE));
        harness = new KeyedOneInputStreamOperatorTestHarness<>(
                new MatchingOperator<>(function), KeyedInput::key, Types.STRING);
        // Incremental snapshots need a checkpoint coordinator, so they are left to the tests on a cluster.
        harness.setStateBackend(new EmbeddedRocksDBStateBackend(false));
        harness.setup(RecordType.of(Outgoing.class)
                .createSerializer(harness.getExecutionConfig().getSerializerConfig()));
        harness.setProcessingTime(now);
        harness.initializeState(saved);
        harness.open();
    }

    private void restart(long cacheBytes, long now) throws Exception {
        drain();
        OperatorSubtaskState saved = savepoint();
        harness.close();
        start(cacheBytes, saved, now);
    }

    private OperatorSubtaskState savepoint() throws Exception {
        return harness.snapshotWithLocalState(1, 1, SavepointType.savepoint(SavepointFormatType.NATIVE))
                .getJobManagerOwnedState();
    }

    private void send(String line, Event event) throws Exception {
        harness.processElement(
                new KeyedInput.ForLine(
                        line, Cause.of(3, offset++, null, new byte[1]), Translation.toRecord(line, event), null, false),
                0);
    }

    private void drain() throws Exception {
        harness.prepareSnapshotPreBarrier(1);

        harness.extractOutputValues().forEach(record -> output.add(record.assignment()));
        harness.getOutput().clear();
    }

    @Test
    void aRequestThatGivesUpLeavesTheStateTopic() throws Exception {
        stateTopic = new StateTopic("state", false);
        start(1, null, 0);
        send("line", Event.request("x", 1).withGiveUpAt(5L));
        assertThat(published()).containsExactly("x null null", "region");
        restart(1, 0);
        send("line", Event.tick(5));
        assertThat(published()).containsExactly("x gone", "region");
    }
}
