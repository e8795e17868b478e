package io.linematch.matcher.internal.rules;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.model.Journal;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.policy.ActivePolicy;
import io.linematch.matcher.internal.store.PointTable;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.text.Messages;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Applies commands to one region, by the rules for capacity, priorities and pins.
 *
 * <p>A step first makes the event's own change, then serves those who wait, and then lets the policy restore its bound. Its
 * repairs may free a server in someone's reach or use up a request's moves, so the last two are repeated until neither happens.
 */
public final class Dispatcher implements Members, Command.Handler {
    private final Matching matching;
    private final Servers servers;
    private final Requests requests;
    private final ActivePolicy policy;
    private final Serving serving;
    private final MoveLimit moveLimit;
    private Consumer<String> serverWatcher = id -> {};

    // Rows that stay until the step has been reported, or -1.
    private int releasedRequest = -1;
    private int retiredServer = -1;

    private Journal.@Nullable Entry arrival;

    public Dispatcher(Matching matching, ActivePolicy policy, Serving serving) {
        this.matching = matching;
        this.policy = policy;
        this.serving = serving;
        servers = matching.servers();
        requests = matching.requests();
        moveLimit = new MoveLimit(matching, policy);
    }

    /** Asks to be told the id of each server that comes, changes, leaves, or gains or loses a request. */
    public void watchServers(Consumer<String> changedServer) {
        serverWatcher = changedServer;
    }

    /** Takes a step, and returns its net changes. Call {@link #endStep} once they have been read. */
    public List<Journal.Entry> apply(Command command) {
        policy.handOverIfDue();
        command.passTo(this);
        serving.serve();
        do {
            policy.restoreBound(command.step());
        } while (serving.serveAgain() || moveLimit.fixThoseOutOfMoves());
        serving.catchUp();
        if (arrival != null && requests.server(arrival.request) < 0) {
            arrival.reason = !matching.hasCapacity()
                    ? Reason.NO_SERVERS
                    : matching.hasFreePlace() ? Reason.OUT_OF_REACH : Reason.ALL_BUSY;
        }
        List<Journal.Entry> changes = matching.journal().drain();
        for (Journal.Entry change : changes) {
            note(change, command.step());
        }
        return changes;
    }

    private void note(Journal.Entry change, long step) {
        moveLimit.count(change);
        int server = requests.server(change.request);
        if (server >= 0) {
            policy.serverAssigned(server, step);
            serverWatcher.accept(servers.id(server));
        }
        if (change.from != null) {
            serverWatcher.accept(change.from);
        }
    }

    /** Drops the row of whoever has left, and shrinks the tables if most have. */
    public void endStep() {
        if (releasedRequest >= 0) {
            remove(requests, releasedRequest);
        } else if (retiredServer >= 0) {
            remove(servers, retiredServer);
        }
        releasedRequest = -1;
        retiredServer = -1;
        arrival = null;
    }

    /** An {@code open} that nobody sent shares its step with the line's first event, which then reports any hand-over. */
    @Override
    public void open(Command.Open command) {
        policy.open(command.settings(), command.settings().policy());
        serving.reindex();
        if (command.sent()) {
            policy.handOverIfDue();
        }
    }

    @Override
    public void configure(Command.Configure command) {
        LineSettings before = policy.settings();
        policy.configure(command.settings(), command.setsPolicy());
        policy.handOverIfDue();
        serving.configure(before);
        moveLimit.configure(before);
    }

    @Override
    public void addServer(Command.AddServer command) {
        policy.beforeServersChange();
        int server = servers.add(command.id(), command.position());
        matching.setCapacity(server, command.capacity());
        policy.serverChanged(server);
        serverWatcher.accept(command.id());
    }

    @Override
    public void updateServer(Command.UpdateServer command) {
        int server = servers.find(command.id());
        if (command.capacity() != servers.capacity(server)) {
            policy.beforeServersChange();
            serving.displace(server, servers.load(server) - command.capacity());
            matching.setCapacity(server, command.capacity());
            policy.serverChanged(server);
        }
        if (command.position() != servers.position(server)) {
            policy.beforeServersChange();
            policy.moveServer(server, command.position());
        }
        serverWatcher.accept(command.id());
    }

    @Override
    public void retire(Command.Retire command) {
        policy.goLive();
        retiredServer = servers.find(command.id());
        serving.sendToFront(IntArrays.reverse(matching.requestsOn(retiredServer)), Reason.RETIRED);
        matching.setCapacity(retiredServer, 0);
        policy.serverChanged(retiredServer);
        serverWatcher.accept(command.id());
    }

    @Override
    public void addRequest(Command.AddRequest command) {
        if (command.mayBePresent() && isRepeat(command)) {
            return;
        }
        int request = requests.add(command.id(), command.position());
        requests.setTurn(request, command.step());
        requests.setArrivalTime(request, command.time());
        serving.setPriority(request, command.priority());
        arrival = matching.journal().touchSubject(request, null);
        serving.arrive(request);
    }

