package io.linematch.cli;

import io.linematch.broker.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.testcontainers.containers.GenericContainer;

/** An empty database: a SQLite file, or PostgreSQL on loopback, which is Debian's or under `-Pcontainers` from Testcontainers. */
final class TestDatabase implements AutoCloseable {
    final String url;
    private GenericContainer<?> container;
    private Path home;
    private Process server;
    private final int port = Ports.free();

    TestDatabase(String kind, Path folder) throws Exception {
        if (kind.equals("sqlite")) {
            url = "jdbc:sqlite:" + folder.resolve("test.db") + "?journal_mode=WAL&busy_timeout=10000";
            return;
        }
        if ("container".equals(System.getProperty("linematch.test.broker"))) {
            container = new GenericContainer<>("postgres:17")
                    .withEnv("POSTGRES_HOST_AUTH_METHOD", "trust")
                    .withExposedPorts(5432);
            container.start();
            url = "jdbc:postgresql://" + container.getHost() + ":" + container.getFirstMappedPort()
                    + "/postgres?user=postgres";
        } else {
            url = "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres";
            home = Files.createTempDirectory("postgres");
            if (Programs.IS_ROOT) {
                Files.setOwner(
                        home,
                        home.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
            }
            Await.output(program(
                    "initdb",
                    "--username=postgres",
                    "--auth=trust",
                    "--encoding=UTF8",
                    "--no-locale",
                    "--no-sync",
                    "data"));
            startServer();
        }
        awaitServer();
    }

    /** Ends the server as a crash would, so that it recovers from its log. */
    void crash() throws Exception {
        if (container != null) {
            container.execInContainer(
                    "bash",
                    "-c",
                    "kill -KILL $(psql -U postgres -Atc \"SELECT pid FROM pg_stat_activity WHERE backend_type = 'walwriter'\")");
        } else if (server != null) {
            stopServer();
            startServer();
        }
        awaitServer();
    }

    private void startServer() throws IOException {
        server = program("postgres", "-D", "data", "-h", "127.0.0.1", "-p", "" + port, "-k", "")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    private void stopServer() throws Exception {
        Await.output(program("pg_ctl", "stop", "-D", "data", "--mode=immediate"));
        server.waitFor();
    }

    private void awaitServer() throws Exception {
        Await.until("the database", () -> {
            try {
                return !rows("SELECT 1").isEmpty();
            } catch (SQLException notYet) {
                return false;
            }
        });
    }

    /** PostgreSQL refuses to run as root. */
    private ProcessBuilder program(String name, String... args) throws IOException {
        List<String> command = new ArrayList<>(
                Programs.IS_ROOT
                        ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups")
                        : List.of());
        try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
            command.add(versions.max(Comparator.naturalOrder())
                    .orElseThrow()
                    .resolve("bin/" + name)
                    .toString());
        }
        command.addAll(List.of(args));
        return new ProcessBuilder(command).directory(home.toFile());
    }

    void execute(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                java.sql.Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Returns each row as its columns with spaces between. */
    List<String> rows(String query) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                java.sql.Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            List<String> rows = new ArrayList<>();
            while (row.next()) {
                StringJoiner columns = new StringJoiner(" ");
                for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
                    columns.add(row.getString(i));
                }
                rows.add(columns.toString());
            }
            return rows;
        }
    }

    @Override
    public void close() throws IOException {
        if (container != null) {
            container.stop();
        } else if (server != null) {
            try {
                stopServer();
            } catch (Exception e) {
                throw new IOException(e);
            }
            org.apache.flink.util.FileUtils.deleteDirectory(home.toFile());
        }
    }
}
