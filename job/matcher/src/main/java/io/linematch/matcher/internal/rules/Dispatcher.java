package io.linematch.matcher.internal.rules;

import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.distance.DistancePlanner;
import io.linematch.matcher.internal.fleet.FleetPlanner;
import io.linematch.matcher.internal.model.Journal;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.planner.Planner;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.settings.HandOvers;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.text.Messages;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Applies commands to one region. It keeps the tables, the journal and the rules for pins, and its {@link Planner} decides. */
public final class Dispatcher implements Members, Command.Handler {
    private static final LineSettings UNOPENED = LineSettings.of(Settings.defaults(), Settings.defaults());

    private final Matching matching;
    private final Servers servers;
    private final Requests requests;
    private Planner planner;
    private Function<String, @Nullable Long> giveUpAt = request -> null;

    /** Planners that have handed over, until their pages are deleted. The last may still have orders to report. */
    private final List<Planner> replaced = new ArrayList<>(0);

    /** Their rows stay until the step has been reported. */
    private final IntArrayList released = new IntArrayList(1);

    private Journal.@Nullable Entry arrival;
    private boolean wasRepeat;

    public Dispatcher(Matching matching) {
        this.matching = matching;
        servers = matching.servers();
        requests = matching.requests();
        planner = new DistancePlanner(matching, UNOPENED, UNOPENED.policy());
    }

    public Planner planner() {
        return planner;
    }

    /** Returns the planner if it is a fleet's. */
    public @Nullable FleetPlanner fleet() {
        return planner instanceof FleetPlanner fleet ? fleet : null;
    }

    /** Starts the planner of a policy, for a region that is new or about to be loaded. */
    public void start(LineSettings settings, Policy inForce) {
        planner = settings.isFleet()
                ? new FleetPlanner(matching, settings)
                : new DistancePlanner(matching, settings, inForce);
    }

    /** Says where a fleet that takes over finds each request's {@code giveUpAt}. */
    public void useDeadlines(Deadlines deadlines) {
        giveUpAt = deadlines::giveUpAt;
    }

    /** Tells what the step's changes do not. */
    public void report(Output output) {
        if (!replaced.isEmpty()) {
            replaced.get(replaced.size() - 1).report(output);
        }
        planner.report(output);
    }

    /** Writes the planner's own pages, in place of any earlier planner's. */
    public void savePlanner(PageStore store, PageWriter header) {
        replaced.forEach(old -> old.save(store, new PageWriter(64)));
        replaced.clear();
        planner.save(store, header);
    }

    /** Takes a step, and returns its net changes. Call {@link #endStep} once they have been read. */
    public List<Journal.Entry> apply(Command command) {
        wasRepeat = false;
        long clockBefore = matching.clock();
        matching.setClock(command.time());
        planner.beginStep(command, clockBefore);
        command.passTo(this);
        planner.plan(command.step());
        if (arrival != null && requests.server(arrival.request) < 0) {
            arrival.reason = planner.whyWaiting(arrival.request);
        }
        List<Journal.Entry> changes = matching.journal().drain();
        planner.finishStep(changes, command.step());
        for (Journal.Entry change : changes) {
            if (requests.server(change.request) >= 0) {
                matching.journal().noteServerChange(servers.id(requests.server(change.request)));
            }
            if (change.from != null) {
                matching.journal().noteServerChange(change.from);
            }
        }
        return changes;
    }

    /** Returns whether the last command brought a request that was there already, which its line could not see. */
    public boolean wasRepeat() {
        return wasRepeat;
    }

    /** Drops the row of whoever has left, and shrinks the tables if most have. */
    public void endStep() {
        IntArrayList retired = matching.journal().retired();
        if (!released.isEmpty() || !retired.isEmpty()) {
            boolean sparse = false;
            if (!released.isEmpty()) {
                released.forEach(requests::remove);
                released.clear();
                sparse = requests.isSparse();
            }
            if (!retired.isEmpty()) {
                retired.forEach(servers::remove);
                retired.clear();
                sparse |= servers.isSparse();
            }
            // The paper's policies name rows in their own table.
            if (sparse && HandOvers.isLive(planner.policy())) {
                matching.compact();
                reindex();
            }
            requests.trimIfOversized();
            servers.trimIfOversized();
        }
        arrival = null;
    }

    /** An {@code open} that nobody sent shares its step with the line's first event, which then reports any hand-over. */
    @Override
    public void open(Command.Open command) {
        start(command.settings(), command.settings().policy());
        if (command.sent()) {
            planner.beginStep(command, command.time());
        }
    }

    @Override
    public void configure(Command.Configure command) {
        LineSettings settings = command.settings();
        if (settings.isFleet() == planner.settings().isFleet()) {
            planner.configure(settings, command.setsPolicy());
            return;
        }
        if (planner instanceof FleetPlanner fleet) {
            fleet.handOver();
        }
        planner.clear();
        replaced.add(planner);
        if (settings.isFleet()) {
            FleetPlanner fleet = new FleetPlanner(matching, settings);
            fleet.takeOver(command, giveUpAt);
            planner = fleet;
        } else {
            planner = DistancePlanner.takingOver(matching, settings);
            planner.beginStep(command, command.time());
        }
    }

