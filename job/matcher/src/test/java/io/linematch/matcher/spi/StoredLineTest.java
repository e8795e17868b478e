package io.linematch.matcher.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Scenario;
import io.linematch.matcher.Seeds;
import io.linematch.matcher.Settings;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.pages.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StoredLineTest {
    private static final Settings BOUNDED =
            Settings.defaults().withPolicy(Policy.BOUNDED).withResolution(1.0);

    @ParameterizedTest
    @EnumSource(names = "SOONEST", mode = EnumSource.Mode.EXCLUDE)
    @Tag("every-level")
    void aRestoreAfterAnyEventChangesNothing(Policy policy) {
        Seeds.upTo(40, seed -> {
            Scenario scenario = new Scenario(seed);
            Settings settings = scenario.settings(policy).withRegions(seed % 4 == 0 ? List.of(2.0) : null);
            List<Event> events = scenario.life(seed % 40, 90, 60);
            events.addAll(scenario.dispatch(60));
            compare(
                    seed % 3 == 0
                            ? settings
                            : seed % 3 == 1
                                    ? scenario.withLimits(settings)
                                    : scenario.withServing(scenario.withLimits(settings)),
                    events,
                    1);
        });
    }

    /** A rebuilt tree has another shape than one that grew, and a line that empties is renumbered. */
    @ParameterizedTest
    @EnumSource(names = "SOONEST", mode = EnumSource.Mode.EXCLUDE)
    void aRestoreOfALargeLineChangesNothing(Policy policy) {
        Seeds.upTo(6, seed -> {
            Scenario scenario = new Scenario(seed);
            List<Event> events = scenario.life(seed % 5 < 2 ? 1500 : 300, 1500, 400);
            IntStream.range(0, 400).forEach(i -> events.add(scenario.request()));
            IntStream.range(0, 700).forEach(i -> events.add(scenario.release()));
            events.addAll(scenario.dispatch(300));
            compare(scenario.settings(policy), events, 97);
        });
    }

    /** The costs of leaving by an open end are kept up piecemeal, but worked out afresh after a restore. */
    @Test
    void aRestoreOfASweptLineChangesNothing() {
        Seeds.upTo(5, seed -> compare(BOUNDED.withPolicy(Policy.RECOURSE), Scenario.sweep(seed, 4000), 97));
    }

    @Test
    void theSelfCheckNoticesAnIndexThatHasGoneWrong() {
        Line line = new Line();
        Stream.of(Event.server("a", 0, 1), Event.server("b", 9, 1), Event.request("r", 1))
                .forEach(event -> apply(line, BOUNDED, event));
        line.firstRegion().selfCheck();
        line.firstRegion().dispatcher().servers().setPosition(1, 7);
        assertThatThrownBy(line.firstRegion()::selfCheck)
                .hasMessageContaining("free servers should be [[7, 1, 2]], but the index has [[9, 1, 2]]");
    }

    @Test
    void aLineThatUsesNoNewFieldStoresNothingForThem() {
        CountingStore store = new CountingStore();
        Line line = new Line();
        apply(line, BOUNDED, Event.request("r", 1));
        line.save(store);
        assertThat(store.pages).containsOnlyKeys("HEADER/0", "REQUESTS/0");
        int plain = store.read(Section.REQUESTS, 0).length;
        apply(line, BOUNDED, Event.updateRequest("r", null).withQueuePriority(1));
        line.save(store);
        assertThat(store.read(Section.REQUESTS, 0)).hasSize(plain + 1);
    }

    @Test
    void stateFollowsWhatIsPresent() {
        CountingStore store = new CountingStore();
        Line line = new Line();
        Random random = new Random(1);
        for (int i = 0; i < 1250; i++) {
            apply(line, BOUNDED, Event.server("s" + i, random.nextInt(1_000_000), 1));
        }
        long sizeOfAThousand = 0;
        long heapOfAThousand = 0;
        for (int i = 1_000_000; i < 1_200_000; i++) {
            if (i >= 1_001_000) {
                apply(line, BOUNDED, Event.release("r" + (i - 1000)));
            }
            apply(line, BOUNDED, Event.request("r" + i, random.nextInt(1_000_000)));
            if (i == 1_000_999) {
                line.save(store);
                sizeOfAThousand = store.size();
                heapOfAThousand = line.heapBytes();
            }
        }
        line.save(store);
        assertThat(store.size()).isLessThan(sizeOfAThousand * 11 / 10);
        assertThat(line.heapBytes()).isEqualTo(heapOfAThousand);
    }

    @Test
    void stateShrinksAfterAPeak() {
        CountingStore store = new CountingStore();
        Line line = new Line();
        apply(line, BOUNDED, Event.server("depot", 0, Integer.MAX_VALUE));
        IntStream.range(0, 20_000).forEach(i -> apply(line, BOUNDED, Event.request("r" + i, i)));
        line.save(store);
        long peakSize = store.size();
        long peakHeap = line.heapBytes();
        IntStream.range(0, 20_000)
                .filter(i -> i % 100 != 99)
                .forEach(i -> apply(line, BOUNDED, Event.release("r" + i)));
        line.save(store);
        assertThat(store.size()).isLessThan(peakSize / 50);
        assertThat(line.heapBytes()).isLessThan(peakHeap / 20);
    }

    @Test
    void onlyChangedPagesAreWritten() {
        CountingStore store = new CountingStore();
        Line line = new Line();
        Scenario scenario = new Scenario(5);
        Settings settings = scenario.settings(Policy.RECOURSE);
        scenario.life(20_000, 5_000, 0).forEach(event -> apply(line, settings, event));
        line.save(store);
        store.written = 0;
        apply(line, settings, Event.request("one more", 9e11));
        line.save(store);
        assertThat(store.written).isPositive().isLessThan(store.size() / 50);
    }

    @Test
    void requestsRewriteNoPageOfServers() {
        CountingStore store = new CountingStore();
        Line line = new Line();
        IntStream.range(0, 1000).forEach(i -> apply(line, BOUNDED, Event.server("s" + i, i, 1)));
        line.save(store);
        store.written = 0;

        IntStream.range(0, 20).forEach(i -> apply(line, BOUNDED, Event.request("r" + i, 50 * i + 0.7)));
        line.save(store);

        assertThat(store.written).isLessThan(store.size() / 4);
    }

    @Test
    void aNewerFormatIsRefusedByName() {
        CountingStore store = new CountingStore();
        Line line = new Line();
        apply(line, BOUNDED, Event.server("s", 0, 1));
        line.save(store);
        store.read(Section.SERVERS, 0)[0] = 12;
        assertThatThrownBy(() -> Line.load(store)).hasMessageContaining("'servers' has format version 6");
    }

    private static void compare(Settings settings, List<Event> events, int restoreEvery) {
        CountingStore store = new CountingStore();
        Line steady = new Line();
        Line restored = new Line();
        for (int i = 0; i < events.size(); i++) {
            assertThat(apply(restored, settings, events.get(i)))
                    .as("event %d", i)
                    .isEqualTo(apply(steady, settings, events.get(i)));
            if (i % restoreEvery == 0) {
                restored.save(store);
                restored = Line.load(store);
            }
        }
        CountingStore undisturbed = new CountingStore();
        steady.save(undisturbed);
        restored.save(store);
        assertThat(store.pages).as("the stored facts").containsExactlyInAnyOrderEntriesOf(undisturbed.pages);
        apply(restored, settings, Event.close());
        restored.save(store);
        assertThat(store.pages).as("close frees all state").isEmpty();
    }

    private static List<Object> apply(Line line, Settings settings, Event event) {
        List<Object> results = new ArrayList<>();
        try {
            line.apply(event, new Recorder(settings, results));
        } catch (RejectedEventException e) {
            results.add(e.getMessage());
        }
        return results;
    }

    /** Keeps region 0's changes, and the commands for the other regions as they would arrive there. */
    private record Recorder(Settings defaults, List<Object> results) implements Line.Host {
        @Override
        public Limits limits() {
            return Limits.defaults().withDedupeWindow(50);
        }

        @Override
        public long generation() {
            return 7;
        }

        @Override
        public void emit(Change change) {
            results.add(change);
        }

        @Override
        public void forward(int region, Command command, boolean mayBeRejected) {
            assertThat(CommandFormat.fromBytes(CommandFormat.toBytes(command))).isEqualTo(command);
            results.add(command);
        }
    }
}
