package io.linematch.matcher.internal.distance;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.model.Journal;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.planner.Planner;
import io.linematch.matcher.internal.policy.ActivePolicy;
import io.linematch.matcher.internal.policy.PaperState;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.internal.strategy.Notice;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.text.Messages;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A step first serves those who wait, and then lets the policy restore its bound. Its repairs may free a server in
 * someone's reach or use up a request's moves, so the two are repeated until neither happens.
 */
public final class DistancePlanner implements Planner {
    // From the memory benchmark.
    private static final long EMPTY_INDEX_BYTES = 5000;
    private static final long SERVER_INDEX_BYTES = 100;
    private static final long REQUEST_INDEX_BYTES = 70;

    private final Matching matching;
    private final Servers servers;
    private final Requests requests;
    private final ActivePolicy policy;
    private final Edges edges;
    private final Serving serving;
    private final MoveLimit moveLimit;
    private final SlotClosing slots;
    private boolean cleared;

    public DistancePlanner(Matching matching, LineSettings settings, Policy inForce) {
        this.matching = matching;
        servers = matching.servers();
        requests = matching.requests();
        policy = new ActivePolicy(matching, settings, inForce);
        edges = new Edges(matching, policy);
        serving = new Serving(matching, policy, edges);
        moveLimit = new MoveLimit(matching, policy, edges);
        slots = new SlotClosing(matching, policy, edges, this::unpin);
    }

    /** Carries on from the assignments that another planner has left. The optimum is built up a request at a time. */
    public static DistancePlanner takingOver(Matching matching, LineSettings settings) {
        Requests requests = matching.requests();
        int[] rows = requests.rows();
        int[] servers = Arrays.stream(rows).map(requests::server).toArray();
        int[] pinned = Arrays.stream(rows).filter(requests::isPinned).toArray();
        for (int request : rows) {
            matching.unplace(request, null);
            requests.setEstimate(request, 0);
        }
        Arrays.stream(matching.servers().rows())
                .forEach(server -> matching.servers().setOptimalLoad(server, 0));
        DistancePlanner planner = new DistancePlanner(matching, settings, settings.policy());
        if (rows.length > 0) {
            planner.policy.goLive();
        }
        for (int i = 0; i < rows.length; i++) {
            if (servers[i] >= 0) {
                planner.edges.pinOn(rows[i], servers[i]);
                planner.edges.setFixed(rows[i], Arrays.binarySearch(pinned, rows[i]) >= 0, false);
            }
        }
        planner.serving.restart();
        planner.moveLimit.markAll();
        return planner;
    }

    @Override
    public LineSettings settings() {
        return policy.settings();
    }

    @Override
    public Resolution resolution() {
        return policy.resolution();
    }

    @Override
    public Policy policy() {
        return policy.name();
    }

    @Override
    public void beginStep(Command command, long clockBefore) {
        policy.handOverIfDue();
    }

    @Override
    public void configure(LineSettings settings, boolean setsPolicy) {
        LineSettings before = policy.settings();
        policy.configure(settings, setsPolicy);
        policy.handOverIfDue();
        serving.configure(before);
        moveLimit.configure(before);
        slots.configure();
    }

    @Override
    public void serverComing() {
        policy.beforeServersChange();
    }

    @Override
    public void serverCame(int server, Command.AddServer command) {
        edges.serverChanged(server);
        slots.follow(server);
    }

    @Override
    public void updateServer(int server, Command.UpdateServer command) {
        if (servers.isClosed(server)) {
            servers.markClosed(server, command.capacity());
        } else if (command.capacity() != servers.capacity(server)) {
            policy.beforeServersChange();
            serving.displace(server, servers.load(server) - command.capacity());
            matching.setCapacity(server, command.capacity());
            edges.serverChanged(server);
        }
        if (command.position() != servers.position(server)) {
            policy.beforeServersChange();
            edges.moveServer(server, command.position());
        }
        slots.follow(server);
    }

    @Override
    public void closeSlot(int server) {
        slots.follow(server);
    }

    @Override
    public void retire(int server) {
        policy.goLive();
        serving.sendToFront(IntArrays.reverse(matching.requestsOn(server)), Reason.RETIRED);
        matching.setCapacity(server, 0);
        edges.serverChanged(server);
    }

    @Override
    public void requestCame(int request, Command.AddRequest command) {
        serving.setPriority(request, command.priority());
        serving.arrive(request);
    }

    @Override
    public void updateRequest(int request, Command.UpdateRequest command) {
        long position = requireNonNullElse(command.position(), requests.position(request));
        int priority = requireNonNullElse(command.priority(), requests.priority(request));
        if (requests.server(request) < 0) {
            serving.vacate(request, null);
            serving.setPriority(request, priority);
            requests.setPosition(request, position);
            serving.enqueue(request);
            return;
        }
        serving.setPriority(request, priority);
        if (position != requests.position(request)) {
            policy.goLive();
            edges.moveRequest(request, position);
        }
    }

