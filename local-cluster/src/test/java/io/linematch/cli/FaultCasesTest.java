package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.schemas.Assignment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small logs and rosters on which release 1.2 went wrong. */
class FaultCasesTest {
    @TempDir
    Path folder;

    private Cli tables(String words, String name) {
        return Cli.onCase(words, "faults/" + name, folder);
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
}
