package io.linematch.matcher.internal.rules;

import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.internal.store.PointTable;
import io.linematch.matcher.spi.Command;
import io.linematch.matcher.spi.LineSettings;
import io.linematch.matcher.spi.PageStore;
import io.linematch.matcher.spi.Section;

/** On a cut line, where every id is, so that an event finds its region by the id alone. Uncut lines have none. */
public final class Directory implements Members {
    private final LineSettings settings;
    private final Servers servers = new Servers(Section.SERVER_DIRECTORY);
    private final Requests requests = new Requests(Section.REQUEST_DIRECTORY);
    /** For each region, requests less capacity. */
    private final long[] shortfall;

    public Directory(LineSettings settings) {
        this.settings = settings;
        shortfall = new long[settings.cuts().size() + 1];
    }

    @Override
    public Servers servers() {
        return servers;
    }

    @Override
    public Requests requests() {
        return requests;
    }

    @Override
    public long waitingAt(long position) {
        return Math.max(0, shortfall[settings.regionOf(position)]);
    }

    public void apply(Command command) {
        int region = settings.regionOf(command.position());
        switch (command.type()) {
            case SERVER -> {
                servers.setCapacity(servers.add(command.id(), command.position()), command.capacity());
                shortfall[region] -= command.capacity();
            }
            case REQUEST -> {
                requests.add(command.id(), command.position());
                shortfall[region]++;
            }
            case RETIRE -> {
                int server = servers.find(command.id());
                shortfall[region] += servers.capacity(server);
                remove(servers, server);
            }
            case RELEASE -> {
                remove(requests, requests.find(command.id()));
                shortfall[region]--;
            }
            case CLOSE -> {
                servers.clear();
                requests.clear();
            }
            case OPEN, PIN -> {}
        }
    }

    private static void remove(PointTable table, int row) {
        table.remove(row);
        if (table.isSparse()) {
            table.compact();
        }
        table.trimIfOversized();
    }

    public void save(PageStore store, PageWriter header) {
        servers.save(store, header);
        requests.save(store, header);
    }

    public void load(PageStore store, PageReader header) {
        servers.load(store, header);
        requests.load(store, header);
        for (int server : servers.rows()) {
            shortfall[settings.regionOf(servers.position(server))] -= servers.capacity(server);
        }
        for (int request : requests.rows()) {
            shortfall[settings.regionOf(requests.position(request))]++;
        }
    }

    public long heapBytes() {
        return servers.heapBytes() + requests.heapBytes() + 32L * shortfall.length;
    }
}
