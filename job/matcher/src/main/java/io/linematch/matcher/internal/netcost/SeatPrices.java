package io.linematch.matcher.internal.netcost;

import io.linematch.matcher.internal.collect.BitTree;
import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.model.Servers;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;

/** Where a search can go: the sites that still have a free seat, and the priced seats of those that are full. */
public final class SeatPrices {
    /** Takes a seat, with its site and its number there. */
    public interface SeatAction {
        void accept(int site, int member, int seat);
    }

    private final NetCost netCost;
    private final Sites sites;
    private final Seats seats;
    private final Servers servers;
    private final BitTree freeSites = new BitTree();
    private final PriceIndex index;
    private final PriceIndex.Query exit = new PriceIndex.Query();
    /** For sites with a capacity above 1: the seats taken so far. */
    private final Int2ObjectOpenHashMap<IntArrayList> sharedSites = new Int2ObjectOpenHashMap<>(0);

    public SeatPrices(NetCost netCost, Sites sites, Seats seats, Servers servers) {
        this.netCost = netCost;
        this.sites = sites;
        this.seats = seats;
        this.servers = servers;
        index = new PriceIndex(netCost, sites.count(), sites::position);
        for (int site = 0; site < sites.count(); site++) {
            freeSites.set(site);
        }
        for (int seat : seats.rows()) {
            taken(seat);
        }
    }

    public NetCost netCost() {
        return netCost;
    }

    public Sites sites() {
        return sites;
    }

    public Seats seats() {
        return seats;
    }

    public PriceIndex index() {
        return index;
    }

    /** Returns the nearest site with a free seat to the left of a gap, or -1. */
    public int freeBefore(int gap) {
        return freeSites.previous(gap - 1);
    }

    /** Returns the nearest site with a free seat to the right of a gap, or -1. */
    public int freeAfter(int gap) {
        return freeSites.next(gap);
    }

    /** Returns how many sites in a row are full at the left end (side -1) or the right (1). */
    public int fullRun(int side) {
        int free = side < 0 ? freeAfter(0) : freeBefore(sites.count());
        return free < 0 ? sites.count() : sites.fromEnd(side, free);
    }

    public int takenAt(int site) {
        IntArrayList sharedSite = sharedSites.isEmpty() ? null : sharedSites.get(site);
        return sharedSite != null ? sharedSite.size() : seats.has(site) ? 1 : 0;
    }

    /** Returns one of a site's taken seats. */
    public int seat(int site, int member) {
        IntArrayList sharedSite = sharedSites.isEmpty() ? null : sharedSites.get(site);
        return sharedSite == null ? site : sharedSite.getInt(member);
    }

    public void forEachSeat(int firstSite, int lastSite, SeatAction action) {
        for (int site = firstSite; site <= lastSite; site++) {
            for (int member = 0; member < takenAt(site); member++) {
                action.accept(site, member, seat(site, member));
            }
        }
    }

    public long holderPosition(int seat) {
        return seats.position(seats.offlineHolder(seat));
    }

    /** Returns the cost of a seat's jump to its holder, and of the holder's cheapest way on. */
    public long onwardCost(PriceIndex among, int seat, long low, long high) {
        int holder = seats.offlineHolder(seat);
        long position = seats.position(holder);
        return onwardCost(among, position, seats.gap(holder), low, high)
                - netCost.earning(sites.position(seats.site(seat)), position);
    }

    /** Returns the cheapest way on from a position: to a seat at its price, or to low or high, in ticks × walk. */
    public long onwardCost(PriceIndex among, long position, int gap, long low, long high) {
        long scaled = netCost.walk() * position;
        exit.coverAll();
        among.findCheapest(exit, position, gap, Math.min(scaled - low, high - scaled));
        return exit.cost;
    }

    /** Lifts a price to its holder's cheapest way on, so that the seat rests until prices around it catch up. */
    public long raisePrice(int seat, long low, long high) {
        seats.setPrice(seat, Math.max(onwardCost(index, seat, low, high), seats.price(seat)));
        return seats.price(seat);
    }

    /** Lifts the prices of a run of full sites as high as they go. */
    public void raisePrices(int firstSite, int lastSite, long low, long high) {
        Repricing.run(this, index, firstSite, lastSite, low, high);
        forEachSeat(firstSite, lastSite, (site, member, seat) -> {
            seats.setPrice(seat, Math.max(index.price(site, member), seats.price(seat)));
            index.raise(site, member, seats.price(seat));
        });
    }

    /** Notes a newly taken seat. No search goes through a site that has a free one, so it is listed only when full. */
    public void taken(int seat) {
        int site = seats.site(seat);
        int capacity = servers.capacity(sites.server(site));
        if (capacity > 1) {
            IntArrayList sharedSite = sharedSites.computeIfAbsent(site, unused -> new IntArrayList(2));
            sharedSite.add(seat);
            if (sharedSite.size() < capacity) {
                return;
            }
            // Neighbours in the index are then alike, which its bounds need. M* would be closer, but changes.
            IntArrays.stableSort(
                    sharedSite.elements(), 0, capacity, (a, b) -> Long.compare(seats.position(a), seats.position(b)));
            index.shareCell(site, capacity);
        }
        freeSites.clear(site);
        for (int member = 0; member < capacity; member++) {
            show(site, member, seat(site, member));
        }
    }

    /** Lists a seat with its present holder and price. */
    public void show(int site, int member, int seat) {
        index.put(site, member, holderPosition(seat), seats.price(seat));
    }

    /** Checks the free sites, and that the index shows each seat of a full site with its holder and price. */
    void selfCheck() {
        for (int site = 0; site < sites.count(); site++) {
            boolean free = servers.isFree(sites.server(site));
            SelfCheck.equal("whether site " + site + " is free", freeSites.next(site) == site, free);
            for (int member = 0; !free && member < takenAt(site); member++) {
                index.selfCheck(site, member, holderPosition(seat(site, member)), seats.price(seat(site, member)));
            }
        }
    }
}
