package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.model.Journal;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.planner.Planner;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.internal.strategy.Notice;
import io.linematch.matcher.output.CallStatus;
import io.linematch.matcher.output.CrewStatus;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The policy {@code soonest}. Each event updates what is known of the fleet. Unless it was a report that agrees with the
 * reckoning, a {@link Decision} then plans afresh, so nothing but the stored facts decides a tie.
 */
public final class FleetPlanner implements Planner {
    // From the benchmark "fleet", beside the rows of the tables and with the stored pages that a save compares with.
    private static final long CREW_BYTES = 300;
    private static final long CALL_BYTES = 300;

    private final Matching matching;
    private final Fleet fleet;
    private final Orders orders;
    private final ServiceEnds roster;
    private final Posting posting;
    private final StepFindings step;
    private final CrewEvents crewEvents;
    private final CallEvents callEvents;

    private Totals lastTotals = Totals.none();

    /** When the plan must be looked at again. */
    private long decideAt = Crew.NEVER;

    private boolean hasOverdue = true;

    /** The last crew to fall silent in the present step. */
    private @Nullable Crew lastSilent;

    /** Those of the present step's decision. */
    private List<Start> starts = List.of();

    public FleetPlanner(Matching matching, LineSettings settings) {
        this.matching = matching;
        fleet = new Fleet(matching, Terms.of(settings));
        orders = new Orders(fleet);
        roster = new ServiceEnds(fleet);
        posting = new Posting(fleet, orders);
        step = new StepFindings(orders);
        crewEvents = new CrewEvents(fleet, roster, step);
        callEvents = new CallEvents(fleet, orders, crewEvents, step);
    }

    /** Takes on the servers and requests that another planner has left. Every crew that has a call is then sent to it. */
    public void takeOver(Command command, Function<String, @Nullable Long> giveUpAt) {
        Requests requests = matching.requests();
        orders.beginStep(command.step());
        matching.listen(null);
        for (int row : matching.servers().rows()) {
            fleet.add(new Crew(
                    matching.servers().id(row),
                    row,
                    fleet.road().place(matching.servers().position(row), Place.EITHER),
                    fleet.now()));
            orders.touch(fleet.crew(row), "");
        }
        for (int row : requests.rows()) {
            requests.restoreRank(row);
            FleetCall call =
                    new FleetCall(requests.id(row), row, fleet.road().place(requests.position(row), Place.EITHER));
            call.giveUpAt = giveUpAt.apply(call.id);
            fleet.add(call);
            if (call.crew != null) {
                matching.setFixed(row, call.pinned, false);
            }
            if (call.crew != null && call.pinned) {
                callEvents.beginWork(call, call.crew, fleet.now());
            }
        }
        step.changed = true;
    }

    /** Leaves each server where it is reckoned to be, for another planner. */
    public void handOver() {
        for (Crew crew : fleet.crews()) {
            matching.moveServer(crew.row, crew.placeAt(fleet.now()).position());
            matching.journal().noteServerChange(crew.id);
            if (!crew.sentToCall) {
                orders.stop(crew, "policy");
            }
        }
        fleet.calls().forEach(call -> matching.journal().noteSilentChange(call.row));
        fleet.clear();
    }

    /** Returns a way to ask about the crews and calls. */
    public FleetView view() {
        return new FleetView(fleet);
    }

    @Override
    public LineSettings settings() {
        return fleet.terms.settings();
    }

    @Override
    public Resolution resolution() {
        return fleet.terms.resolution();
    }

    @Override
    public Policy policy() {
        return Policy.SOONEST;
    }

    @Override
    public void beginStep(Command command, long clockBefore) {
        orders.beginStep(command.step());
        step.changed |= command.type() == Event.Type.TICK;
        if (ClockJumps.mend(fleet, clockBefore)) {
            roster.watchAll();
            step.changed = true;
        }
    }

