package io.linematch.matcher.spi;

import io.linematch.matcher.Event;
import io.linematch.matcher.Placement;
import io.linematch.matcher.Quote;
import io.linematch.matcher.ServerStatus;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.planner.Planner;
import io.linematch.matcher.output.CallStatus;
import io.linematch.matcher.output.CrewStatus;
import io.linematch.matcher.settings.Resolution;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers questions about a region as it is now, in the user's units. None changes it. */
public final class RegionView {
    private record Snapshot(
            String request,
            double position,
            int region,
            @Nullable String server,
            @Nullable Double distance,
            @Nullable Double serverPosition,
            boolean pinned,
            int queuePriority)
            implements Placement {}

    private record Offer(
            String server,
            double distance,
            double optimumRise,
            @Nullable Long eta) implements Quote {}

    private record Status(String server, double position, int region, int capacity, int load, boolean isClosed)
            implements ServerStatus {}

    private final int region;
    private final Matching matching;
    private final Requests requests;
    private final Planner planner;

    RegionView(int region, Matching matching, Planner planner) {
        this.region = region;
        this.matching = matching;
        this.planner = planner;
        requests = matching.requests();
    }

    public int serverCount() {
        return matching.servers().size();
    }

    public int requestCount() {
        return requests.size();
    }

    public void forEachRequestId(Consumer<String> action) {
        Arrays.stream(requests.rows()).mapToObj(requests::id).forEach(action);
    }

    public boolean isWaiting(String id) {
        return requests.server(requests.find(id)) < 0;
    }

    public @Nullable ServerStatus server(String id) {
        int server = matching.servers().find(id);
        return server < 0 ? null : status(server);
    }

    /** Returns the servers, by position. */
    public List<ServerStatus> servers() {
        return Arrays.stream(matching.servers().rowsByPosition())
                .mapToObj(this::status)
                .toList();
    }

    public @Nullable Placement request(String id) {
        int request = requests.find(id);
        return request < 0 ? null : placement(request);
    }

    /** Returns the requests on a server that is present, in the order of their ranks. */
    public List<Placement> requestsOn(String server) {
        return placements(Arrays.stream(matching.requestsOn(matching.servers().find(server))));
    }

    /** Returns the requests that have a server, by position. */
    public List<Placement> assigned() {
        return placements(Arrays.stream(requests.rowsByPosition()).filter(request -> requests.server(request) >= 0));
    }

    /** Returns the requests that wait, by priority and then by rank. */
    public List<Placement> waiting() {
        return placements(Arrays.stream(sortedByTurn(Arrays.stream(requests.rows())
                .filter(request -> requests.server(request) < 0)
                .toArray())));
    }

    /** Returns null if no server in reach has room. */
    public @Nullable Quote quote(Event request) {
        Resolution resolution = planner.resolution();
        Planner.Offer offer = planner.quote(resolution.toTicks("position", request.position()), request);
        return offer == null
                ? null
                : new Offer(
                        matching.servers().id(offer.server()),
                        resolution.toUnits(offer.distance()),
                        resolution.toUnits(offer.optimumRise()),
                        offer.eta());
    }

    /** Returns what a crew that is present is doing, or null if the line is no fleet's. */
    public @Nullable CrewStatus crew(String id) {
        return planner.crew(matching.servers().find(id));
    }

    /** The same for a call. */
    public @Nullable CallStatus call(String id) {
        return planner.call(requests.find(id));
    }

    /** Returns why a request waits, as the output spells it. */
    public String whyWaiting(String id) {
        return planner.whyWaiting(requests.find(id)).label();
    }

    private int[] sortedByTurn(int[] rows) {
        IntArrays.unstableSort(rows, requests::compareTurns);
        return rows;
    }

    private ServerStatus status(int server) {
        Servers servers = matching.servers();
        return new Status(
                servers.id(server),
                planner.resolution().toUnits(planner.serverPosition(server)),
                region,
                servers.statedCapacity(server),
                servers.load(server),
                servers.isClosed(server));
    }

    private List<Placement> placements(IntStream rows) {
        return rows.mapToObj(this::placement).toList();
    }

    Placement placement(int request) {
        int server = requests.server(request);
        return new Snapshot(
                requests.id(request),
                planner.resolution().toUnits(requests.position(request)),
                region,
                server < 0 ? null : matching.servers().id(server),
                server < 0 ? null : planner.resolution().toUnits(planner.distance(request)),
                server < 0 ? null : planner.resolution().toUnits(planner.serverPosition(server)),
                requests.isPinned(request),
                requests.priority(request));
    }
}
