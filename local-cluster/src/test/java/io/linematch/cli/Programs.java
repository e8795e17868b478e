package io.linematch.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Other processes for the tests. */
final class Programs {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** Debian's packages are for Debian's own Python, which need not be the first on the PATH. */
    static final String PYTHON = Files.isExecutable(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";

    static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

    private Programs() {}

    /** A class's main method, with the tests' own class path. */
    static ProcessBuilder java(Class<?> main, String... args) {
        return java(System.getProperty("java.class.path"), main.getName(), args);
    }

    static ProcessBuilder java(String classPath, String main, String... args) {
        // Several share a small machine, and none runs long enough for the optimising compiler to pay.
        ProcessBuilder program = new ProcessBuilder(
                JAVA,
                "-Xmx768m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-cp",
                classPath,
                main);
        program.command().addAll(List.of(args));
        return program;
    }

    /** Returns the tests' class path with a release's jars in place of today's matcher, schemas and job. */
    static String classPathOf(String release) {
        return Stream.concat(
                        // Up to 1.1 the pipeline's jar held the events' classes.
                        Stream.of("matcher", "schemas", "events", "pipeline")
                                .map(module -> Path.of(
                                                "../compatibility",
                                                release,
                                                "linematch-" + module + "-" + release + ".jar")
                                        .toAbsolutePath()
                                        .toString()),
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                                .filter(
                                        entry -> !entry.matches(
                                                ".*(linematch-(matcher|schemas|events|pipeline)-|[/\\\\](matcher|schemas|events|pipeline)[/\\\\]target).*")))
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** Makes a key store with a self-signed certificate for 127.0.0.1. */
    static Path keyStore(Path file, String password) throws Exception {
        Await.output(new ProcessBuilder(
                Path.of(JAVA).resolveSibling("keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                file.toString(),
                "-storepass",
                password));
        return file;
    }

    /** Starts headless Chromium. */
    static ChromeDriver browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync");
        if (IS_ROOT) {
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    static File onPath(String name) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> new File(folder, name))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(name + " is not on the PATH"));
    }
}
