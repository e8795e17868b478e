package io.linematch.analysis.result;

import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One line, from its first event to its close, as a reader of its input and output knows it. */
public final class LineView {
    /** A server that is present. Its position is NaN if its event has left the topic's retention. */
    public static final class Server {
        public final String id;

        /** Counts the line's servers from 1. */
        public final long ordinal;

        public double position;
        public int capacity;
        public int load;

        @Nullable
        Request firstRequest;

        Server(String id, double position, int capacity, long ordinal) {
            this.id = id;
            this.position = position;
            this.capacity = capacity;
            this.ordinal = ordinal;
        }
    }

    /** A request that is present. */
    public static final class Request {
        public final String id;

        /** Counts the line's requests from 1. */
        public final long ordinal;

        public int region;
        public double position;
        public int priority;
        public boolean pinned;

        /** Null while it waits; once it is released, the one that it had then. */
        public @Nullable Server server;

        /** The last server that it had, or null if it has had none. */
        public @Nullable Server lastServer;

        /** To that last server. */
        public double distance;

        public int moves;

        /** How long it has been without a server, on the input's clock; NaN if a time is missing. */
        public double waitedTime;

        public long waitedSteps;
        public boolean hasWaited;

        /** Whether its line has ended while it waits, so that the length of that wait is not known. */
        public boolean stillWaits;

        boolean waiting;
        double waitingSince;

        @Nullable
        Long releaseAt;

        @Nullable
        Long giveUpAt;

        @Nullable
        Request previousOnServer;

        @Nullable
        Request nextOnServer;

        Request(String id, double position, long ordinal) {
            this.id = id;
            this.position = position;
            this.ordinal = ordinal;
        }

        void moveTo(@Nullable Server next) {
            if (server != null) {
                server.load--;
                if (previousOnServer != null) {
                    previousOnServer.nextOnServer = nextOnServer;
                } else {
                    server.firstRequest = nextOnServer;
                }
                if (nextOnServer != null) {
                    nextOnServer.previousOnServer = previousOnServer;
                }
            }
            server = next;
            previousOnServer = null;
            nextOnServer = next == null ? null : next.firstRequest;
            if (next != null) {
                if (nextOnServer != null) {
                    nextOnServer.previousOnServer = this;
                }
                next.firstRequest = this;
                next.load++;
                lastServer = next;
            }
        }
    }

    /** What can happen to a request. The first four are in the output; the rest show only in the input. */
    public enum Update {
        ASSIGNED,
        REASSIGNED,
        WAITING,
        RELEASED,
        UPDATED,
        PINNED,
        UNPINNED
    }

    /** Is told of changes to the lines. */
    public interface Reader {
        default void serverChanged(LineView view, Server server, boolean present) {}

        /** The request is as the update left it. */
        default void requestChanged(LineView view, Request request, Update update, @Nullable String reason) {}

        /** The request has been released, or is still there as its line ends. */
        default void requestEnded(LineView view, Request request) {}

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
    double clock = Double.NaN;

    /** Whether its servers drive to their requests, so that a distance is the one that a server had when it was sent. */
    boolean drives;

    /** Whether its positions are times. */
    public boolean slots;

    /** The policy in force, if that is known. */
    @Nullable
    String policy;

    /** Whether output has named a request or a server that the input has not, or has a gap. */
    boolean incomplete;

    private double[] costs = {};
    private double[] optima = {};
    private long[] seqs = {};

    LineView(String line) {
        this.line = line;
    }

    void setTotals(int region, double cost, double optimum) {
        if (region >= costs.length) {
            costs = Arrays.copyOf(costs, region + 1);
            optima = Arrays.copyOf(optima, costs.length);
            seqs = Arrays.copyOf(seqs, costs.length);
        }
        costs[region] = cost;
        optima[region] = optimum;
    }

    void note(Assignment change) {
        policy = change.getType() == AssignmentType.policy && change.getRegion() == 0 ? change.getPolicy() : policy;
        setTotals(change.getRegion(), change.getCost(), change.getOptimum());
        incomplete |= change.getSeq() != seqs[change.getRegion()] + 1;
        seqs[change.getRegion()] = change.getSeq();
    }

    /** Returns the last {@code seq} seen in a region. */
    public long seq(int region) {
        return region < seqs.length ? seqs[region] : 0;
    }

    public boolean isIncomplete() {
        return incomplete;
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

    /** Returns the time of the latest event that had one, or NaN. */
    public double clock() {
        return clock;
    }

    public long moves() {
        return moves;
    }

    public long waiting() {
        return waiting;
    }

    private static double sum(double[] byRegion) {
        double sum = 0;
        for (double part : byRegion) {
            sum += part;
        }
        return sum;
    }
}