    @Override
    public void addServer(Command.AddServer command) {
        planner.serverComing();
        int server = servers.add(command.id(), command.position());
        matching.setCapacity(server, command.capacity());
        planner.serverCame(server, command);
        matching.journal().noteServerChange(command.id());
    }

    @Override
    public void updateServer(Command.UpdateServer command) {
        planner.updateServer(servers.find(command.id()), command);
        matching.journal().noteServerChange(command.id());
    }

    @Override
    public void retire(Command.Retire command) {
        int server = servers.find(command.id());
        if (command.served()) {
            for (int request : matching.requestsOn(server)) {
                released.add(request);
                matching.journal().touchLeaver(request, Reason.SERVED);
                planner.release(request, Reason.SERVED);
            }
        }
        planner.retire(server);
        matching.journal().retire(server);
    }

    @Override
    public void addRequest(Command.AddRequest command) {
        if (command.mayBePresent() && isRepeat(command)) {
            return;
        }
        int request = requests.add(command.id(), command.position());
        requests.setRank(request, command.step());
        requests.setArrivalTime(request, command.arrivalTime());
        arrival = matching.journal().touchSubject(request, null);
        planner.requestCame(request, command);
    }

    private boolean isRepeat(Command.AddRequest command) {
        int request = requests.find(command.id());
        wasRepeat = request >= 0;
        if (request >= 0
                && (requests.position(request) != command.position()
                        || requests.priority(request) != command.priority())) {
            throw RejectionCode.CONFLICT.because(
                    "id " + Messages.quote(command.id())
                            + " is already a request, at another position or with another queuePriority; send update_request, release it first, or use another id");
        }
        return request >= 0;
    }

    @Override
    public void updateRequest(Command.UpdateRequest command) {
        int request = present(command.id());
        matching.journal().noteSilentChange(request);
        planner.updateRequest(request, command);
    }

    /** Takes no step, so it is not passed to {@link #apply}. */
    @Override
    public void leaving(Command.Leaving command) {
        int request = requests.find(command.id());
        boolean waits = request >= 0 && requests.server(request) < 0;
        if (waits) {
            planner.stopWaiting(request);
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
        released.add(request);
        Reason reason =
                givesUp ? Reason.GAVE_UP : command.cause() == Command.Release.Cause.EXPIRED ? Reason.EXPIRED : null;
        matching.journal().touchSubject(request, reason).released = true;
        planner.release(request, reason);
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
            checkCanMakeWay(server);
            matching.journal().touchSubject(request, Reason.PINNED);
        }
        planner.pin(request, server, command);
    }

    private void checkCanMakeWay(int server) {
        // A server that was paused on its way may arrive all the same.
        int places = Math.max(1, servers.statedCapacity(server));
        if (servers.fixedLoad(server) >= places && matching.pinnedOn(server) >= places) {
            throw RejectionCode.CONFLICT.because("pinTo " + Messages.quote(servers.id(server)) + " has capacity "
                    + servers.statedCapacity(server) + " and " + matching.pinnedOn(server)
                    + " pinned there, so nobody can make way; unpin one, raise the capacity, or name another server");
        }
    }

    @Override
    public void unpin(Command.Unpin command) {
        planner.unpin(present(command.id()));
    }

    @Override
    public void decline(Command.Decline command) {
        planner.decline(present(command.id()), servers.find(command.by()));
    }

    @Override
    public void assign(Command.Assign command) {
        int request = present(command.id());
        int server = servers.find(command.to());
        if (server != requests.server(request)) {
            matching.journal().touchSubject(request, Reason.PINNED);
        }
        planner.assign(request, server);
    }

    @Override
    public void closeSlots(Command.CloseSlots command) {
        command.ids().forEach(id -> planner.closeSlot(servers.find(id)));
    }

    @Override
    public void tick(Command.Tick command) {}

    @Override
    public void close(Command.Close command) {
        Arrays.stream(requests.rows()).forEach(matching.journal()::noteSilentChange);
        Arrays.stream(servers.rows()).mapToObj(servers::id).forEach(matching.journal()::noteServerChange);
        servers.clear();
        requests.clear();
        planner.clear();
        reindex();
    }

    /** A region above 0 can be asked for a request that has given up, since its line cannot see that. */
    private int present(String id) {
        return Admission.find(requests, "request", "id", id);
    }

    /** Derives everything else from the tables' facts. */
    public void reindex() {
        matching.reindex();
        planner.reindex();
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
        return planner.waiting();
    }

    @Override
    public boolean mayHaveLeft(String request) {
        return false;
    }

    @Override
    public boolean isWaiting(int request) {
        return requests.server(request) < 0;
    }

    @Override
    public boolean hasAssigned(int region) {
        return matching.assigned() > 0;
    }

    @Override
    public boolean isFull(int region) {
        return !matching.hasFreePlace();
    }

    @Override
    public long expectedHeapBytes(int region) {
        return HeapEstimate.ofRegion(servers.size(), requests.size())
                + servers.idBytes()
                + requests.idBytes()
                + planner.queueBytes();
    }
}
