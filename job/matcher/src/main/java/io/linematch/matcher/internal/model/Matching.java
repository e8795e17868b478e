package io.linematch.matcher.internal.model;

import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.pages.Section;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Who is on which server in the output, and what that costs. */
public final class Matching {
    /** Is told of each change as it is made, also of those that a step takes back. */
    public interface Listener {
        /** The request's server, that server's position, or its own position, priority or pin has changed. */
        void requestChanged(int request);

        /** The server has moved, or may have a free place that it did not have. */
        void serverChanged(int server);
    }

    private final Servers servers = new Servers(Section.SERVERS);
    private final Requests requests = new Requests(Section.REQUESTS);
    private final Journal journal = new Journal(servers, requests);
    private ExactSum cost = new ExactSum();
    private ExactSum fixedCost = new ExactSum();
    private int assigned;
    private int fixed;
    private long departures;
    private long frontRank;
    private long clock;
    private long orders;
    private long freePlaces;
    private long capacity;
    private @Nullable Listener listener;

    public Servers servers() {
        return servers;
    }

    public Requests requests() {
        return requests;
    }

    public Journal journal() {
        return journal;
    }

    /** Returns the total distance in ticks. */
    public ExactSum cost() {
        return cost;
    }

    /** Returns how many requests have a server. */
    public int assigned() {
        return assigned;
    }

    /** Returns how many requests the policy may move. */
    public int movable() {
        return assigned - fixed;
    }

    public boolean hasFreePlace() {
        return freePlaces > 0;
    }

    public boolean hasCapacity() {
        return capacity > 0;
    }

    /** Returns the part of the cost that is fixed. */
    public ExactSum fixedCost() {
        return fixedCost;
    }

    public void listen(@Nullable Listener changes) {
        listener = changes;
    }

    public void setCapacity(int server, int places) {
        freePlaces -= servers.freePlaces(server);
        capacity += places - (long) servers.capacity(server);
        servers.setCapacity(server, places);
        freePlaces += servers.freePlaces(server);
        tellOfServer(server);
    }

    public void setPriority(int request, int priority) {
        requests.setPriority(request, priority);
        tellOfRequest(request);
    }

    /** Returns how many of a server's requests are pinned. */
    public int pinnedOn(int server) {
        return servers.fixedLoad(server) == 0
                ? 0
                : (int) Arrays.stream(requestsOn(server))
                        .filter(requests::isPinned)
                        .count();
    }

    /** Moves an assigned request, which keeps its server. */
    public void moveRequest(int request, long position) {
        countCost(request, -1);
        requests.setPosition(request, position);
        countCost(request, 1);
        tellOfRequest(request);
    }

    /** Moves a server, which keeps its requests. */
    public void moveServer(int server, long position) {
        forEachOn(server, request -> countCost(request, -1));
        servers.setPosition(server, position);
        forEachOn(server, request -> {
            countCost(request, 1);
            journal.noteSilentChange(request);
            tellOfRequest(request);
        });
        tellOfServer(server);
    }

    /** Returns the time of the region's latest step, in epoch milliseconds; 0 if its line has seen none. */
    public long clock() {
        return clock;
    }

    /** Returns how many orders the region has given, under all its planners. */
    public long orders() {
        return orders;
    }

    public void setOrders(long count) {
        orders = count;
    }

    public void setClock(long time) {
        clock = time;
    }

    /** Returns the rank of the last request to jump the queue. Arrivals have their step as their rank, so this counts down. */
    public long frontRank() {
        return frontRank;
    }

    public void setFrontRank(long rank) {
        frontRank = rank;
    }

    /** Returns how many requests have been released. */
    public long departures() {
        return departures;
    }

    public void addDepartures(long count) {
        departures += count;
    }

    /** Returns the position of an assigned request's server. */
    public long serverPosition(int request) {
        return servers.position(requests.server(request));
    }

    /** Returns the distance from an assigned request to its server. */
    public long distance(int request) {
        return distance(request, requests.server(request));
    }

    /** Returns how far a request is from any server. */
    public long distance(int request, int server) {
        return Math.abs(requests.position(request) - servers.position(server));
    }

    /** Puts a request on a server, which may be over capacity until the step ends. Returns whether it moved. */
    public boolean place(int request, int server, @Nullable Reason reason) {
        if (requests.server(request) == server) {
            return false;
        }
        unplace(request, reason);
        requests.setServer(request, server);
        link(request, server);
        tellOfRequest(request);
        return true;
    }

