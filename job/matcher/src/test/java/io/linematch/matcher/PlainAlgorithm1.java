package io.linematch.matcher;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Algorithm 1 of Megow and Nölke with no care for speed, to be read beside the paper and docs/paper.md. Servers
 * take one request each, and the input must have no ties. Requests and servers are numbered in order of appearance.
 */
final class PlainAlgorithm1 {
    private static final int T = 3;

    /** An open interval in thirds of a tick, so that walking across it costs its length. */
    private record Interval(long low, long high) {
        boolean overlaps(Interval other) {
            return low < other.high && other.low < high;
        }

        Interval hull(Interval other) {
            return new Interval(Math.min(low, other.low), Math.max(high, other.high));
        }

        /** Returns the k with (97/96)^(k-1) ≤ the length in ticks < (97/96)^k. */
        int level() {
            int k = (int) (Math.log((double) (high - low) / T) / Math.log(97.0 / 96)) - 1;
            while (BigInteger.valueOf(high - low)
                            .multiply(BigInteger.valueOf(96).pow(k))
                            .compareTo(BigInteger.valueOf(T)
                                    .multiply(BigInteger.valueOf(97).pow(k)))
                    >= 0) {
                k++;
            }
            return k;
        }
    }

    private final List<Long> servers;
    private final List<Long> requests = new ArrayList<>();

    // Each request's server in M*, in M′ and in settled.
    private final List<Integer> offline = new ArrayList<>();
    private final List<Integer> online = new ArrayList<>();
    private final List<Integer> settled = new ArrayList<>();

    private final Set<Integer> frozen = new HashSet<>();
    private final List<Interval> aggregates = new ArrayList<>();

    PlainAlgorithm1(List<Long> servers) {
        this.servers = servers;
    }

    /** Adds a request, and returns every request's server in the output. */
    List<Integer> arrive(long position) {
        int newest = requests.size();
        requests.add(position);

        // 1. The cheapest path to a free server, and the aggregate interval.
        int[] before = new int[newest + 1];
        long[] cost = costsFrom(newest, before);
        long phi = Long.MAX_VALUE;
        int last = -1;
        int end = -1;
        for (int server = 0; server < servers.size(); server++) {
            for (int request = 0; request <= newest && !online.contains(server); request++) {
                if (cost[request] + T * length(request, server) < phi) {
                    phi = cost[request] + T * length(request, server);
                    last = request;
                    end = server;
                }
            }
        }
        Interval search = searchInterval(newest, cost, phi);
        List<Interval> merged = aggregates.stream().filter(search::overlaps).toList();
        Interval aggregate = merged.stream().reduce(search, Interval::hull);
        aggregates.removeAll(merged);
        aggregates.add(aggregate);

        // 2. On a new level, the earlier requests in the interval catch up with M*.
        if (merged.stream().noneMatch(old -> old.level() == aggregate.level())) {
            for (int request = 0; request < newest; request++) {
                if (aggregate.low < T * requests.get(request) && T * requests.get(request) < aggregate.high) {
                    settled.set(request, offline.get(request));
                }
            }
        }

        // 3. Augment.
        online.add(end);
        settled.add(end);
        offline.add(-1);
        for (int request = last, server = end; server >= 0; request = before[request]) {
            server = offline.set(request, server);
        }

        // 4. Freeze and thaw.
        long optimum = OutsideSolver.optimum(servers, requests);
        long i = requests.size();
        for (int request = 0; request <= newest; request++) {
            if (length(request, online.get(request)) * i * i < optimum) {
                frozen.add(request);
            } else if (length(request, online.get(request)) * i > optimum) {
                frozen.remove(request);
            }
        }

        // 5. The output.
        return IntStream.rangeClosed(0, newest)
                .mapToObj(request -> frozen.contains(request) ? online.get(request) : detour(settled.get(request)))
                .toList();
    }

    /** Bellman-Ford: a walk to a server costs t times its length, and the jump back to its request in M* earns that edge. */
    private long[] costsFrom(int newest, int[] before) {
        long[] cost = new long[newest + 1];
        Arrays.fill(cost, 0, newest, Long.MAX_VALUE / 2);
        for (boolean fell = true; fell; ) {
            fell = false;
            for (int from = newest; from >= 0; from--) {
                for (int to = 0; to < newest; to++) {
                    long way = cost[from] + T * length(from, offline.get(to)) - length(to, offline.get(to));
                    if (way < cost[to]) {
                        cost[to] = way;
                        before[to] = from;
                        fell = true;
                    }
                }
            }
        }
        return cost;
    }

    /** The connected stretch round the new request that can be reached for less than phi. */
    private Interval searchInterval(int newest, long[] cost, long phi) {
        Interval search = new Interval(T * requests.get(newest) - phi, T * requests.get(newest) + phi);
        for (Interval known = null; !search.equals(known); ) {
            known = search;
            for (int request = 0; request < newest; request++) {
                long left = phi - cost[request];
                Interval reach = new Interval(T * requests.get(request) - left, T * requests.get(request) + left);
                search = left > 0 && search.overlaps(reach) ? search.hull(reach) : search;
            }
        }
        return search;
    }

    private int detour(int server) {
        int holder = online.indexOf(server);
        return frozen.contains(holder) ? detour(settled.get(holder)) : server;
    }

    private long length(int request, int server) {
        return Math.abs(requests.get(request) - servers.get(server));
    }
}
