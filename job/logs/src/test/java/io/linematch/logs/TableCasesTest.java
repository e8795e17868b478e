package io.linematch.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linematch.logs.input.Input;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Small files that release 1.1 misread or refused. */
class TableCasesTest {
    private static final String CASES = "src/test/resources/cases/";

    @TempDir
    Path folder;

    /** What a table of requests is read as. An event is its type, its id, and its position or time. */
    private record Read(List<String> events, List<String> rejections, String notes) {}

    private static Read read(Object requests, String flags) throws IOException {
        List<String> words = new ArrayList<>(
                List.of("--requests", requests instanceof Path ? requests.toString() : CASES + requests));
        Stream.of(flags.split(";", -1))
                .filter(word -> !word.isEmpty())
                .forEach(word -> words.add(word.replace("@", CASES)));
        InputOptions options = new InputOptions();
        new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(words.toArray(String[]::new));
        Input input = words.contains("--servers") ? options.open() : options.openRequests();
        List<String> events = new ArrayList<>();
        List<String> rejections = new ArrayList<>();
        input.read(record -> {
            LineEvent event = record.event();
            if (event == null) {
                rejections.add(record.rejection().getMessage());
            } else {
                events.add(event.getId()
                        + (event.getPosition() == null
                                ? " ends"
                                : " at " + Messages.spell(Math.rint(1000 * event.getPosition()) / 1000))
                        + (event.getTime() == null
                                ? ""
                                : " " + LocalDateTime.ofEpochSecond(event.getTime() / 1000, 0, ZoneOffset.UTC)));
            }
        });
        return new Read(events, rejections, String.join("\n", input.notes()));
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            date1904.xlsx       | ''                                   | b1 at 1740993000                                                                                    | ''
            chainage-format.xlsx| ''                                   | r1 at 12.345                                                                                        | ''
            merged.xlsx         | ''                                   | r1 at 11 2025-03-03T08:00, r2 at 48 2025-03-03T08:00, r1 ends 2025-03-03T09:00, r2 ends 2025-03-03T09:00 | ''
            hidden-row.xlsx     | ''                                   | old at 11, new at 12                                                                                | row 2 is hidden
            hhmm.csv            | --duration-unit;minutes              | r1 at 10 2025-03-04T08:50, r1 ends 2025-03-04T09:10, r2 at 11 2025-03-05T09:15, r2 ends 2025-03-05T09:35 | date+time
            epoch-ms.csv        | --duration-unit;minutes              | r1 at 10 2025-03-03T11:06:40, r2 at 11 2025-03-03T11:16:40, r1 ends 2025-03-03T11:36:40, r2 ends 2025-03-03T11:46:40 | milliseconds since 1970
            date-only-end.csv   | ''                                   | r1 at 11 2025-03-03T00:00, r2 at 12 2025-03-03T00:00, r1 ends 2025-03-04T00:00, r2 ends 2025-03-04T00:00, r3 at 12 2025-03-05T09:00, r3 ends 2025-03-06T00:00 | end of that day
            timestamps.csv      | ''                                   | r1 at 10 2025-03-14T08:00, r2 at 10 2025-03-14T08:10, r3 at 10 2025-03-14T13:20                     | EST is read as UTC-05:00
            unit-in-header.csv  | --request-duration;Duration (mins)   | r1 at 10 1970-01-01T08:00, r1 ends 1970-01-01T08:25                                                 | ''
            line-case-requests.csv | --servers;@line-case-servers.csv  | A at 10, B at 50, r1 at 11                                                                          | "'north' and 'North' are two lines"
            unknown-code.csv    | ''                                   | r1 at 12, r2 at 14, r3 at 31, r4 at 33, r5 at 99999, r6 at 35                                       | a code for unknown
            ring-requests.csv   | --route;@ring.geojson                | r1 at 36.348                                                                                        | is a ring, which is cut there
            reversed-piece.csv  | --route;@reversed-piece.geojson      | a at 17.924                                                                                         | ''
            array.json          | --request-position;km                | r1 at 12.5, r2 at 47                                                                                | is JSON
            points.geojson      | --request-position;km                | r1 at 12.5, r2 at 47                                                                                | is JSON
            """)
    void isReadAsItWasMeant(String name, String flags, String events, String note) throws IOException {
        Read read = read(name, flags);
        assertThat(read.rejections).isEmpty();
        assertThat(String.join(", ", read.events)).isEqualTo(events);
        assertThat(read.notes).contains(note.replace("\"", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"iso-dates.xlsx", "no-styles.xlsx", "strict.xlsx"})
    void aWorkbookIsReadHoweverItWasSaved(String name) throws IOException {
        assertThat(read(name, "").events)
                .containsExactly(
                        "a at 5 2025-03-03T09:00",
                        "a ends 2025-03-03T10:00",
                        "b at 6 2025-03-04T09:00",
                        "b ends 2025-03-04T10:00");
    }

    @Test
    void aFormulaWithNoValueStopsTheRunOnlyInAColumnThatIsUsed() throws IOException {
        assertThatThrownBy(() -> read("formula.xlsx", ""))
                .hasMessageContainingAll("cell D2", "open the file", "save it");
        assertThat(read("formula.xlsx", "--request-end;time").events).hasSize(4);
    }

    @Test
    void aPositionMayHaveAUnitOrALetterButNotTwoUnits() throws IOException {
        Read read = read("positions.csv", "");
        assertThat(read.events).containsExactly("r1 at 14.2", "r3 at 13.5", "r5 at 2.1");
        assertThat(read.rejections).hasSize(2);
        assertThat(read.notes).contains("'R14.2' is read as 14.2");
        Read mixed = read(file("mixed.csv", "id;position\na;13,5 km\nb;200 m\n"), "");
        assertThat(mixed.events).containsExactly("a at 13.5");
        assertThat(mixed.rejections).singleElement().asString().contains("is in m, but an earlier row is in km");
    }

    @Test
    void aRowOfTotalsIsPointedOut() throws IOException {
        assertThat(read(file("sums.csv", "id,position\na,12\nb,30\nTotal,42\n"), "").notes)
                .contains("row 4 looks like a total");
    }

    @Test
    void clocksWithNoColonAreReadWithoutADateToo() throws IOException {
        assertThat(read(file("clocks.csv", "id,position,time,end\na,1,0850,1005\n"), "").events)
                .containsExactly("a at 1 1970-01-01T08:50", "a ends 1970-01-01T10:05");
    }

    @Test
    void aRouteMayHaveAFeatureOnEachLineAndPointsServeForIt() throws IOException {
        String feature = "{\"type\":\"Feature\",\"geometry\":{\"type\":\"LineString\",\"coordinates\":%s}}\n";
        Path route =
                file("route.json", feature.formatted("[[8,50],[8.2,50]]") + feature.formatted("[[8.2,50],[8.4,50]]"));
        assertThat(read("points.geojson", "--route;" + route).events).containsExactly("r1 at 0", "r2 at 28.678");
    }

    @ParameterizedTest
    @ValueSource(strings = {"[[[179.9,0],[-179.9,0]]]", "[[[179.9,0],[180,0]],[[-180,0],[-179.9,0]]]"})
    void aRouteMayCrossThe180thMeridian(String pieces) throws IOException {
        Path route = file("route.json", "{\"type\":\"MultiLineString\",\"coordinates\":" + pieces + "}");
        assertThat(read(file("calls.csv", "id,lat,lon\na,0,179.95\nb,0,-179.95\n"), "--route;" + route).events)
                .containsExactly("a at 5.566", "b at 16.698");
    }

    @Test
    void anUnknownFieldIsNamedWithTheNearestKnownOne() throws IOException {
        Input events = CommandLine.populateCommand(
                        new InputOptions(),
                        file("events.jsonl", "{\"type\":\"open\",\"line\":\"a\",\"moves_per_evnt\":1}\n".repeat(2))
                                .toString())
                .open();
        events.read(record -> assertThat(record.event()).isNotNull());
        assertThat(events.notes())
                .singleElement()
                .asString()
                .endsWith("'moves_per_evnt' is ignored, 2 times; the nearest known one is movesPerEvent");
    }

    @Test
    void datesOfDotNetAndWithAFinalDotAreReadAndAnotherIsAnUnknownTime() throws IOException {
        assertThat(read("dotnet.json", "").events).containsExactly("1 at 3.5 2025-05-06T08:00");
        assertThat(read("dots.csv", "").events).containsExactly("1 at 3.5 2025-05-20T04:00");
        assertThat(read(file("odd.csv", "position,time\n1,noonish\n"), "").rejections)
                .singleElement()
                .asString()
                .contains("'noonish' is an unknown time");
    }
}
