package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Settings;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} through Kafka and Flink at parallelism 2. */
class EnginesIT {
    @TempDir
    Path folder;

    @Test
    void bothEnginesWriteTheSameBytesAndRegionsMatchAsSeparateLines() throws IOException {
        List<LineEvent> arrivals = new ArrayList<>(Traffic.everyEvent(600, 400));
        List<LineEvent> quarters =
                Traffic.line("quarters", Settings.defaults().withRegions(List.of(25.0, 50.0, 75.0)), 800, 800);
        arrivals.addAll(quarters);
        arrivals.addAll(Traffic.fleet("fleet", 120));
        for (LineEvent arrival : quarters.subList(1, quarters.size())) {
            arrivals.add(
                    Translation.toRecord("quarter" + (int) (arrival.getPosition() / 25), Translation.toEvent(arrival)));
        }
        // A cut line that ends with a refused pin in a far region, and comes back uncut.
        Stream.of(
                        Event.close(),
                        Event.open(Settings.defaults().withRegions(List.of(1.0))),
                        Event.request("r", 2),
                        Event.request("r", 2),
                        Event.pin("r"),
                        Event.close(),
                        Event.server("s", 2, 1),
                        Event.server("s", 3, 1),
                        Event.request("r", 1e300),
                        Event.request("r", 2),
                        Event.request("due", 1).withReleaseAt(5L),
                        Event.release("due").withTime(5L),
                        Event.server("silent", 2, 1),
                        Event.updateServer("s", 9.0, null))
                .forEach(event -> arrivals.add(Translation.toRecord("cut", event)));
        Path input = Traffic.write(folder.resolve("in.jsonl"), arrivals);
        Files.writeString(input, "not an event\n", StandardOpenOption.APPEND);

        for (String engine : List.of("flink", "direct")) {
            Cli.run("run", "--input", input, "--engine", engine, "--out", folder.resolve(engine))
                    .expect(1);
        }

        for (String file : List.of(
                "events.jsonl", "orders.jsonl", "rejected.jsonl", "assignments.csv", "released.csv", "report.html")) {
            assertThat(folder.resolve("flink").resolve(file))
                    .hasSameBinaryContentAs(folder.resolve("direct").resolve(file));
        }
        assertThat(Files.readAllLines(folder.resolve("flink/rejected.jsonl"))).hasSize(5);
        assertThat(folder.resolve("flink/orders.jsonl")).content().contains("\"go\"", "\"stand_by\"", "\"expect\"");
        Map<String, List<Assignment>> output = Traffic.byRegion(Traffic.read(folder.resolve("flink/events.jsonl")));
        for (int region = 0; region < 4; region++) {
            assertThat(output.get("quarters/" + region).stream().map(EnginesIT::essence))
                    .isNotEmpty()
                    .isEqualTo(output.get("quarter" + region + "/0").stream()
                            .map(EnginesIT::essence)
                            .toList());
        }
    }

    private static List<Object> essence(Assignment event) {
        return Arrays.asList(
                event.getSeq(),
                event.getType(),
                event.getRequest(),
                event.getServer(),
                event.getCost(),
                event.getOptimum());
    }
}
