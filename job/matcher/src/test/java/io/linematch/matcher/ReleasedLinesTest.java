package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lines that a released library saved, beside what it said of them. The files never change. */
class ReleasedLinesTest {
    @ParameterizedTest
    @ValueSource(strings = {"1.1.0-dispatch", "1.1.0-recourse", "1.2.0-dispatch", "1.2.0-farthest", "1.3.0-fleet"})
    void aSavedLineOpensWholeAndCarriesOn(String name) throws IOException {
        LineMatcher line = restore(name);
        assertThat(describe(line)).isEqualTo(Files.readAllLines(Path.of("src/test/resources/saved", name + ".txt")));
        if (name.endsWith("fleet")) {
            line.apply(Event.configure(Settings.defaults().withPolicy(Policy.BOUNDED)));
        }
        line.apply(Event.server("room for all", 0, 1000));
        line.apply(Event.server("room for all, too", 99, 1000));
        line.apply(Event.server("room below zero", -1, 1000));
        assertThat(line.queue()).isEmpty();
        ByteArrayOutputStream again = new ByteArrayOutputStream();
        line.save(again);
        assertThat(describe(LineMatcher.restore(
                        new ByteArrayInputStream(again.toByteArray()), Settings.defaults(), Limits.defaults())))
                .isEqualTo(describe(line));
    }

    @Test
    void aSavedLineTakesTheLaterSettingsAndKeepsItsOrderAmongEqualScores() throws IOException {
        LineMatcher line = restore("1.1.0-dispatch");
        List<Placement> waiting = line.queue();
        Placement first = waiting.get(0);
        waiting.stream()
                .filter(each -> each.region() == first.region())
                .forEach(each -> line.apply(Event.updateRequest(each.request(), first.position())));
        line.apply(Event.configure(
                Settings.defaults().withQueueOrder(QueueOrder.DISTANCE).withWaitWeight(0.1)));
        for (Placement next :
                waiting.stream().filter(each -> each.region() == first.region()).toList()) {
            assertThat(line.apply(Event.server("for " + next.request(), first.position(), 1)))
                    .filteredOn(change -> change.type() == Change.Type.ASSIGNED)
                    .extracting(Change::request)
                    .containsExactly(next.request());
        }
    }

    private static LineMatcher restore(String name) throws IOException {
        try (InputStream in = ReleasedLinesTest.class.getResourceAsStream("/saved/" + name + ".bin")) {
            return LineMatcher.restore(in, Settings.defaults(), Limits.defaults());
        }
    }

    private static List<String> describe(LineMatcher line) {
        List<String> rows = new ArrayList<>(List.of(line.cost() + " " + line.optimum()));
        Stream.concat(line.matching().stream(), line.queue().stream())
                .forEach(each -> rows.add(each.request() + " " + each.position() + " " + each.server() + " "
                        + each.pinned() + " " + each.queuePriority()));
        return rows;
    }
}
