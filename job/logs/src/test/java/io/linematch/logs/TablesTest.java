package io.linematch.logs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    private static final String SERVERS = "id,position,capacity\nSüd,1.5,1\nNord,1200.25,2\n";
    private static final String REQUESTS = "id,position\na,2.5\nb,3.75\n";
    private static final List<String> CLEAN = List.of("a Süd 1", "b Nord 1196.5");

    @TempDir
    Path folder;

    private MatchedTables last;

    private MatchedTables run(byte[] servers, String requests, String... flags) throws IOException {
        last = MatchedTables.of(
                Files.write(folder.resolve("s.csv"), servers),
                Files.writeString(folder.resolve("r.csv"), requests),
                flags);
        return last;
    }

    private MatchedTables run(String servers, String requests, String... flags) throws IOException {
        return run(servers.getBytes(UTF_8), requests, flags);
    }

    static Stream<Arguments> savedByPeople() {
        return Stream.of(
                Arguments.of("UTF-8", "\uFEFF" + SERVERS),
                Arguments.of("UTF-16", SERVERS.replace(',', '\t').replace("\n", "\r\n")),
                Arguments.of("UTF-16LE", SERVERS),
                Arguments.of("windows-1252", SERVERS.replace(',', ';').replace('.', ',')),
                Arguments.of("UTF-8", SERVERS.replace('\n', '\r')),
                Arguments.of("UTF-8", "sep=;\nID;Position;Capacity\nSüd;1,5;1\nNord;1.200,25;2,0"),
                Arguments.of(
                        "UTF-8",
                        "Depots, by position\n\n note , ID ,\u00A0POSITION ,capacity\n,,,\n\"two\nlines\", Süd , 1.5 ,\n\n,Nord,\"1,200.25\",2\n"));
    }

    @ParameterizedTest(name = "{index} {0}")
    @MethodSource("savedByPeople")
    void givesTheCleanFilesResult(String charset, String servers) throws IOException {
        run(servers.getBytes(charset), REQUESTS).expect(0);
        assertThat(last.assigned()).isEqualTo(CLEAN);
    }

    @Test
    void aBadRowIsRejectedByFileAndRowAndTheRestAreMatched() throws IOException {
        MatchedTables result = run(SERVERS, "id,position\n\na,2.5\nx,far\ny,\n\"z,4\nw,1,5\nb,3.75\n")
                .expect(1);
        assertThat(result.err())
                .contains(
                        "r.csv row 4: position 'far' is not a number",
                        "row 5: position is empty",
                        "row 6: its quotes",
                        "row 7: it has 3 cells");
        assertThat(last.assigned()).isEqualTo(CLEAN);
        assertThat(last.rejections())
                .hasSize(4)
                .first()
                .extracting(Rejection::getRow, Rejection::getPayload)
                .containsExactly(4L, "x,far");
    }

    @Test
    void aMissingColumnListsThoseThatExist() throws IOException {
        assertThat(run("Depots\nname;km\nA;1,5\n", REQUESTS).expect(2).err())
                .contains("--server-position", "Its columns are: name, km");
    }

    @Test
    void whatIsAmbiguousNamesTheFlagThatSettlesIt() throws IOException {
        assertThat(run("id,position\nA,\"1,234\"\n", REQUESTS).expect(2).err()).contains("row 2", "--decimal");
        run("id,position\nA,\"1,234\"\n", "position\n1000\n", "--decimal", "point")
                .expect(0);
        assertThat(last.assigned()).containsExactly("1 A 234");
        String requests = "id,position,time\nx,1,02/01/2025\ny,1,01/02/2025\n";
        assertThat(run("position\n1\n", requests).expect(2).err()).contains("--date-order");
        run("position\n1\n", requests, "--date-order", "mdy").expect(0);
        assertThat(last.assigned()).containsExactly("y 1 0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2025-01-31T14:30:00Z",
                "2025-01-31 15:30+01:00",
                "2025/1/31 14:30:00.000",
                "31.01.2025 14:30",
                "1/31/25 2:30 PM",
                "31-Jan-2025 14:30",
                "Friday, January 31st, 2025 at 2:30pm",
                "2025-01-31 14:30:00 UTC"
            })
    void readsCommonSpellingsOfATime(String time) throws IOException {
        run(SERVERS, "position,time\n1,\"" + time + "\"\n").expect(0);
        assertThat(last.events().get(0).getTime())
                .isEqualTo(Instant.parse("2025-01-31T14:30:00Z").toEpochMilli());
    }

    @Test
    void anEndTimeFreesTheServerForWhoComesThen() throws IOException {
        run("position\n0\n", "id,position,time,End Time\nlate,2,10:00,\nearly,1,9:00,10:00\n")
                .expect(0);
        assertThat(last.events())
                .extracting(event -> event.getType() + " " + event.getRequest())
                .containsExactly("assigned early", "released early", "assigned late");
    }

    @Test
    void slotsAreMatchedInSeconds() throws IOException {
        run("id,position\nnine,09:00\ntwo,14:00\n", "id,position\np,1:45 pm\n").expect(0);
        assertThat(last.assigned().get(0)).isEqualTo("p two 900");
        run("id,position\nnine,2025-03-01 09:00\n", "id,position\np,2025-03-02T09:00:01\n")
                .expect(0);
        assertThat(last.assigned().get(0)).isEqualTo("p nine 86401");
    }

    @Test
    void digitsAreKeptOrTheirLossIsSaid() throws IOException {
        run("position\n0\n", "position\n0.000000012\n").expect(0);
        assertThat(last.assigned().get(0)).isEqualTo("1 1 0.000000012");
        assertThat(run("position\n0\n", "position\n1.26\n", "--resolution", "0.1")
                        .err())
                .contains("1.26 are rounded to resolution 0.1");
        assertThat(run("position\n500\n", "position\n0.30000000000000004\n").err())
                .contains("0.30000000000000004 are rounded");
    }
}
