package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for what another thread or process does. The limit only turns a hang into a failure. */
final class Await {
    private static final Duration LIMIT = Duration.ofMinutes(3);

    private Await() {}

    static void until(String what, Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + LIMIT.toNanos();
        for (long asked = System.nanoTime(); !condition.call(); asked = System.nanoTime()) {
            assertThat(System.nanoTime() < deadline)
                    .as("gave up waiting for " + what)
                    .isTrue();
            // A costly question, asked without a break, takes the processor from what is awaited.
            long cost = Duration.ofNanos(System.nanoTime() - asked).toMillis();
            Thread.sleep(100 + Math.min(1000, 10 * cost));
        }
    }

    /** Runs a program to its end, and returns what it printed. */
    static String output(ProcessBuilder program) throws Exception {
        Path log = Files.createTempFile("linematch-test", ".out");
        Process process =
                program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        try {
            until(program.command().get(0), () -> !process.isAlive());
            assertThat(process.exitValue()).as(Files.readString(log)).isZero();
            return Files.readString(log);
        } finally {
            process.destroyForcibly();
            Files.delete(log);
        }
    }

    /** Returns the body of a local page, or nothing while its server is not up. */
    static String page(String address) {
        try (InputStream in = URI.create(address).toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException notYet) {
            return "";
        }
    }
}
