package io.linematch.matcher.internal.optimum;

import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.index.Flow;
import io.linematch.matcher.internal.index.LineIndex;
import io.linematch.matcher.internal.index.ServerSet;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The least possible total distance for the assigned requests, pins respected.
 *
 * <p>On a line the choice of servers decides the cost: it is the sum over the gaps of length × |flow|. Every change is
 * one push of one unit along the cheapest way, as in successive shortest paths, and no such way passes a server that
 * has room. The choice of servers is a fact, kept as {@link Servers#optimalLoad}; the rest is rebuilt from it.
 *
 * <p>A push takes O(log n) for each change of the flow's sign on its way. The method is that of Ahuja, Magnanti and
 * Orlin, <cite>Network Flows</cite>, section 9.7, on a path.
 */
public final class Optimum {
    /** With no more load than this, the change of the total fits a long. */
    private static final int MOST_SLIDING = 1000;

    private final Servers servers;
    private final Requests requests;
    private final LineIndex index = new LineIndex();
    private final Flow flow = Flow.ofOptimum(index);
    private final ServerSet withRoom = new ServerSet(index, ServerSet.Kind.FREE_IN_OPTIMUM);
    private final ServerSet inUse = new ServerSet(index, ServerSet.Kind.USED_IN_OPTIMUM);

    private final ExactSum total = new ExactSum();
    private IntConsumer loadListener = server -> {};

    public Optimum(Matching matching, int[] serversByPosition) {
        servers = matching.servers();
        requests = matching.requests();
        int[] requestsByPosition = requests.rowsByPosition();
        long[] positions = servers.positionsOf(serversByPosition);
        int[] rooms = Arrays.stream(serversByPosition).map(this::room).toArray();
        int[] loads = Arrays.stream(serversByPosition).map(servers::optimalLoad).toArray();
        int next = 0;
        long crossing = 0;
        long at = 0;
        for (int i = 0; i <= requestsByPosition.length; i++) {
            int request = i < requestsByPosition.length ? requestsByPosition[i] : -1;
            long position = request < 0 ? PointTree.FAR : requests.position(request);
            for (; next < positions.length && positions[next] <= position; next++) {
                int server = serversByPosition[next];
                withRoom.set(positions[next], server, rooms[next] > 0);
                if (loads[next] > 0) {
                    total.addProduct(Math.abs(crossing), positions[next] - at);
                    at = positions[next];
                    flow.addLoad(at, server, loads[next]);
                    inUse.set(at, server, true);
                    crossing -= loads[next];
                }
            }
            if (request >= 0 && requests.isMovable(request)) {
                total.addProduct(Math.abs(crossing++), position - at);
                at = position;
                flow.addRequest(at, request, 1);
            } else if (request >= 0 && requests.isFixed(request)) {
                total.add(matching.distance(request));
            }
        }
    }

    /** Returns the index that the optimum is kept in, which has room for the policy's own columns too. */
    public LineIndex index() {
        return index;
    }

    /** Returns the optimum in ticks. */
    public ExactSum total() {
        return total;
    }

    /** Asks to be told of each server whose optimal load changes. */
    public void onLoadChange(IntConsumer listener) {
        loadListener = listener;
    }

    /** Returns what {@link #addRequest} would add to the total. */
    public long riseFor(long position) {
        withRoom.locate(position);
        return Math.min(
                pushCost(position, withRoom.left(), withRoom.leftPosition()),
                pushCost(position, withRoom.right(), withRoom.rightPosition()));
    }

    /** Adds a movable request. A server must have room. */
    public void addRequest(int request) {
        pushFrom(requests.position(request));
        flow.addRequest(requests.position(request), request, 1);
    }

    public void removeRequest(int request) {
        total.add(cheapestPull(requests.position(request)));
        changeLoad(serverInUseAt(flow.source()), -1);
        flow.addRequest(requests.position(request), request, -1);
    }

    /** Counts a fixed request's distance, or with a negative one stops counting it. */
    public void addFixedCost(long distance) {
        total.add(distance);
    }

    /** Catches up with a server that is new, or whose capacity or number of fixed requests has changed. */
    public void serverChanged(int server) {
        long position = servers.position(server);
        withRoom.set(position, server, room(server) > 0);
        while (room(server) < 0) {
            pushFrom(position);
            changeLoad(server, -1);
        }
        while (room(server) > 0) {
            long cost = cheapestPull(position);
            if (cost == 0) {
                return;
            }
            total.add(cost);
            changeLoad(serverInUseAt(flow.source()), -1);
            changeLoad(server, 1);
        }
    }

    /**
     * Moves a server a short way, if it passes nothing and the choice of servers stays the best. Returns whether it did.
     * Only the flow beside it changes, and only a push to it or to the next server with room on either side can begin to pay.
     */
    public boolean slide(int server, long to) {
        long from = servers.position(server);
        if (servers.optimalLoad(server) > MOST_SLIDING || !index.slide(server, from, to)) {
            return false;
        }
        withRoom.locate(to, server - 1);
        long left = withRoom.leftPosition();
        withRoom.locate(to, server);
        long right = withRoom.rightPosition();
        int load = servers.optimalLoad(server);
        boolean free = room(server) > 0;
        boolean pays = (free && flow.cheapestPull(to, left, right) < 0)
                || (load > 0 && left > -PointTree.FAR && flow.cheapestPull(left, left, free ? to : right) < 0)
                || (load > 0 && right < PointTree.FAR && flow.cheapestPull(right, free ? to : left, right) < 0);
        if (pays) {
            index.slide(server, to, from);
            return false;
        }
        long after = flow.after(to);
        total.add((to - from) * (Math.abs(after + load) - Math.abs(after)));
        return true;
    }

    /** Moves one unit of load between two servers if that is just as cheap. Returns whether it was. */
    public boolean transferIfTied(int from, int to) {
        if (flow.pushCost(servers.position(from), servers.position(to)) != 0) {
            return false;
        }
        changeLoad(from, -1);
        changeLoad(to, 1);
        return true;
    }

    private void pushFrom(long position) {
        withRoom.locate(position);
        long left = pushCost(position, withRoom.left(), withRoom.leftPosition());
        long right = pushCost(position, withRoom.right(), withRoom.rightPosition());
        total.add(Math.min(left, right));
        changeLoad(left < right ? withRoom.left() : withRoom.right(), 1);
    }

    private long pushCost(long from, int server, long serverPosition) {
        return server < 0 ? Long.MAX_VALUE : flow.pushCost(from, serverPosition);
    }

    private long cheapestPull(long position) {
        withRoom.locate(position);
        long left = withRoom.leftPosition();
        if (withRoom.rightPosition() == position) {
            withRoom.locate(position + 1);
        }
        return flow.cheapestPull(position, left, withRoom.rightPosition());
    }

    private int serverInUseAt(long position) {
        inUse.locate(position);
        return inUse.right();
    }

    private void changeLoad(int server, int change) {
        long position = servers.position(server);
        servers.setOptimalLoad(server, servers.optimalLoad(server) + change);
        flow.addLoad(position, server, change);
        inUse.set(position, server, servers.optimalLoad(server) > 0);
        withRoom.set(position, server, room(server) > 0);
        loadListener.accept(server);
    }

    private int room(int server) {
        // Pinned requests stay when the capacity falls below their number.
        return Math.max(0, servers.capacity(server) - servers.fixedLoad(server)) - servers.optimalLoad(server);
    }

    /** Compares the indexes with fresh ones, and checks that no server with room could lower the total. */
    public void selfCheck(Matching matching) {
        Optimum fresh = new Optimum(matching, servers.rowsByPosition());
        SelfCheck.equal("the optimum", total.bigValue(), fresh.total.bigValue());
        flow.selfCheck("the optimum's flow", fresh.flow);
        withRoom.checkAgainst("the optimum's free servers", fresh.withRoom);
        inUse.checkAgainst("the optimum's used servers", fresh.inUse);
        index.selfCheck();
        for (int server : servers.rows()) {
            SelfCheck.that(
                    room(server) == 0 || (room(server) > 0 && fresh.cheapestPull(servers.position(server)) == 0),
                    "the optimum's choice of servers is not the best");
        }
    }
}