    @Override
    public void stopWaiting(int request) {
        serving.vacate(request, null);
    }

    @Override
    public void release(int request, @Nullable Reason reason) {
        // A line that must stay with its policy lets only those go who wait, and the policy has never seen them.
        if (!settings().rejectsChanges(policy())) {
            policy.goLive();
        }
        matching.addDepartures(1);
        serving.vacate(request, null);
    }

    @Override
    public void pin(int request, int server, Command.Pin command) {
        if (server != requests.server(request)) {
            policy.goLive();
            serving.vacate(request, null);
            requests.restoreRank(request);
            serving.displace(server, servers.isFree(server) ? 0 : 1);
            edges.pinOn(request, server);
        } else if (!requests.isPinned(request)) {
            policy.goLive();
            edges.setFixed(request, true, requests.isOutOfMoves(request));
        }
        requests.setPinnedBySlot(request, false);
    }

    @Override
    public void unpin(int request) {
        if (!requests.isPinned(request)) {
            return;
        }
        int server = requests.server(request);
        if (servers.isClosed(server)) {
            throw RejectionCode.CONFLICT.because(
                    "id " + Messages.quote(requests.id(request)) + " is in slot " + Messages.quote(servers.id(server))
                            + ", which has closed, so it stays pinned; move it with pinTo, or release it");
        }
        policy.goLive();
        if (servers.load(server) > servers.capacity(server)) {
            // Only its pin kept it above the capacity.
            serving.sendToFront(new int[] {request}, Reason.DISPLACED);
            edges.placeFreed(server);
        } else {
            edges.setFixed(request, false, requests.isOutOfMoves(request));
        }
    }

    @Override
    public void plan(long step) {
        serving.serve();
        do {
            policy.restoreBound(step);
        } while (serving.serveAgain() || moveLimit.fixThoseOutOfMoves());
        serving.catchUp();
    }

    @Override
    public Reason whyWaiting(int request) {
        return !matching.hasCapacity()
                ? Reason.NO_SERVERS
                : matching.hasFreePlace() ? Reason.OUT_OF_REACH : Reason.ALL_BUSY;
    }

    @Override
    public void finishStep(List<Journal.Entry> changes, long step) {
        for (Journal.Entry change : changes) {
            moveLimit.count(change);
            if (requests.server(change.request) >= 0) {
                edges.serverAssigned(requests.server(change.request), step);
            }
        }
    }

    @Override
    public void report(Output output) {
        if (!cleared && isOverBound()) {
            output.found(Output.Finding.OVER_BOUND);
        }
        if (serving.takePassedNearer()) {
            output.found(Output.Finding.PASSED_NEARER);
        }
    }

    @Override
    public @Nullable Notice takeNotice() {
        return policy.takeNotice();
    }

    @Override
    public boolean isOverBound() {
        return policy.isOverBound();
    }

    @Override
    public @Nullable PaperState paperState() {
        return policy.paperState();
    }

    @Override
    public int waiting() {
        return serving.waiting();
    }

    @Override
    public long serverPosition(int server) {
        return servers.position(server);
    }

    @Override
    public long distance(int request) {
        return matching.distance(request);
    }

    @Override
    public ExactSum cost() {
        return matching.cost();
    }

    @Override
    public ExactSum optimum() {
        return matching.assigned() == 0 ? matching.cost() : policy.optimum().total();
    }

    @Override
    public @Nullable Offer quote(long position, Event request) {
        int server = serving.freeServerFor(position);
        Long time =
                settings().kind().received() && request.receivedAt() != null ? request.receivedAt() : request.time();
        if (server >= 0 && time != null && slots.closesBy(server, time)) {
            server = slots.nearestOpenAt(time, position);
        }
        return server < 0
                ? null
                : new Offer(
                        server,
                        Math.abs(servers.position(server) - position),
                        policy.optimum().riseFor(position),
                        null);
    }

    @Override
    public void save(PageStore store, PageWriter header) {
        policy.facts().save(store, header);
    }

    @Override
    public void load(PageStore store, PageReader header) {
        policy.facts().load(store, header);
    }

    @Override
    public void clear() {
        policy.facts().clear();
        policy.dropIndexes();
        cleared = true;
    }

    @Override
    public void reindex() {
        serving.reindex();
        policy.dropIndexes();
    }

    @Override
    public void selfCheck() {
        serving.selfCheck();
        policy.selfCheck();
    }

    @Override
    public long heapBytes() {
        long indexes = policy.hasIndexes()
                ? EMPTY_INDEX_BYTES + SERVER_INDEX_BYTES * servers.size() + REQUEST_INDEX_BYTES * matching.assigned()
                : 0;
        return policy.facts().heapBytes() + serving.heapBytes() + indexes;
    }

    @Override
    public long queueBytes() {
        return serving.heapBytes();
    }
}
