package io.linematch.matcher.internal.model;

import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.spi.Section;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.jspecify.annotations.Nullable;

/** Who is on which server in the output, and what that costs. */
public final class Matching {
    private final Servers servers = new Servers(Section.SERVERS);
    private final Requests requests = new Requests(Section.REQUESTS);
    private final Journal journal = new Journal(servers, requests);
    private ExactSum cost = new ExactSum();
    private int assigned;
    private long departures;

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
        return Math.abs(requests.position(request) - serverPosition(request));
    }

    /** Puts a request on a server, which may be over capacity until the step ends. Returns whether it moved. */
    public boolean place(int request, int server, @Nullable Reason reason) {
        if (requests.server(request) == server) {
            return false;
        }
        unplace(request, reason);
        requests.setServer(request, server);
        link(request, server);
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
        requests.setPinned(request, false);
        requests.setServer(request, -1);
    }

    public void pin(int request) {
        requests.setPinned(request, true);
        servers.addPinnedLoad(requests.server(request), 1);
    }

    /** Returns a server's requests in the order of their turns. */
    public int[] requestsOn(int server) {
        int[] requestsOn = new int[servers.load(server)];
        int request = servers.firstRequest(server);
        for (int i = 0; i < requestsOn.length; i++, request = requests.nextOnServer(request)) {
            requestsOn[i] = request;
        }
        IntArrays.quickSort(requestsOn, (a, b) -> Long.compare(requests.turn(a), requests.turn(b)));
        return requestsOn;
    }

    /** Renumbers both tables from 0. Every index built on them must be rebuilt. */
    public void compact() {
        int[] renumbered = servers.compact();
        requests.compact();
        for (int request : requests.rows()) {
            if (requests.server(request) >= 0) {
                requests.setServer(request, renumbered[requests.server(request)]);
            }
        }
        reindex();
    }

    /** Derives loads, requestsOn and the cost from the facts. */
    public void reindex() {
        cost = new ExactSum();
        assigned = 0;
        for (int server : servers.rows()) {
            servers.forgetRequests(server);
        }
        for (int request : requests.rows()) {
            if (requests.server(request) >= 0) {
                link(request, requests.server(request));
            }
        }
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
        servers.addLoad(server, sign);
        if (requests.isPinned(request)) {
            servers.addPinnedLoad(server, sign);
        }
        cost.add(sign * distance(request));
        assigned += sign;
    }
}