    private boolean isRepeat(Command.AddRequest command) {
        int request = requests.find(command.id());
        if (request >= 0
                && (requests.position(request) != command.position()
                        || requests.priority(request) != command.priority())) {
            throw RejectionCode.CONFLICT.because(
                    "id " + Messages.quote(command.id())
                            + " is already a request, which had a server when its giveUpAt came; send update_request, release it first, or use another id");
        }
        return request >= 0;
    }

    @Override
    public void updateRequest(Command.UpdateRequest command) {
        int request = present(command.id());
        long position = requireNonNullElse(command.position(), requests.position(request));
        int priority = requireNonNullElse(command.priority(), requests.priority(request));
        matching.journal().noteSilentChange(request);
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
            policy.moveRequest(request, position);
        }
    }

    /** Takes no step, so it is not passed to {@link #apply}. */
    @Override
    public void leaving(Command.Leaving command) {
        int request = requests.find(command.id());
        boolean waits = request >= 0 && requests.server(request) < 0;
        if (waits) {
            serving.vacate(request, null);
        }
        if (waits || (request >= 0 && !command.onlyIfWaiting())) {
            requests.setLeaving(request, true);
        }
    }

    @Override
    public void release(Command.Release command) {
        int request =
                command.cause() == Command.Release.Cause.EVENT ? present(command.id()) : requests.find(command.id());
        boolean givesUp = command.cause() == Command.Release.Cause.GAVE_UP;
        if (request < 0 || (givesUp && !(requests.isLeaving(request) && requests.server(request) < 0))) {
            return;
        }
        policy.goLive();
        releasedRequest = request;
        matching.addDepartures(1);
        Reason reason =
                givesUp ? Reason.GAVE_UP : command.cause() == Command.Release.Cause.EXPIRED ? Reason.EXPIRED : null;
        matching.journal().touchSubject(request, reason).released = true;
        serving.vacate(request, null);
    }

    @Override
    public void pin(Command.Pin command) {
        int request = present(command.id());
        int server = command.server() == null ? requests.server(request) : servers.find(command.server());
        if (server < 0) {
            throw RejectionCode.NOT_ASSIGNED.because(
                    "id " + Messages.quote(command.id())
                            + " is waiting for a server, so it cannot be pinned; pin it once it is assigned, or name a server with pinTo");
        }
        if (server != requests.server(request)) {
            override(request, server);
        } else if (!requests.isPinned(request)) {
            policy.goLive();
            policy.setFixed(request, true, requests.isOutOfMoves(request));
        }
    }

    @Override
    public void unpin(Command.Unpin command) {
        int request = present(command.id());
        if (!requests.isPinned(request)) {
            return;
        }
        policy.goLive();
        int server = requests.server(request);
        if (servers.load(server) > servers.capacity(server)) {
            // Only its pin kept it above the capacity.
            serving.sendToFront(new int[] {request}, Reason.DISPLACED);
            policy.placeFreed(server);
        } else {
            policy.setFixed(request, false, requests.isOutOfMoves(request));
        }
    }

    @Override
    public void tick(Command.Tick command) {}

    @Override
    public void close(Command.Close command) {
        Arrays.stream(requests.rows()).forEach(matching.journal()::noteSilentChange);
        Arrays.stream(servers.rows()).mapToObj(servers::id).forEach(serverWatcher);
        servers.clear();
        requests.clear();
        policy.facts().clear();
        reindex();
    }

    /** A region above 0 can be asked for a request that has given up, since its line cannot see that. */
    private int present(String id) {
        return Admission.find(requests, "request", "id", id);
    }

    private void override(int request, int server) {
        // A server that was paused on its way may arrive all the same.
        int places = Math.max(1, servers.capacity(server));
        if (servers.fixedLoad(server) >= places && matching.pinnedOn(server) >= places) {
            throw RejectionCode.CONFLICT.because("pinTo " + Messages.quote(servers.id(server)) + " has capacity "
                    + servers.capacity(server) + " and " + matching.pinnedOn(server)
                    + " pinned there, so nobody can make way; unpin one, raise the capacity, or name another server");
        }
        policy.goLive();
        matching.journal().touchSubject(request, Reason.PINNED);
        serving.vacate(request, null);
        requests.restoreTurn(request);
        serving.displace(server, servers.isFree(server) ? 0 : 1);
        policy.pinOn(request, server);
    }

    private void remove(PointTable table, int row) {
        table.remove(row);
        if (table.isSparse()) {
            matching.compact();
            reindex();
        }
        table.trimIfOversized();
    }

    /** Derives everything else from the tables' facts. */
    public void reindex() {
        matching.reindex();
        serving.reindex();
        policy.dropIndexes();
    }

    public void selfCheck() {
        serving.selfCheck();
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
    public long waitingIn(int region) {
        return serving.waiting();
    }

    @Override
    public boolean mayHaveGivenUp(String request) {
        return false;
    }

    @Override
    public long expectedHeapBytes(int region) {
        return HeapEstimate.ofRegion(servers.size(), requests.size())
                + servers.idBytes()
                + requests.idBytes()
                + serving.heapBytes();
    }
}
