package io.linematch.sync;

import io.linematch.events.UserError;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineState;
import io.linematch.schemas.internal.steps.StepFinder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The table that says how far {@code sync} has got. It has a row for each partition with the offset to go on from, one
 * for each region with its last {@code seq}, and one for the writer. The caller commits.
 */
final class Progress {
    /** Another has written since this one last did. */
    static final class Overtaken extends SQLException {
        private static final long serialVersionUID = 1;

        Overtaken() {
            super("another sync has written to these tables");
        }
    }

    /**
     * Where to go on from in a partition.
     *
     * @param coveredUpTo the offset below which the state topic has stood in for what was gone
     */
    record Place(long offset, long coveredUpTo, long behind) {}

    /** A closed region is remembered for this long, to know its repeats. */
    private static final Duration KEEP_CLOSED = Duration.ofDays(7);

    private final Connection connection;
    private final String table;
    private final String topic;

    final Map<Integer, Place> places = new HashMap<>();

    /** The last id in the history. It is kept here, as a user may delete the rows that they have handled. */
    long historyId;

    private long transactions;

    Progress(Connection connection, String prefix, String topic) {
        this.connection = connection;
        this.topic = topic;
        table = prefix + "progress";
    }

    /** Reads the table, and tells a finder of each region. */
    void load(StepFinder<?> steps) throws SQLException {
        Tables.create(
                connection,
                table,
                "kind, name, number",
                List.of(
                        "kind TEXT NOT NULL",
                        "name TEXT NOT NULL",
                        "number INTEGER NOT NULL",
                        "position BIGINT",
                        "mark BIGINT",
                        "behind BIGINT",
                        "closed INTEGER",
                        "written_at BIGINT"));
        try (Statement statement = connection.createStatement()) {
            statement.execute("INSERT INTO " + table
                    + " (kind, name, number, position, mark) VALUES ('writer', '', 0, 0, 0) ON CONFLICT DO NOTHING");
            statement.execute("DELETE FROM " + table + " WHERE closed = 1 AND written_at < "
                    + (System.currentTimeMillis() - KEEP_CLOSED.toMillis()));
            statement.setFetchSize(10_000);
            try (ResultSet row = statement.executeQuery(
                    "SELECT kind, name, number, position, mark, closed FROM " + table + " ORDER BY written_at")) {
                while (row.next()) {
                    read(row, steps);
                }
            }
        }
        connection.commit();
    }

    private <T> void read(ResultSet row, StepFinder<T> steps) throws SQLException {
        String name = row.getString("name");
        switch (row.getString("kind")) {
            case "writer" -> {
                transactions = row.getLong("position");
                historyId = row.getLong("mark");
            }
            case "partition" -> {
                if (!name.equals(topic)) {
                    throw new UserError(table + " follows the topic " + name + ", not " + topic
                            + "; give each job's tables a --table-prefix of their own");
                }
                places.put(row.getInt("number"), new Place(row.getLong("position"), row.getLong("mark"), 0));
            }
            default -> {
                StepFinder.Life<T> life =
                        steps.start(name, row.getInt("number"), row.getLong("mark"), row.getLong("position"));
                if (row.getInt("closed") == 1) {
                    steps.close(life);
                }
            }
        }
    }

    /** Starts a transaction. The lock should keep other writers out, but a pool of connections can lose one unseen. */
    void begin() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (statement.executeUpdate("UPDATE " + table + " SET position = position + 1, written_at = "
                            + System.currentTimeMillis() + " WHERE kind = 'writer' AND position = " + transactions)
                    != 1) {
                throw new Overtaken();
            }
        }
    }

    /** Commits it, with the steps that it has applied, the places that it has reached, and the history's last id. */
    void commit(List<Step> steps, Map<Integer, Place> reached, long lastId) throws SQLException {
        Map<List<Object>, Step> lastSteps = new LinkedHashMap<>();
        steps.forEach(
                step -> lastSteps.put(List.of(step.last().getLine(), step.last().getRegion()), step));
        try (Batch rows = rows();
                Statement statement = connection.createStatement()) {
            for (Step step : lastSteps.values()) {
                Assignment last = step.last();
                add(
                        rows,
                        "region",
                        last.getLine(),
                        last.getRegion(),
                        new Place(last.getSeq(), step.generation(), 0),
                        last.getType() == AssignmentType.closed);
            }
            for (Map.Entry<Integer, Place> place : reached.entrySet()) {
                add(rows, "partition", topic, place.getKey(), place.getValue(), false);
            }
            rows.run();
            if (lastId != historyId) {
                statement.execute("UPDATE " + table + " SET mark = " + lastId + " WHERE kind = 'writer'");
            }
        }
        connection.commit();
        transactions++;
        historyId = lastId;
        places.putAll(reached);
    }

    /** Takes the state topic's regions in the place of all that it knew. */
    void replaceRegions(List<LineState> regions) throws SQLException {
        try (Batch rows = rows();
                Statement statement = connection.createStatement()) {
            statement.execute("DELETE FROM " + table + " WHERE kind = 'region'");
            for (LineState region : regions) {
                add(
                        rows,
                        "region",
                        region.getLine(),
                        region.getRegion(),
                        new Place(region.getSeq(), region.getGeneration(), 0),
                        false);
            }
            rows.run();
        }
    }

    private Batch rows() {
        return new Batch(
                connection,
                "INSERT INTO " + table
                        + " (kind, name, number, position, mark, behind, closed, written_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?)"
                        + " ON CONFLICT (kind, name, number) DO UPDATE SET position = excluded.position, mark = excluded.mark, behind = excluded.behind,"
                        + " closed = excluded.closed, written_at = excluded.written_at");
    }

    private static void add(Batch rows, String kind, String name, int number, Place place, boolean closed)
            throws SQLException {
        rows.add(
                "ssnnnnnn",
                kind,
                name,
                number,
                place.offset,
                place.coveredUpTo,
                place.behind,
                closed ? 1 : 0,
                System.currentTimeMillis());
    }
}
