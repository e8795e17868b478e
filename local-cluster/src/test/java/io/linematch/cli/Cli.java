package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command in this process. */
record Cli(int status, String out, String err) {
    static Cli run(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out, true),
                new PrintWriter(err, true),
                Stream.of(args).map(Object::toString).toArray(String[]::new));
        return new Cli(status, out.toString(), err.toString());
    }

    /** Matches two tables under {@code greedy}, in this process. */
    static Cli runTables(Path servers, Path requests, Path out, String... flags) {
        Stream<Object> fixed = Stream.of(
                "run",
                "--engine",
                "direct",
                "--policy",
                "greedy",
                "--out",
                out,
                "--servers",
                servers,
                "--requests",
                requests);
        return run(Stream.concat(fixed, Stream.of(flags)).toArray());
    }

    Cli expect(int wanted) {
        assertThat(status).as(out + err).isEqualTo(wanted);
        return this;
    }

    /** Returns one of the small inputs among the test resources. */
    static Path example(String name) {
        return Path.of("src/test/resources/cases", name);
    }

    /** Runs a command on an example's calls.csv, and its crews.csv if it has one. */
    static Cli onCase(String words, String name, Path out) {
        List<Object> args = new ArrayList<>(List.of(words.split(" ", -1)));
        args.addAll(List.of("--requests", example(name + "/calls.csv"), "--out", out));
        if (Files.exists(example(name + "/crews.csv"))) {
            args.addAll(List.of("--servers", example(name + "/crews.csv")));
        }
        return run(args.toArray());
    }
}
