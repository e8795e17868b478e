package io.linematch.cli.result;

import io.linematch.schemas.Assignment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One line, from its first event to its close, as a reader of its input and output knows it. */
public final class LineView {
    /** A server that is present. */
    public record Server(String id, double position, int capacity, long ordinal) {}

    /** A request that is present. */
    public static final class Request {
        public final String id;
        public final double position;
        /** Counts the line's requests from 1. */
        public final long ordinal;

        public final int region;
        /** Null while it waits; once it is released, the last that it had. */
        public @Nullable Server server;

        public double distance;
        public int moves;

        Request(String id, double position, long ordinal, int region) {
            this.id = id;
            this.position = position;
            this.ordinal = ordinal;
            this.region = region;
        }
    }

    /** Is told of changes to the views. */
    public interface Reader {
        default void serverChanged(LineView view, Server server, boolean present) {}

        /** The request is as the change left it, and was {@code distanceBefore} from its server. */
        default void requestChanged(LineView view, Request request, Assignment change, double distanceBefore) {}

        default void stepEnded(LineView view) {}

        /** The line has closed, or the input has ended. */
        default void ended(LineView view, boolean closed) {}

        /** An input repeated what was already there. */
        default void retried() {}
    }

    public final String line;
    final Map<String, Server> servers = new HashMap<>();
    final Map<String, Request> requests = new LinkedHashMap<>();
    long serverCount;
    long requestCount;
    long step;
    long moves;
    long waiting;
    private double[] costs = {};
    private double[] optima = {};

    LineView(String line) {
        this.line = line;
    }

    void setTotals(Assignment last) {
        if (last.getRegion() >= costs.length) {
            costs = Arrays.copyOf(costs, last.getRegion() + 1);
            optima = Arrays.copyOf(optima, costs.length);
        }
        costs[last.getRegion()] = last.getCost();
        optima[last.getRegion()] = last.getOptimum();
    }

    public double cost() {
        return sum(costs);
    }

    public double optimum() {
        return sum(optima);
    }

    public long step() {
        return step;
    }

    public long moves() {
        return moves;
    }

    public long waiting() {
        return waiting;
    }

    public long requestCount() {
        return requestCount;
    }

    private static double sum(double[] byRegion) {
        double sum = 0;
        for (double part : byRegion) {
            sum += part;
        }
        return sum;
    }
}
