package io.linematch.sync;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/** One statement, run for many rows at once. */
final class Batch implements AutoCloseable {
    private static final int MOST_ROWS = 10_000;

    private final Connection connection;
    private final String sql;
    private @Nullable PreparedStatement statement;
    private int rows;

    Batch(Connection connection, String sql) {
        this.connection = connection;
        this.sql = sql;
    }

    /** A null needs its type too, or the driver prepares the statement again at each. */
    void add(String types, @Nullable Object... values) throws SQLException {
        if (statement == null) {
            statement = connection.prepareStatement(sql);
        }
        for (int i = 0; i < values.length; i++) {
            if (values[i] != null) {
                statement.setObject(i + 1, values[i]);
            } else {
                statement.setNull(
                        i + 1,
                        types.charAt(i) == 's' ? Types.VARCHAR : types.charAt(i) == 'd' ? Types.DOUBLE : Types.BIGINT);
            }
        }
        statement.addBatch();
        if (++rows % MOST_ROWS == 0) {
            run();
        }
    }

    void run() throws SQLException {
        if (statement != null) {
            statement.executeBatch();
        }
    }

    @Override
    public void close() throws SQLException {
        if (statement != null) {
            statement.close();
        }
    }
}
