package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.schemas.Assignment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small logs and rosters on which earlier releases went wrong. */
class FaultCasesTest {
    @TempDir
    Path folder;

    private Cli tables(String words, String name) {
        return Cli.onCase(words, "faults/" + name, folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        hhmm           | --observed arrived                               | Observed: mean 11.3 min, median 12.0
        min-sec        | --observed response                              | Observed: mean 10.1 min
        arrived        | --observed arrived                               | The log cannot pin the speed down
        shifts-hhmm    | --after stay                                     | mean 49.0 min
        skill-case     | --after stay                                     | mean 5.0 min
        turns-by-line  | --road divided --turns @turns.csv                | line A: 1 call, mean 3.0 min
        turns-by-line  | --road divided --turns @turns.csv                | line B: 1 call, mean 57.0 min
        turns-chainage | --road divided --turns @turns.csv                | mean 2.0 min
        carriageways   | --route @road.geojson --road divided --turns 0,6 | the route is 6.9 km long
        """)
    void aLogIsReadAsItIsMeant(String name, String flags, String text) {
        Cli result = tables(
                        "simulate --policy soonest --speed 60 "
                                + flags.replace("@", Cli.example("faults/" + name) + "/")
                                + (name.equals("arrived")
                                        ? ""
                                        : " --request-duration duration_minutes --duration-unit minutes"),
                        name)
                .expect(0);
        assertThat(result.out() + result.err()).contains(text);
    }

    @Test
    void aRequestThatGivesUpWaitsUntilThenAndItsEndIsNoRejection() {
        assertThat(tables("run --engine direct --give-up-after 30 --request-duration duration_minutes", "gave-up-wait")
                        .expect(0)
                        .out())
                .contains("for 30 min on average", "2 released");
    }

    @Test
    void movesCountFromWhenTheLineHasALimit() throws IOException {
        Cli.run("run", "--engine", "direct", Cli.example("faults/late-limit.jsonl"), "--out", folder)
                .expect(0);
        assertThat(Traffic.read(folder.resolve("events.jsonl")))
                .extracting(Assignment::getServer)
                .containsExactly("k1", "k2", "k3", "k4");
    }

    @Test
    void aMoveInReachThatRestoresTheBoundIsMade() throws IOException {
        Cli.run("run", "--engine", "direct", Cli.example("faults/repair-left.jsonl"), "--out", folder)
                .expect(0);
        assertThat(Traffic.read(folder.resolve("events.jsonl")))
                .last()
                .extracting(Assignment::getRequest, Assignment::getServer, Assignment::getNotice)
                .containsExactly("r1", "s4", null);
    }

    @Test
    void planKeepsAFileThatItWouldReplace() throws IOException {
        Path depots = Files.writeString(folder.resolve("depots.csv"), "mine");
        assertThat(Cli.run(
                                "plan",
                                "--depots",
                                1,
                                "--requests",
                                Cli.example("faults/teleport/calls.csv"),
                                "--out",
                                depots)
                        .expect(0)
                        .err())
                .contains("depots.old-1.csv");
        assertThat(folder.resolve("depots.old-1.csv")).hasContent("mine");
    }

    @Test
    void aFlagThatDoesNotApplyIsNeitherListedNorTaken() {
        assertThat(Cli.run("up", "--help").out())
                .contains("--kafka-port")
                .doesNotContain("--stop-at-end", "--bootstrap-servers");
        assertThat(Cli.run("up", "--stop-at-end").expect(2).err()).contains("--stop-at-end does not apply");
        assertThat(Cli.run("plan", "--help").out()).contains("--request-time").doesNotContain("--server-time");
        assertThat(Cli.run("plan", "--depots", 1, "--server-time", "from")
                        .expect(2)
                        .err())
                .contains("--server-time does not apply");
    }

    @Test
    void aWaitWeightWithNoTimesGetsANote() {
        assertThat(Cli.run(
                                "run",
                                "--engine",
                                "direct",
                                "--queue-order",
                                "distance",
                                "--wait-weight",
                                1,
                                Cli.example("faults/late-limit.jsonl"),
                                "--out",
                                folder)
                        .err())
                .contains("waitWeight does nothing for 1 request");
    }

    @Test
    void aPlanIsATableThatRunTakes() throws IOException {
        Path calls = Files.writeString(
                folder.resolve("calls.csv"),
                "line,position,time,end\n=A,1,8:00,9:00\n=A,2,8:10,9:00\n=A,3,9:30,9:40\n=A,50,8:00,\n");
        Path depots = folder.resolve("depots.csv");
        assertThat(Cli.run("plan", "--requests", calls, "--depots", 2, "--out", depots)
                        .expect(0)
                        .out())
                .contains("100.0% of the requests find room", "total 2,")
                .containsPattern("1 +12.5 .*\n +2 +0.5 .* planned");
        assertThat(depots).hasContent("line,id,position,capacity\n'=A,depot-1,2,2\n'=A,depot-2,50,1\n");
        assertThat(Cli.runTables(depots, calls, folder).expect(0).out()).contains("total 2,", "nobody had to wait");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        all-day-shift         | --server-time from --server-end to --request-duration duration_minutes | 0 | mean 5.0 min
        last-evening          | --server-time from --server-end to | 0 | mean 430 min, median 430, 90th percentile 430
        shift-ends-on-the-way | --server-time from --server-end to | 0 | mean 30.0 min
        teleport              | --server-time from --server-end to | 0 | mean 50.0 min
        total-row             | --request-duration duration_minutes | 0 | mean 11.0 min
        empty-crews           | --server-time from --server-end to --request-duration duration_minutes | 2 | the table of crews has no rows
        no-usable-row         | --after stay | 2 | row 2: duration '30 mn'
        """)
    void aRosterIsSimulatedAsItIsMeant(String name, String flags, int status, String text) {
        Cli result = tables("simulate --speed 60 --duration-unit minutes " + flags, name)
                .expect(status);
        assertThat(status == 0 ? result.out() : result.err()).contains(text);
    }

    @Test
    void positionsInMetresAreRefusedBeforeAnythingIsWritten() throws IOException {
        Path calls = Files.write(
                folder.resolve("calls.csv"),
                Stream.concat(
                                Stream.of("position,time"),
                                IntStream.range(0, 200)
                                        .mapToObj(i -> i * 197 % 200 * 1000 + ",2026-01-05 " + (10 + i / 20) + ":"
                                                + (10 + i % 20)))
                        .toList());
        Path out = folder.resolve("out");
        assertThat(Cli.run(
                                "simulate",
                                "--speed",
                                60,
                                "--work",
                                20,
                                "--requests",
                                calls,
                                "--servers",
                                Cli.example("faults/gave-up-wait/crews.csv"),
                                "--out",
                                out)
                        .expect(2)
                        .err())
                .contains("metres", "the limit is");
        assertThat(out).doesNotExist();
    }
}
