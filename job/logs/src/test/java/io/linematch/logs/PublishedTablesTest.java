package io.linematch.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.linematch.schemas.Assignment;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with what real logs hold: dates apart, durations, chainage, shifts, coordinates and containers. */
class PublishedTablesTest {
    private static final String CASES = "src/test/resources/cases/tables/";

    @TempDir
    Path folder;

    private MatchedTables last;

    /** A table is the name of an example, or else its own text. */
    private MatchedTables run(Object servers, Object requests, String... flags) throws IOException {
        last = MatchedTables.of(table(servers, "s.csv"), table(requests, "r.csv"), flags);
        return last;
    }

    private Path table(Object table, String name) throws IOException {
        return table instanceof Path path
                ? path
                : table.toString().contains("\n")
                        ? Files.writeString(folder.resolve(name), table.toString())
                        : Path.of(CASES + "" + table + ".csv");
    }

    private List<String> assigned() throws IOException {
        return last.events().stream()
                .filter(event -> event.getServer() != null)
                .map(event -> event.getRequest() + " " + event.getServer() + " " + event.getDistance())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "date-column | | mon A 1.0, tue A 2.0 | date+time",
                "date-column | --request-time date+time | mon A 1.0, tue A 2.0 |",
                "duration | --request-duration duration --duration-unit minutes | x A 1.0, y A 2.0, z A 3.0 |",
                "duration | | x A 1.0, y B 8.0 | --request-duration duration",
                "past-midnight | | x A 1.0, y A 2.0, z A 3.0 |",
                "no-end | | x A 1.0, y B 8.0 |",
                "chainage | --capacity 2 | x B 2.345, y B 2.345 |",
                "inner-quotes | | x A 1.0, y B 8.0 |",
                "open-quote | | x A 1.0, w B 6.0 | look like 2 more rows"
            })
    void readsWhatRealLogsHold(String requests, String flags, String expected, String note) throws IOException {
        MatchedTables result = run("servers", requests, flags == null ? new String[0] : flags.split(" ", -1))
                .expect(0);
        assertThat(String.join(", ", assigned())).isEqualTo(expected);
        if (note == null) {
            assertThat(result.err()).isEmpty();
        } else {
            assertThat(result.err()).contains(note);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "year,month,day,hour,minute,duration | 2025,3,3,9,5,1:30:00 |",
                "y,m,d,clock,end | 2025,March,3,0905,10:35 | --request-time y+m+d+clock",
                "time,duration | 2025-03-03 09:05,0 days 01:30:00 |",
                "time,end | 45719.378472,45719.440972 |",
                "day,time,length | 45719,9:05 am,1.5 | --request-time day+time --request-duration length --duration-unit hours",
                "date,time,end | 2025-03-02 00:00:00,33:05,34:35 |",
                "date+time,end | 2025-03-03T09:05,2025-03-03T10:35 | --request-time date+time"
            })
    void oneStayInManySpellings(String header, String cells, String flags) throws IOException {
        run(
                        "servers",
                        "position," + header + "\n1," + cells + "\n",
                        flags == null ? new String[0] : flags.split(" ", -1))
                .expect(0);
        assertThat(last.events())
                .extracting(event -> Instant.ofEpochMilli(event.getTime()).toString())
                .containsExactly("2025-03-03T09:05:00Z", "2025-03-03T10:35:00Z");
    }

    @Test
    void whatIsOpenIsAskedAndWhatIsOddIsNoted() throws IOException {
        assertThat(run("servers", "duration", "--request-duration", "duration")
                        .expect(2)
                        .err())
                .contains("--duration-unit");
        assertThat(run("servers", "position\n12+34\n").expect(2).err()).contains("row 2", "--chainage");
        run("servers", "position\n12+34\n", "--chainage", "station").expect(0);
        assertThat(assigned()).containsExactly("1 B 1224.0");
        assertThat(run("servers", "header-only").expect(0).err()).contains("has a header but no rows");
        assertThat(run("shifts", "one-pm").expect(0).err()).contains("--server-time time", "--server-end end");
        assertThat(run("servers", "position,Severity\n3,1\n99999,2\n").expect(0).err())
                .contains("row 3: position '99999' lies far beyond", "--request-priority Severity");
    }

    @Test
    void aClockChangeIsNamed() throws IOException {
        assertThat(run("servers", "clock-change").expect(1).err())
                .contains("row 2", "perhaps because of a clock change", "--time-zone");
        assertThat(run("servers", "clock-change", "--time-zone", "Europe/Berlin")
                        .expect(1)
                        .err())
                .contains("row 3", "does not exist in Europe/Berlin because of a clock change");
        List<Assignment> events = last.events();
        assertThat(events.get(1).getTime() - events.get(0).getTime())
                .isEqualTo(Duration.ofMinutes(30).toMillis());
    }

    @Test
    void shiftsAdjoinRunOvernightAndRepeatDaily() throws IOException {
        String[] flags = {"--server-time", "from", "--server-end", "to"};
        run("adjoining-shifts", "one-pm", flags).expect(0);
        assertThat(assigned()).containsExactly("x van 1.0");
        String shifts = "id,position,from,to\nnight,0,22:00,06:00\nday,0,06:00,22:00\n";
        for (String date : List.of("", "2025-03-03 ")) {
            run(
                            shifts,
                            "id,position,time,duration\na,1,D03:00,0:10\nb,1,D12:00,0:10\nc,1,D23:00,0:10\nd,1,D29:00,0:10\n"
                                    .replace("D", date),
                            flags)
                    .expect(0);
            assertThat(assigned()).containsExactly("a night 1.0", "b day 1.0", "c night 1.0", "d night 1.0");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rejected-row",
                "id,position,time,end\nx,1,08:00,12:00\nx,1,09:00,09:30\ny,2,10:00,11:00\n",
                "id,position,time,end\nx,1e14,07:00,09:30\nx,1,08:00,12:00\ny,2,10:00,11:00\n"
            })
    void aRejectedRowsEndReleasesNobody(String requests) throws IOException {
        assertThat(run("servers", requests, "--resolution", "0.001").rejections())
                .hasSize(1);
        assertThat(assigned()).containsExactly("x A 1.0", "y B 8.0");
    }

    @Test
    void coordinatesLandOnARouteOfUnorderedPieces() throws IOException {
        Path route = Files.writeString(folder.resolve("route.geojson"), """
{"type":"MultiLineString","coordinates":[[[-10,51],[-10,52]],[[-10,52.0001],[-10,53]],[[-10,50],[-10,51]]]}""");
        MatchedTables result = run(
                        "position\n0\n",
                        "id,Lat,Lng\non,52.5,-10.001\nswapped,-10,51\nsign,51,10\nfar,51,-11\n",
                        "--route",
                        route.toString())
                .expect(1);
        // The meridian from 50° to 52.5° on WGS 84.
        assertThat(last.events().get(0).getDistance()).isCloseTo(278.133, within(0.002));
        assertThat(result.err()).contains("seem to be swapped", "sign of its longitude", "70.2 km from the route");
        assertThat(run("position\n0\n", "lat,lon\n", "--route", route.toString())
                        .err())
                .contains("header")
                .doesNotContain("no column");
        Files.writeString(route, Files.readString(route).replace("52.0001", "52.5"));
        assertThat(run("position\n0\n", "lat,lon\n51,-10\n", "--route", route.toString())
                        .expect(2)
                        .err())
                .contains("is not one line");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "zip"})
    void aPackedTableIsUnpackedAndADamagedOneIsNamed(String kind) throws Exception {
        Path packed = folder.resolve("packed");
        try (OutputStream file = Files.newOutputStream(packed);
                OutputStream out = kind.equals("zip")
                        ? new ZipOutputStream(file)
                        : new CompressorStreamFactory().createCompressorOutputStream(kind, file)) {
            if (out instanceof ZipOutputStream zip) {
                zip.putNextEntry(new ZipEntry("log.csv"));
            }
            Files.copy(Path.of(CASES + "all-ended.csv"), out);
        }
        run("servers", packed).expect(0);
        assertThat(assigned()).containsExactly("x A 4.0", "y B 3.0");
        Files.write(packed, Arrays.copyOf(Files.readAllBytes(packed), 40));
        assertThat(run("servers", packed).expect(2).err()).contains("cut short");
    }

    @Test
    void aWorkbookIsReadSheetBySheetWithItsDates() throws IOException {
        Path file = folder.resolve("book.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                org.dhatim.fastexcel.Workbook book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
            Worksheet depots = book.newWorksheet("Depots");
            depots.value(0, 0, "position");
            depots.value(1, 0, 1.234);
            Worksheet calls = book.newWorksheet("Calls");
            calls.value(2, 0, "position");
            calls.value(2, 1, "time");
            calls.value(3, 0, 0.1 + 0.2);
            calls.value(3, 1, LocalDateTime.of(2025, 3, 3, 9, 5));
            calls.value(5, 0, "far");
            calls.style(3, 1).format("dd/mm/yyyy hh:mm").set();
        }
        assertThat(run(file, file, "--request-sheet", "calls").expect(1).err()).contains("row 6: position 'far'");
        assertThat(last.events())
                .extracting(Assignment::getDistance, Assignment::getTime)
                .containsExactly(
                        tuple(0.934, Instant.parse("2025-03-03T09:05:00Z").toEpochMilli()));
        assertThat(run(file, file, "--sheet", "Cals").expect(2).err()).contains("its sheets are: Depots, Calls");
    }
}
