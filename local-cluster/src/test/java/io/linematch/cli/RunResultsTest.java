package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code run} says and writes of two tables. */
class RunResultsTest {
    @TempDir
    Path folder;

    /** A table is the name of an example, or else its own text. */
    private Cli run(Object servers, Object requests, String... flags) throws IOException {
        return Cli.runTables(table(servers, "s.csv"), table(requests, "r.csv"), folder, flags);
    }

    private Path table(Object table, String name) throws IOException {
        return table instanceof Path path
                ? path
                : table.toString().contains("\n")
                        ? Files.writeString(folder.resolve(name), table.toString())
                        : Cli.example("tables/" + table + ".csv");
    }

    @Test
    void aLogInWhichEveryRequestEndsStillHasFigures() throws IOException {
        assertThat(run("servers", "all-ended").expect(0).out())
                .contains("total 7, mean 3.5, 95th percentile 4", "nobody had to wait")
                .doesNotContain("Cost:");
        assertThat(run(
                                "position\n0\n",
                                "position,time,end,p\n1,08:00,09:00,0\n2,08:10,08:40,5\n",
                                "--request-priority",
                                "p")
                        .expect(0)
                        .out())
                .contains("1 request had to wait, for 30 min on average");
    }

    @Test
    void aLineWithNoServersIsNamed() throws IOException {
        Cli result = run("servers-line-7", "other-line-names").expect(0);
        assertThat(result.out()).contains("Matched 0 of 2 requests");
        assertThat(result.err())
                .contains("line '7.0' has 1 request but no servers; did you mean '7'?", "line '07' has");
    }

    @Test
    void slotsComeBackAsTimes() throws IOException {
        run("slots", "slot-wish", "--time-zone", "Europe/Berlin").expect(0);
        assertThat(Files.readString(folder.resolve("assignments.csv")))
                .contains(
                        "status,request_slot,server_slot",
                        "assigned,2025-03-03T09:20:00+01:00,2025-03-03T09:00:00+01:00");
    }

    @Test
    void everyRequestAndRejectedRowIsInAFile() throws IOException {
        assertThat(run(
                                "id,position\nA,1.5\n",
                                "id,position,time,end\nlate,2.5,10:00,\nx,far,9:00,\nearly,1,9:00,10:00\n")
                        .expect(1)
                        .err())
                .contains("Rejected 1 input:", "r.csv row 3");
        assertThat(folder.resolve("assignments.csv")).content().contains("main,late,A,1,2.5,1.5,0,0,assigned");
        assertThat(folder.resolve("released.csv")).content().contains("main,early,A,0.5,1,1.5,0,0,released");
        assertThat(folder.resolve("rejected.jsonl")).content().contains("\"row\":3", "\"payload\":\"x,far,9:00,\"");
        assertThat(Cli.run("run", "--requests", "calls.csv").expect(2).err())
                .contains("linematch plan --requests calls.csv");
    }
}
