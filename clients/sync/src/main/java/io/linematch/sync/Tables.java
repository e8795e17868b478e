package io.linematch.sync;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineState;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The tables of the matching and its history. The caller commits. */
final class Tables {
    private final Connection connection;
    private final String assignments;
    private final String history;

    Tables(Connection connection, String prefix) {
        this.connection = connection;
        assignments = prefix + "assignments";
        history = prefix + "history";
    }

    /** Creates what is missing. A table that a user has made gets the columns that it lacks. */
    void create(boolean withHistory) throws SQLException {
        create(
                connection,
                assignments,
                "line, request",
                List.of(
                        "line TEXT NOT NULL",
                        "request TEXT NOT NULL",
                        "server TEXT",
                        "distance DOUBLE PRECISION",
                        "step BIGINT",
                        "time BIGINT",
                        "region INTEGER",
                        "generation BIGINT"));
        if (withHistory) {
            create(
                    connection,
                    history,
                    "id",
                    List.of(
                            "id " + (isSqlite() ? "INTEGER" : "BIGINT") + " NOT NULL",
                            "line TEXT",
                            "type TEXT",
                            "request TEXT",
                            "server TEXT",
                            "from_server TEXT",
                            "distance DOUBLE PRECISION",
                            "reason TEXT",
                            "step BIGINT",
                            "time BIGINT",
                            "region INTEGER",
                            "generation BIGINT",
                            "seq BIGINT"));
        }
    }

    /** SQLite keeps a table in the order of its key only if that has this very type. */
    private boolean isSqlite() throws SQLException {
        return Dialect.of(connection.getMetaData().getURL()) == Dialect.SQLITE;
    }

    /** A role that may not create tables can use those that are there, so nothing is tried that is not needed. */
    static void create(Connection connection, String table, String key, List<String> columns) throws SQLException {
        Set<String> present = new HashSet<>();
        try (Statement statement = connection.createStatement()) {
            try (ResultSet none = statement.executeQuery("SELECT * FROM " + table + " WHERE 1 = 0")) {
                for (int i = 1; i <= none.getMetaData().getColumnCount(); i++) {
                    present.add(none.getMetaData().getColumnName(i).toLowerCase(Locale.ROOT));
                }
            } catch (SQLException missing) {
                connection.rollback();
                statement.execute("CREATE TABLE IF NOT EXISTS " + table + " (" + String.join(", ", columns)
                        + ", PRIMARY KEY (" + key + "))");
            }
            for (String column : columns) {
                if (!present.isEmpty() && !present.contains(column.substring(0, column.indexOf(' ')))) {
                    statement.execute("ALTER TABLE " + table + " ADD COLUMN " + column);
                }
            }
        }
        connection.commit();
    }

    void apply(List<Step> steps) throws SQLException {
        Map<String, NetChanges> lines = new LinkedHashMap<>();
        steps.forEach(step -> lines.computeIfAbsent(step.last().getLine(), line -> new NetChanges())
                .add(step));
        String ofRequest = " WHERE line = ? AND request = ? AND region = ?";
        try (Batch earlierLives = new Batch(
                        connection, "DELETE FROM " + assignments + " WHERE line = ? AND COALESCE(generation, 0) < ?");
                Batch closes = new Batch(connection, "DELETE FROM " + assignments + " WHERE line = ? AND region = ?");
                Batch releases = new Batch(connection, "DELETE FROM " + assignments + ofRequest);
                Batch makingWay = new Batch(connection, "UPDATE " + assignments + " SET server = NULL" + ofRequest);
                Batch rows = upsert(" WHERE COALESCE(kept.step, 0) <= excluded.step")) {
            for (Map.Entry<String, NetChanges> line : lines.entrySet()) {
                NetChanges net = line.getValue();
                if (net.generation > 0) {
                    earlierLives.add("sn", line.getKey(), net.generation);
                }
                for (int region : net.closedRegions) {
                    closes.add("sn", line.getKey(), region);
                }
                for (NetChanges.Key key : net.released) {
                    releases.add("ssn", line.getKey(), key.request(), key.region());
                }
                for (NetChanges.Key key : net.makingWay()) {
                    makingWay.add("ssn", line.getKey(), key.request(), key.region());
                }
            }
            for (Batch first : List.of(earlierLives, closes, releases, makingWay)) {
                first.run();
            }
            for (NetChanges net : lines.values()) {
                for (NetChanges.Row row : net.rows.values()) {
                    Assignment change = row.change();
                    rows.add(
                            "sssdnnnn",
                            change.getLine(),
                            change.getRequest(),
                            change.getServer(),
                            change.getDistance(),
                            change.getStep(),
                            change.getTime(),
                            change.getRegion(),
                            row.generation());
                }
            }
            rows.run();
        }
    }