    /** Takes a request off its server, if it has one, and unpins it. */
    public void unplace(int request, @Nullable Reason reason) {
        journal.touch(request, reason);
        int server = requests.server(request);
        if (server < 0) {
            return;
        }
        int next = requests.nextOnServer(request);
        int previous = requests.previousOnServer(request);
        if (next >= 0) {
            requests.setPreviousOnServer(next, previous);
        }
        if (previous >= 0) {
            requests.setNextOnServer(previous, next);
        } else {
            servers.setFirstRequest(server, next);
        }
        count(request, server, -1);
        requests.setFixed(request, false, false);
        requests.setServer(request, -1);
        tellOfRequest(request);
        tellOfServer(server);
    }

    /** Says whether an assigned request is pinned, and whether it is out of moves. */
    public void setFixed(int request, boolean pinned, boolean outOfMoves) {
        journal.noteSilentChange(request);
        count(request, requests.server(request), -1);
        requests.setFixed(request, pinned, outOfMoves);
        count(request, requests.server(request), 1);
        tellOfRequest(request);
    }

    /** Visits a server's requests, in an order that depends on history. */
    public void forEachOn(int server, IntConsumer action) {
        for (int request = servers.firstRequest(server); request >= 0; request = requests.nextOnServer(request)) {
            action.accept(request);
        }
    }

    /** Returns a server's requests in the order of their ranks. */
    public int[] requestsOn(int server) {
        IntArrayList found = new IntArrayList(servers.load(server));
        forEachOn(server, found::add);
        found.unstableSort((a, b) -> Long.compare(requests.rank(a), requests.rank(b)));
        return found.toIntArray();
    }

    /** Renumbers both tables from 0. Every index built on them must be rebuilt, starting with {@link #reindex}. */
    public void compact() {
        int[] renumbered = servers.compact();
        requests.compact();
        for (int request : requests.rows()) {
            if (requests.server(request) >= 0) {
                requests.setServer(request, renumbered[requests.server(request)]);
            }
        }
    }

    /** Derives the loads, each server's requests and the cost from the facts. */
    public void reindex() {
        cost = new ExactSum();
        fixedCost = new ExactSum();
        assigned = 0;
        fixed = 0;
        capacity = 0;
        freePlaces = 0;
        for (int server : servers.rows()) {
            servers.forgetRequests(server);
            freePlaces += servers.capacity(server);
            capacity += servers.capacity(server);
        }
        for (int request : requests.rows()) {
            if (requests.server(request) >= 0) {
                link(request, requests.server(request));
            }
        }
    }

    /** Compares what {@link #reindex} derives with what has been kept up, and checks the capacities. */
    public void selfCheck() {
        List<Object> kept = derived();
        reindex();
        SelfCheck.equal("the cost and the loads", kept, derived());
        for (int server : servers.rows()) {
            SelfCheck.that(
                    servers.load(server) <= Math.max(servers.capacity(server), pinnedOn(server)),
                    "a server is over its capacity");
        }
    }

    private List<Object> derived() {
        List<Object> values =
                new ArrayList<>(List.of(cost.bigValue(), fixedCost.bigValue(), assigned, fixed, freePlaces, capacity));
        for (int server : servers.rows()) {
            values.add(List.of(servers.load(server), servers.fixedLoad(server), IntList.of(requestsOn(server))));
        }
        return values;
    }

    private void link(int request, int server) {
        int first = servers.firstRequest(server);
        requests.setNextOnServer(request, first);
        requests.setPreviousOnServer(request, -1);
        if (first >= 0) {
            requests.setPreviousOnServer(first, request);
        }
        servers.setFirstRequest(server, request);
        count(request, server, 1);
    }

    private void count(int request, int server, int sign) {
        freePlaces -= servers.freePlaces(server);
        servers.addLoad(server, sign);
        freePlaces += servers.freePlaces(server);
        if (requests.isFixed(request)) {
            servers.addFixedLoad(server, sign);
            fixed += sign;
        }
        countCost(request, sign);
        assigned += sign;
    }

    private void countCost(int request, int sign) {
        long distance = sign * distance(request);
        cost.add(distance);
        if (requests.isFixed(request)) {
            fixedCost.add(distance);
        }
    }

    private void tellOfRequest(int request) {
        if (listener != null) {
            listener.requestChanged(request);
        }
    }

    private void tellOfServer(int server) {
        if (listener != null) {
            listener.serverChanged(server);
        }
    }
}
