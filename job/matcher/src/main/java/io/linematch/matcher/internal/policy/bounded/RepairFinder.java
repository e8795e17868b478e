package io.linematch.matcher.internal.policy.bounded;

import static io.linematch.matcher.internal.policy.bounded.RepairRating.concentration;

import io.linematch.matcher.internal.index.ServerSet;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;

/**
 * Looks near one request or server for the repair that saves most per move. There are three kinds.
 *
 * <ul>
 *   <li>A swap of two edges that overlap in opposite directions.
 *   <li>A move to a free server.
 *   <li>A chain: such a move, even at a loss, and then swaps of the new edge with those that it overlaps.
 * </ul>
 */
final class RepairFinder {
    /** The most requests in a chain. At 8, a step of {@code shift} on 100,000 places made 22,000 small repairs for want of one; 256 saved no moves. */
    private static final int LONGEST_CHAIN = 64;

    /**
     * An edge that a repair would make, and its best swap.
     *
     * @param partner -1 if there is none
     * @param partnerServer a position, like {@code to}
     */
    private record Link(int request, long to, int partner, long partnerServer, long saving, double concentration) {}

    private final Matching matching;
    private final Requests requests;
    private final Servers servers;
    private final OutputIndex index;
    private final RepairRating rating;
    private final CostBound bound;
    private final OverlapSearch overlap = new OverlapSearch();
    private final VacancySearch vacancy = new VacancySearch();

    RepairFinder(Matching matching, OutputIndex index, RepairRating rating, CostBound bound) {
        this.bound = bound;
        this.matching = matching;
        this.index = index;
        this.rating = rating;
        requests = matching.requests();
        servers = matching.servers();
    }

    /** Returns a request's best repair among those that keep in reach, and add at most this many to the step's repairs. */
    Repair bestFor(int request, int mostRepairs) {
        ServerSet neighbours = index.free().around(requests.position(request));
        int left = neighbours.left();
        int right = neighbours.right();
        Repair best = within(mostRepairs, swapFor(request))
                .orBetter(within(mostRepairs, move(request, left)))
                .orBetter(within(mostRepairs, move(request, right)));
        if (2 * best.saving() >= matching.distance(request)) {
            // Chains take long to find, and seldom beat a repair that halves the edge.
            return best;
        }
        for (int server : new int[] {left, right}) {
            if (mayChainBeat(best, request, server)) {
                best = best.orBetter(chain(request, server, mostRepairs));
            }
        }
        return best;
    }

    /** Returns by how many a repair would raise the number of requests that the step reports as repaired. */
    int repairsIn(Repair repair) {
        int added = 0;
        for (int i = 0; i < repair.requests().size(); i++) {
            added += matching.journal().repairsAddedBy(repair.requests().getInt(i), repair.destination(i, requests));
        }
        return added;
    }

    Repair swapFor(int request) {
        Link link = link(request, matching.serverPosition(request));
        if (link.partner < 0) {
            return Repair.NONE;
        }
        int weight = rating.weight(request) + rating.weight(link.partner);
        return new Repair(
                IntList.of(request, link.partner),
                requests.server(request),
                link.saving,
                rating.rate(link.saving, link.concentration, weight));
    }

    /** Returns the best way to take a request off a server that the output overuses, towards one that it underuses. */
    Repair transferring(Imbalance.Pair pair, Repair toBeat, int mostRepairs) {
        long to = servers.position(pair.deficit());
        if (-index.untangledCost(servers.position(pair.surplus()), to) <= toBeat.saving()) {
            return Repair.NONE;
        }
        int request = index.nearestOn(pair.surplus(), to);
        return within(mostRepairs, move(request, pair.deficit())).orBetter(chain(request, pair.deficit(), mostRepairs));
    }

    Repair filling(int server) {
        return isWorthFilling(server) && vacancy.run(index.edges(), servers.position(server))
                ? move(vacancy.request, server)
                : Repair.NONE;
    }

    private Repair move(int request, int server) {
        if (!isWorthFilling(server)) {
            return Repair.NONE;
        }
        long before = matching.distance(request);
        long after = matching.distance(request, server);
        if (after >= before) {
            return Repair.NONE;
        }
        long rate =
                rating.rate(before - after, concentration(before, after), rating.weightOfTakingAFreeServer(request));
        return new Repair(IntList.of(request), server, before - after, rate);
    }

    /** A chain ends where the optimum has more requests, and saves at most what the transfer of load does once untangled. */
    private boolean mayChainBeat(Repair best, int request, int server) {
        return server >= 0
                && servers.isFree(server)
                && servers.overuse(server) < 0
                && -index.untangledCost(matching.serverPosition(request), servers.position(server)) > best.saving();
    }

    /** Grows a chain by its best swap for as long as its rate rises. */
    private Repair chain(int request, int server, int mostRepairs) {
        Link first = link(request, servers.position(server));
        if (first.partner < 0) {
            return Repair.NONE;
        }
        List<Link> links = new ArrayList<>(List.of(first));
        IntList chain = new IntArrayList(IntList.of(request));
        long length = Math.abs(first.to - requests.position(request));
        long saving = matching.distance(request) - length;
        double concentration = concentration(matching.distance(request), length);
        int weight = rating.weightOfTakingAFreeServer(request);
        Repair best = Repair.NONE;
        for (int at = 0; at >= 0; at = bestSwap(links, chain)) {
            Link split = links.get(at);
            chain.add(at + 1, split.partner);
            saving += split.saving;
            concentration += split.concentration;
            weight += rating.weight(split.partner);
            long rate = saving > 0 ? rating.rate(saving, concentration, weight) : 0;
            if (rate > best.rate()) {
                best = best.orBetter(within(mostRepairs, new Repair(new IntArrayList(chain), server, saving, rate)));
            }
            if (chain.size() == LONGEST_CHAIN || rate < best.rate()) {
                break;
            }
            links.set(at, link(split.request, split.partnerServer));
            links.add(at + 1, link(split.partner, split.to));
        }
        return best;
    }

    /** Returns the link whose swap saves most, or -1. The index still has the old edges of those in the chain. */
    private static int bestSwap(List<Link> links, IntList chain) {
        int best = -1;
        long most = 0;
        for (int i = 0; i < links.size(); i++) {
            if (links.get(i).saving > most && !chain.contains(links.get(i).partner)) {
                best = i;
                most = links.get(i).saving;
            }
        }
        return best;
    }

    private Link link(int request, long to) {
        long from = requests.position(request);
        if (!overlap.run(index.edges(), from, to, rating.favoursLongEdges()) || overlap.request == request) {
            return new Link(request, to, -1, 0, 0, 0);
        }
        double concentration = concentration(from - to, from - overlap.server)
                + concentration(overlap.position - overlap.server, overlap.position - to);
        return new Link(request, to, overlap.request, overlap.server, overlap.saving(), concentration);
    }

    private Repair within(int mostRepairs, Repair repair) {
        boolean fits = mostRepairs >= repair.requests().size() || repairsIn(repair) <= mostRepairs;
        for (int i = 0; fits && bound.hasReach() && i < repair.requests().size(); i++) {
            int request = repair.requests().getInt(i);
            fits = bound.allowsMove(request, requests.server(request), repair.destination(i, requests));
        }
        return fits ? repair : Repair.NONE;
    }

    /** While a line fills, a move to a server that the optimum leaves free would later have to be undone, unless the optimum's own are out of reach. */
    private boolean isWorthFilling(int server) {
        return server >= 0
                && servers.isFree(server)
                && (Phase.of(matching) == Phase.TURNING_OVER || bound.hasReach() || servers.overuse(server) < 0);
    }
}