    /** It updates and never replaces, so that a user's own columns keep their values. */
    private Batch upsert(String condition) {
        return new Batch(
                connection,
                "INSERT INTO " + assignments
                        + " AS kept (line, request, server, distance, step, time, region, generation)"
                        + " VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (line, request) DO UPDATE SET server = excluded.server, distance = excluded.distance,"
                        + " step = excluded.step, time = excluded.time, region = excluded.region, generation = excluded.generation"
                        + condition);
    }

    /** Adds the steps' changes to the history, numbered on from an id, and returns the last id. */
    long record(List<Step> steps, long lastId) throws SQLException {
        long id = lastId;
        try (Batch rows = new Batch(
                connection,
                "INSERT INTO " + history
                        + " (id, line, type, request, server, from_server, distance, reason, step, time, region, generation, seq) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")) {
            for (Step step : steps) {
                for (Assignment change : step.changes()) {
                    rows.add(
                            "nsssssdsnnnnn",
                            ++id,
                            change.getLine(),
                            change.getType().name(),
                            change.getRequest(),
                            change.getServer(),
                            change.getFrom(),
                            change.getDistance(),
                            change.getReason(),
                            change.getStep(),
                            change.getTime(),
                            change.getRegion(),
                            step.life(),
                            change.getSeq());
                }
            }
            rows.run();
        }
        return id;
    }

    /** Makes the rows equal to the state topic's requests. One that is right already keeps its step and time. */
    void replaceWith(List<LineState> requests) throws SQLException {
        Map<List<String>, LineState> wanted = new HashMap<>();
        requests.forEach(request -> wanted.put(List.of(request.getLine(), request.getRequest()), request));
        List<List<String>> gone = new ArrayList<>();
        List<List<String>> moved = new ArrayList<>();
        try (Statement query = connection.createStatement();
                ResultSet row =
                        query.executeQuery("SELECT line, request, server, region, generation FROM " + assignments)) {
            while (row.next()) {
                List<String> key = List.of(row.getString(1), row.getString(2));
                LineState now = wanted.get(key);
                if (now == null) {
                    gone.add(key);
                } else if (Objects.equals(now.getServer(), row.getString(3))
                        && now.getRegion() == row.getInt(4)
                        && now.getGeneration() == row.getLong(5)) {
                    wanted.remove(key);
                } else {
                    moved.add(key);
                }
            }
        }
        forEach("DELETE FROM " + assignments, gone);
        forEach("UPDATE " + assignments + " SET server = NULL", moved);
        try (Batch rows = upsert("")) {
            for (LineState request : wanted.values()) {
                rows.add(
                        "sssdnnnn",
                        request.getLine(),
                        request.getRequest(),
                        request.getServer(),
                        request.getDistance(),
                        null,
                        null,
                        request.getRegion(),
                        request.getGeneration());
            }
            rows.run();
        }
    }

    private void forEach(String sql, List<List<String>> keys) throws SQLException {
        try (Batch rows = new Batch(connection, sql + " WHERE line = ? AND request = ?")) {
            for (List<String> key : keys) {
                rows.add("ss", key.get(0), key.get(1));
            }
            rows.run();
        }
    }
}
