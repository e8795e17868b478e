package io.linematch.sync;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HexFormat;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What differs between the databases. The SQL itself is the same for both. */
enum Dialect {
    SQLITE("jdbc:sqlite:") {
        private static final int BUSY = 5;
        private static final int LOCKED = 6;

        @Override
        Properties properties(@Nullable String password) {
            // In this mode a reader never waits for the writer, or holds it up.
            return toProperties(Map.of(
                    "journal_mode",
                    "WAL",
                    "busy_timeout",
                    "5000",
                    "cache_size",
                    "-32000",
                    "jdbc.get_generated_keys",
                    "false"));
        }

        @Override
        boolean isPassing(SQLException failure) {
            return failure.getErrorCode() == BUSY || failure.getErrorCode() == LOCKED;
        }

        @Override
        @Nullable
        Closeable lock(Connection connection, String prefix) throws SQLException, IOException {
            String file;
            try (Statement query = connection.createStatement();
                    ResultSet main = query.executeQuery("PRAGMA database_list")) {
                file = main.next() ? main.getString("file") : "";
            }
            if (file.isEmpty()) {
                throw new UserError(
                        "--jdbc names no file, so the database would be gone when sync ends; use jdbc:sqlite:FILE");
            }
            FileChannel channel = FileChannel.open(
                    Path.of(file + "-" + prefix + "lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            try {
                if (channel.tryLock() != null) {
                    return channel;
                }
            } catch (OverlappingFileLockException inThisProcess) {
                // That is no different from another process.
            }
            channel.close();
            return null;
        }

        @Override
        String stored(String id) {
            return id;
        }
    },

    POSTGRESQL("jdbc:postgresql:") {
        /** An index entry holds 2,704 bytes, and a key has two ids. */
        private static final int LONGEST_BYTES = 1300;

        private static final int SHOWN_CHARACTERS = 200;
        private static final String DIGEST_MARK = "…sha256:";

        @Override
        Properties properties(@Nullable String password) {
            Properties properties = toProperties(Map.of(
                    "reWriteBatchedInserts",
                    "true",
                    "ApplicationName",
                    "linematch sync",
                    "tcpKeepAlive",
                    "true",
                    "socketTimeout",
                    "600"));
            if (password != null) {
                properties.put("password", password);
            }
            return properties;
        }

        /** No connection, a conflict with another transaction, a lack of resources, a shutdown, or a standby. */
        @Override
        boolean isPassing(SQLException failure) {
            String state = requireNonNullElse(failure.getSQLState(), "");
            return state.matches("08(?!004).*|40.*|53.*|57P.*|55P03|25006");
        }

        @Override
        @Nullable
        Closeable lock(Connection connection, String prefix) throws SQLException {
            try (PreparedStatement query =
                    connection.prepareStatement("SELECT pg_try_advisory_lock(hashtext(current_schema() || ?))")) {
                query.setString(1, "." + prefix + "progress");
                try (ResultSet answer = query.executeQuery()) {
                    // It ends with the connection.
                    return answer.next() && answer.getBoolean(1) ? () -> {} : null;
                }
            }
        }

        /** An id that only looks like a stand-in gets one too, so that no two ids are stored alike. */
        @Override
        String stored(String id) {
            boolean fits = 3 * id.length() <= LONGEST_BYTES || id.getBytes(UTF_8).length <= LONGEST_BYTES;
            if (fits && id.indexOf('\0') < 0 && !id.contains(DIGEST_MARK)) {
                return id;
            }
            StringBuilder start = new StringBuilder();
            id.codePoints().limit(SHOWN_CHARACTERS).forEach(c -> start.appendCodePoint(c == 0 ? '␀' : c));
            try {
                return start
                        + DIGEST_MARK
                        + HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-256").digest(id.getBytes(UTF_8)));
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException(e);
            }
        }
    };

    private final String scheme;

    Dialect(String scheme) {
        this.scheme = scheme;
    }

    static Dialect of(String url) {
        return Stream.of(values())
                .filter(dialect -> url.startsWith(dialect.scheme))
                .findFirst()
                .orElseThrow(() -> new UserError("--jdbc must be jdbc:sqlite:FILE or jdbc:postgresql://HOST/DATABASE"));
    }

    abstract Properties properties(@Nullable String password);

    /** Returns whether a failure may go away by itself. */
    abstract boolean isPassing(SQLException failure);

    /** Takes the right to write the tables, or returns null if another has it. */
    abstract @Nullable Closeable lock(Connection connection, String prefix) throws SQLException, IOException;

    /** Returns an id as the tables have it: itself, or a stand-in if the database cannot take it. */
    abstract String stored(String id);

    private static Properties toProperties(Map<String, String> settings) {
        Properties properties = new Properties();
        properties.putAll(settings);
        return properties;
    }
}
