package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files that hold more than one table, or that override the flags, and what is said of them. */
class OddFilesTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('\'', '"'));
    }

    private Cli run(Object... args) {
        return Cli.run(
                Stream.concat(Stream.of("run", "--engine", "direct", "--out", folder.resolve("out")), Stream.of(args))
                        .toArray());
    }

    @Test
    void aListOfAJsonFileCanBePickedAndANestedValueNamed() throws IOException {
        Path both = file("both.json", "{'crews':[{'id':'a','at':{'km':1}}],'calls':[{'id':'x','at':{'km':4}}]}");
        assertThat(run("--servers", both, "--requests", both).expect(2).err())
                .contains("['crews', 'calls']", "--server-sheet");
        Cli picked = run(
                        "--servers",
                        both,
                        "--requests",
                        both,
                        "--server-sheet",
                        "crews",
                        "--request-sheet",
                        "calls",
                        "--server-position",
                        "at.km",
                        "--request-position",
                        "at.km")
                .expect(0);
        assertThat(picked.out()).contains("total 3,");
        assertThat(picked.err()).doesNotContain("workbook");
    }

    @Test
    void aRingInPiecesStartsAtItsFirstPoint() throws IOException {
        Path ring = file(
                "ring.geojson",
                "{'type':'MultiLineString','coordinates':[[[5,52],[5.1,52]],[[5.1,52.1],[5,52.1],[5,52]],[[5.1,52],[5.1,52.1]]]}");
        Path points = file("points.csv", "latitude,longitude\n52,5.05\n");
        assertThat(run("--servers", points, "--requests", points, "--route", ring)
                        .expect(0)
                        .err())
                .contains("its start at latitude 52.00000, longitude 5.00000");
    }

    @Test
    void anOpenThatOverridesTheFlagsIsNoted() throws IOException {
        assertThat(run(
                                file("open.jsonl", "{'type':'open','line':'a','policy':'capped'}"),
                                "--policy",
                                "bounded",
                                "--max-moves",
                                3)
                        .expect(0)
                        .err())
                .contains("overrides --policy")
                .doesNotContain("--max-moves");
    }

    @Test
    void tooManyTurnsAreCountedAndNotListed() throws IOException {
        Path open = file(
                "open.jsonl",
                "{'type':'open','line':'a','policy':'soonest','speed':60,'road':'divided','turns':"
                        + IntStream.range(0, 10_001).boxed().toList() + "}");
        assertThat(run(open).expect(1).err())
                .contains("turns is a list of 10001")
                .hasSizeLessThan(1000);
    }
}
