package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs on which advice, plans and figures can mislead. */
class PlanningCasesTest {
    @TempDir
    Path folder;

    private Cli on(String name, String words) {
        return Cli.onCase(
                        words + " --speed 60 --duration-unit minutes",
                        "planning/" + name,
                        words.startsWith("plan") ? folder.resolve("crews.csv") : folder)
                .expect(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"storm", "backlog"})
    void theRecommendedRowIsNearTheBestThoughTheBusyPartComesLast(String name) throws IOException {
        on(name, "compare");
        JsonNode summary =
                new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
        double best = summary.get("rows")
                .valueStream()
                .mapToDouble(row -> row.get("meanMinutes").asDouble())
                .min()
                .orElseThrow();
        assertThat(summary.get("rows").valueStream())
                .hasSizeBetween(4, 12)
                .filteredOn(row -> row.get("flags").equals(summary.get("recommended")))
                .singleElement()
                .satisfies(row -> assertThat(row.get("meanMinutes").asDouble()).isLessThan(1.1 * best));
    }

    @Test
    void placesAreSearchedForTheTarget() throws IOException {
        on("one-is-enough", "plan --within 20 --share 0.9 --after return");
        assertThat(folder.resolve("crews.csv")).hasContent("line,id,position,capacity\nmain,crew-1,15,1\n");
        assertThat(folder.resolve("crews-report.html")).content().contains("crew-1");
    }

    @Test
    void duplicatesGetANoteAndCanBeDropped() {
        assertThat(on("duplicates", "plan --within 20 --share 0.9").err()).contains("--drop-duplicates");
        assertThat(on("duplicates", "plan --within 20 --share 0.9 --drop-duplicates")
                        .out())
                .contains("'main': 1 crew.");
    }

    @Test
    void aCallsDistanceIsItsCrewsDrive() {
        on("zero-distance", "simulate");
        assertThat(folder.resolve("released.csv")).content().contains("main,a,A,30,");
    }

    @Test
    void thoseNeverReachedStandBesideTheFiguresThatLeaveThemOut() {
        assertThat(on("gave-up", "simulate --give-up-after 30").out())
                .contains("worst 1.0, leaving out 2 never reached");
        assertThat(on("gave-up", "compare --give-up-after 30 --max-distance 0.1")
                        .out())
                .containsPattern("\n +- +- +- +- +3 ")
                .contains("counted as the longest wait");
    }

    @Test
    void aShiftsIdleTimeCounts() {
        assertThat(on("idle-share", "simulate --request-duration duration_minutes")
                        .out())
                .contains("12.5% working");
    }

    @Test
    void aTotalIsBrokenDownByLine() {
        assertThat(on("two-roads", "simulate --within 20").out())
                .contains("line A1: 1 call, mean 1.0 min, 100.0% in time");
    }
}