    @Override
    public void configure(LineSettings settings, boolean setsPolicy) {
        Terms before = fleet.terms;
        List<Crew> crews = fleet.crews();
        fleet.terms = Terms.of(settings);
        Road road = fleet.road();
        for (FleetCall call : fleet.calls()) {
            call.place = road.place(matching.requests().position(call.row), call.direction);
        }
        for (Crew crew : crews) {
            Trip here = crew.trip.stoppedAt(fleet.now());
            long setsOff = crew.trip.setsOff();
            crew.trip =
                    Trip.standing(road.place(here.from().position(), here.from().direction()), here.turnEnds());
            crew.home = new Place(road.track().wrap(crew.home.position()), crew.home.direction());
            if (crew.target != null && crew.call != null && crew.target.position() != crew.call.place.position()) {
                orders.repeat(crew);
            }
            if (crew.target != null) {
                crew.target = crew.call != null
                        ? crew.call.place
                        : road.place(crew.target.position(), crew.target.direction());
                crew.trip = crew.trip.to(crew.target, setsOff, road);
            }
            crew.silent &= fleet.terms.silentAfter() > 0;
            if (fleet.terms.stalledAfter() != before.stalledAfter()) {
                crew.progress.restart(here.from().position(), Math.max(fleet.now(), setsOff));
                matching.journal().noteServerChange(crew.id);
            }
        }
        posting.configure(before.settings());
        roster.watchAll();
        step.changed = true;
    }

    @Override
    public void serverComing() {}

    @Override
    public void serverCame(int server, Command.AddServer command) {
        crewEvents.came(server, command);
    }

    @Override
    public void updateServer(int server, Command.UpdateServer command) {
        crewEvents.update(server, command);
    }

    @Override
    public void retire(int server) {
        crewEvents.retire(server);
    }

    @Override
    public void requestCame(int request, Command.AddRequest command) {
        posting.learn(callEvents.came(request, command));
    }

    @Override
    public void updateRequest(int request, Command.UpdateRequest command) {
        callEvents.update(request, command);
    }

    @Override
    public void stopWaiting(int request) {
        step.plannedWithoutLeavers = false;
    }

    @Override
    public void release(int request, @Nullable Reason reason) {
        callEvents.release(request, reason);
    }

    @Override
    public void pin(int request, int server, Command.Pin command) {
        callEvents.pin(request, server, command);
    }

    @Override
    public void unpin(int request) {
        callEvents.unpin(request);
    }

    @Override
    public void assign(int request, int server) {
        callEvents.assign(request, server);
    }

    @Override
    public void decline(int request, int server) {
        callEvents.decline(request, server);
    }

    @Override
    public void plan(long number) {
        lastSilent = null;
        roster.check(this::fellSilent, this::shiftEnded);
        if (lastSilent != null && fleet.crews().stream().allMatch(crew -> crew.silent)) {
            step.tell(Output.Finding.DEAD_FEED, lastSilent);
        }
        step.changed |= fleet.now() >= decideAt;
        if (!step.changed) {
            return;
        }
        starts = fleet.hasUnreached() ? fleet.reckon() : List.of();
        decideAt = new Decision(fleet).plan(starts);
        Moves.carryOut(fleet, orders);
        lastTotals = Totals.of(fleet, starts, null);
        hasOverdue = true;
        step.plannedWithoutLeavers = true;
    }

    private void fellSilent(Crew crew) {
        step.touch(crew, Reason.SILENT.label());
        step.tell(Output.Finding.SILENT_CREW, crew);
        lastSilent = crew;
    }

    private void shiftEnded(Crew crew) {
        step.touch(crew, Reason.RETIRED.label());
    }

    @Override
    public Reason whyWaiting(int request) {
        return Moves.whyWaiting(fleet, fleet.call(request), starts.isEmpty() ? fleet.reckon() : starts);
    }

