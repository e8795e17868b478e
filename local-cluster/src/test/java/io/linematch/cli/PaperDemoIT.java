package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README's first command. */
class PaperDemoIT {
    @TempDir
    Path folder;

    @Test
    void theReadmeQuotesItAndItsSavepointCanBeInspected() throws IOException {
        assertThat(Cli.run("demo", "paper", "--out", folder)
                        .expect(0)
                        .out()
                        .lines()
                        .filter(line -> line.contains(" moves  ") || line.contains(" recourse "))
                        .toList())
                .hasSize(9)
                .isSubsetOf(Files.readAllLines(Path.of("../README.md")));
        Path savepoint = folder.resolve("paper-savepoint");
        assertThat(Cli.run("inspect", "--json", "--savepoint", savepoint, "--line", "ordinary")
                        .expect(0)
                        .out()
                        .replaceFirst(",\"storedBytes\":\\d+", ""))
                .contains("\"frozen\":true")
                .isEqualTo(Cli.run("inspect", "--json", "--input", folder.resolve("paper.jsonl"), "--line", "ordinary")
                        .expect(0)
                        .out());
        assertThat(Cli.run("inspect", "--savepoint", savepoint, "--uid-prefix", "mine-")
                        .expect(2)
                        .err())
                .contains("has no operator 'mine-lines'");
        assertThat(Cli.run("inspect", "--savepoint", Files.createDirectory(folder.resolve("empty")))
                        .expect(2)
                        .err())
                .contains("holds no savepoint");
    }
}
