package io.linematch.matcher.internal.rules;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import io.linematch.matcher.settings.LineSettings;
import java.util.Arrays;
import java.util.function.Consumer;

/** On a cut line, where every id is, so that an event finds its region by the id alone. Uncut lines have none. */
public final class Directory implements Members, Command.Handler {
    /** The region of a command that concerns the whole line. */
    public static final int EVERY_REGION = -1;

    private final LineSettings settings;
    private final Servers servers = new Servers(Section.SERVER_DIRECTORY);
    private final Requests requests = new Requests(Section.REQUEST_DIRECTORY);

    // By region.
    private final long[] capacity;
    private final int[] serverCount;
    private final int[] requestCount;

    /** Of the requests, how many may have given up. They are marked as leaving. */
    private final int[] uncertainCount;

    private Consumer<String> leavingRequest = id -> {};
    private Consumer<String> leavingServer = id -> {};
    private int region;

    public Directory(LineSettings settings) {
        this.settings = settings;
        capacity = new long[settings.regions()];
        serverCount = new int[capacity.length];
        requestCount = new int[capacity.length];
        uncertainCount = new int[capacity.length];
    }

    /** Asks to be told the id of each request that leaves. */
    public void onLeaving(Consumer<String> listener) {
        leavingRequest = listener;
    }

    public void onRetiring(Consumer<String> listener) {
        leavingServer = listener;
    }

    /** Notes a command, and returns its region. */
    public int apply(Command command) {
        region = EVERY_REGION;
        command.passTo(this);
        return region;
    }

    @Override
    public void open(Command.Open command) {}

    @Override
    public void configure(Command.Configure command) {}

    @Override
    public void addServer(Command.AddServer command) {
        int server = servers.add(command.id(), command.position());
        servers.setCapacity(server, command.capacity());
        countServer(server, 1);
    }

    @Override
    public void updateServer(Command.UpdateServer command) {
        int server = servers.find(command.id());
        countServer(server, -1);
        servers.setPosition(server, command.position());
        servers.setCapacity(server, command.capacity());
        countServer(server, 1);
    }

    @Override
    public void retire(Command.Retire command) {
        int server = servers.find(command.id());
        countServer(server, -1);
        servers.removeAndShrink(server);
        leavingServer.accept(command.id());
    }

    @Override
    public void addRequest(Command.AddRequest command) {
        if (command.mayBePresent()) {
            remove(requests.find(command.id()));
        }
        int request = requests.add(command.id(), command.position());
        requests.setPriority(request, command.priority());
        int index = settings.regionOf(command.position());
        requests.setCameToWait(request, capacity[index] > 0 && isFull(index));
        countRequest(request, 1);
    }

    @Override
    public void updateRequest(Command.UpdateRequest command) {
        int request = locate(command.id());
        requests.setPosition(request, requireNonNullElse(command.position(), requests.position(request)));
        requests.setPriority(request, requireNonNullElse(command.priority(), requests.priority(request)));
    }

    @Override
    public void leaving(Command.Leaving command) {
        locate(command.id());
    }

    /** Only a region knows who waits. So beyond region 0, a request that may give up stays listed until it is released. */
    @Override
    public void release(Command.Release command) {
        int request = locate(command.id());
        if (command.cause() == Command.Release.Cause.GAVE_UP && region > 0) {
            countRequest(request, -1);
            requests.setLeaving(request, true);
            countRequest(request, 1);
        } else {
            remove(request);
            leavingRequest.accept(command.id());
        }
    }

    /** Forgets a request of region 0 that has left with its slot. */
    public void forget(String id) {
        remove(requests.find(id));
        leavingRequest.accept(id);
    }

    private void remove(int request) {
        countRequest(request, -1);
        requests.removeAndShrink(request);
    }

    @Override
    public void pin(Command.Pin command) {
        locate(command.id());
    }

    @Override
    public void unpin(Command.Unpin command) {
        locate(command.id());
    }

    @Override
    public void decline(Command.Decline command) {
        locate(command.id());
    }

    @Override
    public void assign(Command.Assign command) {
        locate(command.id());
    }

    @Override
    public void closeSlots(Command.CloseSlots command) {
        region = settings.regionOf(servers.position(servers.find(command.ids().get(0))));
    }

    @Override
    public void tick(Command.Tick command) {}

    @Override
    public void close(Command.Close command) {
        Arrays.stream(requests.rows()).mapToObj(requests::id).forEach(leavingRequest);
        Arrays.stream(servers.rows()).mapToObj(servers::id).forEach(leavingServer);
        servers.clear();
        requests.clear();
    }

    private int locate(String id) {
        int request = requests.find(id);
        region = settings.regionOf(requests.position(request));
        return request;
    }

    private void countServer(int server, int sign) {
        region = settings.regionOf(servers.position(server));
        capacity[region] += (long) sign * servers.capacity(server);
        serverCount[region] += sign;
    }

    private void countRequest(int request, int sign) {
        region = settings.regionOf(requests.position(request));
        requestCount[region] += sign;
        uncertainCount[region] += requests.isLeaving(request) ? sign : 0;
    }

    @Override
    public Servers servers() {
        return servers;
    }

    @Override
    public Requests requests() {
        return requests;
    }

    /** Too high by any requests that are pinned above a server's capacity, which only the region knows. */
    @Override
    public long waitingIn(int index) {
        return Math.max(0, requestCount[index] - uncertainCount[index] - capacity[index]);
    }

    /** Returns whether a region has a place for each request that it may have. */
    public boolean hasPlacesForAll(int index) {
        return requestCount[index] <= capacity[index] && !settings.kind().slots();
    }

    @Override
    public boolean isWaiting(int request) {
        return requests.cameToWait(request) || capacity[settings.regionOf(requests.position(request))] == 0;
    }

    @Override
    public boolean hasAssigned(int index) {
        return requestCount[index] > uncertainCount[index] && capacity[index] > 0;
    }

    @Override
    public boolean isFull(int index) {
        return requestCount[index] - uncertainCount[index] >= capacity[index];
    }

    @Override
    public boolean mayHaveLeft(String id) {
        int request = requests.find(id);
        return request >= 0
                && (requests.isLeaving(request)
                        || (settings.kind().slots() && settings.regionOf(requests.position(request)) > 0));
    }

    /** A region cannot reject growth, so the line does it for each. The others need not be on the heap with it. */
    @Override
    public long expectedHeapBytes(int index) {
        long idBytes = servers.idBytes() + requests.idBytes();
        double share =
                (serverCount[index] + requestCount[index]) / (double) Math.max(1, servers.size() + requests.size());
        return idBytes
                + HeapEstimate.ofDirectory(servers.size(), requests.size())
                + HeapEstimate.ofRegion(serverCount[index], requestCount[index])
                + (long) (share * (double) idBytes);
    }

    public void save(PageStore store, PageWriter header) {
        servers.save(store, header);
        requests.save(store, header);
    }

    public void load(PageStore store, PageReader header) {
        servers.load(store, header);
        requests.load(store, header);
        Arrays.stream(servers.rows()).forEach(server -> countServer(server, 1));
        Arrays.stream(requests.rows()).forEach(request -> countRequest(request, 1));
    }

    public long heapBytes() {
        return servers.heapBytes() + requests.heapBytes() + 40L * capacity.length;
    }
}
