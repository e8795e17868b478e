package io.linematch.sync;

import static java.util.Objects.requireNonNullElse;

import io.linematch.client.TopicReader;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.UserError;
import io.linematch.matcher.text.Messages;
import java.io.Closeable;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.jspecify.annotations.Nullable;

/** Keeps a database equal to the job's matching, through outages of either. */
public final class Sync {
    private static final long RETRY_MILLIS = 1000;

    private final SyncOptions options;
    private final WireConfig wire;
    private final Properties client;
    private final Consumer<String> notes;
    private final Dialect dialect;
    private @Nullable String waitingFor;
    private long applied;

    public Sync(SyncOptions options, Properties client, WireConfig wire, Consumer<String> notes) {
        if (!options.prefix.matches("([A-Za-z_]\\w{0,62}\\.)?([A-Za-z_]\\w{0,49})?")) {
            throw new UserError("--table-prefix is " + Messages.quote(options.prefix)
                    + "; use up to 50 letters, digits and underscores, perhaps after a schema and a dot");
        }
        this.options = options;
        this.client = client;
        this.wire = wire;
        this.notes = notes;
        dialect = Dialect.of(options.url);
        client.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    }

    /** Runs until it is told to stop, or has reached the end if the options say so. Returns how many changes it has written. */
    public long run(BooleanSupplier stopped) throws IOException, InterruptedException {
        Properties strict = new Properties();
        strict.putAll(client);
        // Records that pass their retention unread must not be jumped over.
        strict.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        try (TopicReader reader = new TopicReader(strict, List.of(wire.topics().assignments))) {
            while (!stopped.getAsBoolean() && !follow(reader, stopped)) {
                Thread.sleep(RETRY_MILLIS);
            }
        }
        return applied;
    }

    /** Returns false if it must be tried again. All that it knows is then read afresh from the database. */
    private boolean follow(TopicReader reader, BooleanSupplier stopped) throws IOException {
        try (Connection connection = DriverManager.getConnection(options.url, dialect.properties(options.password));
                Closeable lock = dialect.lock(connection, options.prefix)) {
            if (lock == null) {
                return waitFor("Another sync is writing these tables; waiting to take over from it.");
            }
            waitingFor = null;
            connection.setAutoCommit(false);
            Follower follower = new Follower(options, wire, client, connection, notes);
            try {
                follower.run(reader, stopped);
            } finally {
                applied += follower.applied();
            }
            return true;
        } catch (SQLException e) {
            // A driver's message may quote the address, and with it a password.
            String cause = String.valueOf(
                            requireNonNullElse(e.getNextException(), e).getMessage())
                    .replace(options.url, "--jdbc");
            if (e instanceof Progress.Overtaken || dialect.isPassing(e)) {
                return waitFor("Waiting for the database: " + cause);
            }
            throw new UserError("the database refuses sync: " + cause);
        } catch (OffsetOutOfRangeException e) {
            return false;
        } catch (org.apache.kafka.common.errors.TimeoutException e) {
            return waitFor("Kafka does not answer; waiting for it to come back.");
        }
    }

    private boolean waitFor(String what) {
        if (!what.equals(waitingFor)) {
            notes.accept(what);
        }
        waitingFor = what;
        return false;
    }
}