    @Override
    public void finishStep(List<Journal.Entry> changes, long number) {
        if (!step.changed) {
            return;
        }
        List<Crew> touched = List.copyOf(orders.touched());
        posting.sendHome(touched);
        orders.giveAll(starts);
        orders.expectAll();
        for (Crew crew : touched) {
            if (crew.retiring && crew.call == null) {
                matching.journal().retire(crew.row);
                step.tell(Output.Finding.SHIFT_ENDED, crew);
                crewEvents.leave(crew);
            }
        }
        posting.followDemand(touched);
        decideAt = Math.min(decideAt, ComingIntoReach.first(fleet));
        step.changed = false;
        starts = List.of();
    }

    @Override
    public void report(Output output) {
        orders.sendTo(output);
        step.sendTo(output);
    }

    @Override
    public CrewStatus crew(int server) {
        return view().crew(server);
    }

    @Override
    public CallStatus call(int request) {
        return view().call(request);
    }

    @Override
    public boolean followsTime() {
        return fleet.hasUnreached();
    }

    @Override
    public List<String> overdue() {
        List<String> overdue = !hasOverdue || waiting() == 0
                ? List.of()
                : fleet.unreached().stream()
                        .filter(call -> call.crew == null && call.giveUpAt != null && call.giveUpAt <= fleet.now())
                        .sorted(Comparator.comparingLong(call -> call.rank))
                        .map(call -> call.id)
                        .toList();
        hasOverdue = !overdue.isEmpty();
        return overdue;
    }

    @Override
    public long nextTick() {
        return !overdue().isEmpty() ? fleet.now() : Math.min(decideAt, roster.nextChange());
    }

    @Override
    public @Nullable Notice takeNotice() {
        return null;
    }

    @Override
    public boolean isOverBound() {
        return false;
    }

    @Override
    public int waiting() {
        return matching.requests().size() - matching.assigned();
    }

    @Override
    public long serverPosition(int server) {
        return fleet.crew(server).placeAt(fleet.now()).position();
    }

    @Override
    public long distance(int request) {
        return fleet.distance(fleet.call(request));
    }

    @Override
    public ExactSum cost() {
        fleet.reckon();
        return Totals.costOf(fleet);
    }

    @Override
    public ExactSum optimum() {
        return Totals.of(fleet, fleet.reckon(), null).optimum();
    }

    @Override
    public ExactSum lastCost() {
        return lastTotals.cost();
    }

    @Override
    public ExactSum lastOptimum() {
        return lastTotals.optimum();
    }

    @Override
    public @Nullable Offer quote(long position, Event request) {
        return view().quote(position, request);
    }

    @Override
    public void save(PageStore store, PageWriter header) {
        fleet.save(store, header);
        posting.save(store, header);
        lastTotals.write(header);
        header.number(decideAt);
    }

    @Override
    public void load(PageStore store, PageReader header) {
        fleet.load(store, header);
        posting.load(store, header);
        lastTotals = Totals.read(header);
        decideAt = header.number();
    }

    @Override
    public void clear() {
        fleet.crews().forEach(crew -> orders.stop(crew, "closed"));
        fleet.clear();
        posting.clear();
        lastTotals = Totals.none();
        decideAt = Crew.NEVER;
    }

    @Override
    public void reindex() {
        fleet.renumber();
    }

    @Override
    public void selfCheck() {
        SelfCheck.equal(
                "the number of crews", fleet.crewCount(), matching.servers().size());
        for (int row : matching.requests().rows()) {
            FleetCall call = fleet.call(row);
            SelfCheck.equal(
                    "a call's crew",
                    call.crew == null ? -1 : call.crew.row,
                    matching.requests().server(row));
            SelfCheck.equal("a call's pin", call.pinned, matching.requests().isPinned(row));
            SelfCheck.equal("a call's needs", call.needBits, requireNonNull(fleet.skills.bitsOf(call.needs)));
            SelfCheck.that(
                    call.crew == null || call.pinned || call.place.equals(call.crew.target),
                    "a crew is not on its way to its call");
        }
    }

    @Override
    public long heapBytes() {
        return CREW_BYTES * matching.servers().size()
                + CALL_BYTES * matching.requests().size()
                + fleet.skills.heapBytes()
                + posting.heapBytes();
    }

    @Override
    public long queueBytes() {
        return heapBytes();
    }
}
