package io.linematch.matcher.internal.netcost;

import io.linematch.matcher.internal.collect.MinHeap;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The t-net-cost algorithm of Raghvendra, <cite>A Robust and Optimal Online Algorithm for Minimum Metric Bipartite
 * Matching</cite> (2016). From a new request, a path walks to a seat at t times the distance, and jumps on to the seat's
 * holder, which earns that edge's length, until it reaches a free seat. It keeps M*, within t times the optimum, and M′, which never changes an edge.
 *
 * <p>An arrival is {@link #search}, then {@link #augment}. The search is A* with the seats' prices as its estimate. It
 * skips every jump that a plain walk matches, and stays between the nearest free servers. Prices are consistent on the
 * jumps that remain, since a seat changes its holder only on a shortest path, where its price is exact; so no seat is
 * visited twice. The time is about O(log n) for each seat visited.
 */
public final class NetCostMatching {
    /** The ends of a stretch that has none, in ticks × walk. */
    public static final long NO_LOW = Long.MIN_VALUE / 2;

    public static final long NO_HIGH = Long.MAX_VALUE / 2;

    /** A search that visits this many seats is worth some work to shorten the next. Tuned on {@code hotspot} and {@code sweep}. */
    public static final int LONG_SEARCH = 64;
    /** Repricing after a long search may take this many seats for each one visited. Tuned with the above. */
    private static final int REPRICED_PER_VISITED = 24;

    private final NetCost netCost;
    private final Matching matching;
    private final Sites sites;
    private final Seats seats;
    private final SeatPrices prices;
    private final int longSearch;

    private final SearchTree tree = new SearchTree();
    private final MinHeap frontier = new MinHeap();
    private final IntArrayList path = new IntArrayList(4);
    private int freeLeft;
    private int freeRight;
    private long pathCost;
    private int lastVisit;
    private int endSite;

    public NetCostMatching(NetCost netCost, Matching matching, Seats seats, int[] serversByPosition) {
        this(netCost, matching, seats, serversByPosition, LONG_SEARCH);
    }

    public NetCostMatching(NetCost netCost, Matching matching, Seats seats, int[] serversByPosition, int longSearch) {
        this.longSearch = longSearch;
        this.netCost = netCost;
        this.matching = matching;
        this.seats = seats;
        sites = new Sites(matching.servers(), serversByPosition);
        seats.reindex(sites, matching.requests());
        prices = new SeatPrices(netCost, sites, seats, matching.servers());
    }

    public SeatPrices prices() {
        return prices;
    }

    public Sites sites() {
        return sites;
    }

    public Seats seats() {
        return seats;
    }

    /** Puts a request on a seat in the output, and returns whether that changed its server. */
    public boolean output(int arrival, int seat, @Nullable Reason reason) {
        boolean hadServer = outputServer(arrival) >= 0;
        boolean changed = matching.place(seats.request(arrival), sites.server(seats.site(seat)), reason);
        if (changed && hadServer) {
            seats.countMove(arrival);
        }
        return changed;
    }

    int outputServer(int arrival) {
        return matching.requests().server(seats.request(arrival));
    }

    int nearestFree(long position) {
        int gap = sites.gap(position);
        int left = prices.freeBefore(gap);
        int right = prices.freeAfter(gap);
        return sites.server(
                right < 0 || (left >= 0 && position - sites.position(left) <= sites.position(right) - position)
                        ? left
                        : right);
    }

    /** Finds the cheapest path from a new request to a free seat, and returns its number as an arrival. M* is as it was. */
    public int search(int request) {
        tree.clear();
        frontier.clear();
        SearchTree.Visit root = tree.add();
        root.position = matching.requests().position(request);
        root.gap = sites.gap(root.position);
        root.cost = 0;
        freeLeft = prices.freeBefore(root.gap);
        freeRight = prices.freeAfter(root.gap);
        pathCost = Long.MAX_VALUE;
        expand(0);
        while (!frontier.isEmpty() && frontier.topKey() < pathCost) {
            PriceIndex.Query next = tree.get(frontier.top()).next;
            if (prices.index().isHidden(next.cell, next.member)) {
                yieldToHolder(tree.get(frontier.top()));
                offerNextSeat(frontier.pop());
            } else {
                visit(frontier.top(), next.cell, next.member);
            }
        }
        root.arrival = seats.take(endSite, sites.count(), request);
        seats.locate(root.arrival, root.position, root.gap);
        return root.arrival;
    }

    public int longSearch() {
        return longSearch;
    }

    public long pathCost() {
        return pathCost;
    }

    /** Returns how many seats the last search visited. */
    public int visited() {
        return tree.size() - 1;
    }

    /** Returns whether the last search had no free server on its left (side -1) or right (1). */
    public boolean isAllTaken(int side) {
        return (side < 0 ? freeLeft : freeRight) < 0;
    }

    /** Returns an end of the last search's new reach, -1 for the left and 1 for the right, in ticks × walk. */
    public long reach(int side) {
        long furthest = Long.MIN_VALUE;
        for (int i = 0; i < tree.size(); i++) {
            SearchTree.Visit visit = tree.get(i);
            furthest = Math.max(furthest, side * netCost.walk() * visit.position + pathCost - visit.cost);
        }
        return side * furthest;
    }

    /** Augments M* along the path found, and returns the requests on it. */
    public IntArrayList augment() {
        long low = freeLeft < 0 ? NO_LOW : netCost.walk() * sites.position(freeLeft);
        long high = freeRight < 0 ? NO_HIGH : netCost.walk() * sites.position(freeRight);
        return augment(low, high);
    }

    /** The same, keeping prices at or below the cost of leaving a stretch that has no free server inside. */
    public IntArrayList augment(long low, long high) {
        for (int i = 1; i < tree.size(); i++) {
            SearchTree.Visit visit = tree.get(i);
            long costToSeat = visit.cost + netCost.earning(sites.position(visit.site), visit.position);
            seats.setPrice(visit.seat, pathCost - costToSeat);
        }
        path.clear();
        int endSeat = tree.get(0).arrival;
        int seat = endSeat;
        for (int i = lastVisit; i >= 0; i = i == 0 ? -1 : tree.get(i).parent) {
            seats.setOffline(tree.get(i).arrival, seat);
            path.add(tree.get(i).arrival);
            seat = tree.get(i).seat;
        }
        for (int i = 1; i < tree.size(); i++) {
            prices.show(tree.get(i).site, tree.get(i).member, tree.get(i).seat);
        }
        prices.raisePrice(endSeat, low, high);
        prices.taken(endSeat);
        for (int i = tree.size() - 1; i > 0; i--) {
            SearchTree.Visit visit = tree.get(i);
            prices.index().raise(visit.site, visit.member, prices.raisePrice(visit.seat, low, high));
        }
        if (visited() >= longSearch) {
            repriceAroundSearch(low, high);
        }
        return path;
    }

    /** Makes prices exact over the visited sites and as far again each way, if the search was dense enough to pay. */
    private void repriceAroundSearch(long low, long high) {
        int first = Integer.MAX_VALUE;
        int last = 0;
        for (int i = 1; i < tree.size(); i++) {
            first = Math.min(first, tree.get(i).site);
            last = Math.max(last, tree.get(i).site);
        }
        int span = last - first;
        // Only sites strictly inside the stretch are sure to be full, and held from inside it.
        first = Math.max(first - span, sites.gap(Math.floorDiv(low, netCost.walk()) + 1));
        last = Math.min(last + span, sites.gap(-Math.floorDiv(-high, netCost.walk())) - 1);
        long budget = (long) REPRICED_PER_VISITED * visited();
        for (int site = first; site <= last && budget >= 0; site++) {
            budget -= prices.takenAt(site);
        }
        if (budget >= 0 && first <= last) {
            prices.raisePrices(first, last, low, high);
        }
    }

    private void visit(int parent, int site, int member) {
        prices.index().hide(site, member);
        SearchTree.Visit from = tree.get(parent);
        SearchTree.Visit visit = tree.add();
        visit.parent = parent;
        visit.site = site;
        visit.member = member;
        visit.seat = prices.seat(site, member);
        visit.arrival = seats.offlineHolder(visit.seat);
        visit.position = seats.position(visit.arrival);
        visit.gap = seats.gap(visit.arrival);
        long seat = sites.position(site);
        visit.cost = from.cost + netCost.walking(from.position, seat) - netCost.earning(seat, visit.position);
        expand(tree.size() - 1);
    }

    private void expand(int visit) {
        tryEndingAt(freeRight, visit);
        tryEndingAt(freeLeft, visit);
        tree.get(visit).next.coverAll();
        offerNextSeat(visit);
    }

    /** The seat that a visit chose is visited, so its holder was reached for less than a walk, and has all beyond. */
    private void yieldToHolder(SearchTree.Visit visit) {
        PriceIndex.Query next = visit.next;
        int holder = seats.offlineHolder(prices.seat(next.cell, next.member));
        if (seats.position(holder) >= visit.position) {
            next.endCell = Math.min(next.endCell, seats.gap(holder));
        }
        if (seats.position(holder) <= visit.position) {
            next.firstCell = Math.max(next.firstCell, seats.gap(holder));
        }
    }

    private void tryEndingAt(int site, int index) {
        if (site < 0) {
            return;
        }
        SearchTree.Visit visit = tree.get(index);
        long cost = visit.cost + netCost.walking(visit.position, sites.position(site));
        if (cost < pathCost) {
            pathCost = cost;
            lastVisit = index;
            endSite = site;
        }
    }

    private void offerNextSeat(int index) {
        SearchTree.Visit visit = tree.get(index);
        if (prices.index().findCheapest(visit.next, visit.position, visit.gap, pathCost - visit.cost)) {
            frontier.push(visit.cost + visit.next.cost, index);
        }
    }
}
