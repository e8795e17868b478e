package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.command.Details;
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
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.road.Way;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The policy {@code soonest}. Each event updates what is known of the fleet. Unless it was a report that agrees with the
 * reckoning, a {@link Decision} then plans afresh, so nothing but the stored facts decides a tie.
 */
public final class FleetPlanner implements Planner {
    // From the benchmark "fleet", beside the rows of the tables and with the stored pages that a save compares with.
    private static final long CREW_BYTES = 300;
    private static final long CALL_BYTES = 300;

    /** A crew that has reported this recently is where it said, whatever its call's destination. */
    private static final long FRESH_REPORT_MILLIS = 60_000;

    private final Matching matching;
    private final Fleet fleet;
    private final Orders orders;
    private final Roster roster;
    private final Posting posting;
    private final List<Consumer<Output>> news = new ArrayList<>();

    private Totals lastTotals = Totals.none();

    /** When the plan must be looked at again. */
    private long decideAt = Crew.NEVER;

    private boolean hasOverdue = true;

    // Within a step.
    private boolean changed;
    private List<Start> starts = List.of();

    public FleetPlanner(Matching matching, LineSettings settings) {
        this.matching = matching;
        fleet = new Fleet(matching, Terms.of(settings));
        orders = new Orders(fleet);
        roster = new Roster(fleet);
        posting = new Posting(fleet, orders);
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
            Call call = new Call(requests.id(row), row, fleet.road().place(requests.position(row), Place.EITHER));
            call.giveUpAt = giveUpAt.apply(call.id);
            fleet.add(call);
            if (call.crew != null) {
                matching.setFixed(row, call.pinned, false);
            }
            if (call.crew != null && call.pinned) {
                beginWork(call, call.crew, fleet.now());
            }
        }
        changed = true;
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
        changed |= command.type() == Event.Type.TICK;
        if (ClockJumps.mend(fleet, clockBefore)) {
            roster.watchAll();
            changed = true;
        }
    }

    @Override
    public void configure(LineSettings settings, boolean setsPolicy) {
        Terms before = fleet.terms;
        List<Crew> crews = fleet.crews();
        fleet.terms = Terms.of(settings);
        Road road = fleet.road();
        for (Call call : fleet.calls()) {
            call.place = road.place(matching.requests().position(call.row), call.direction);
        }
        for (Crew crew : crews) {
            Trip here = crew.trip.stoppedAt(fleet.now());
            long setsOff = crew.trip.setsOff();
            crew.trip =
                    Trip.standing(road.place(here.from().position(), here.from().direction()), here.turnEnds());
            crew.home = new Place(road.track().wrap(crew.home.position()), crew.home.direction());
            if (crew.target != null) {
                crew.target = crew.call != null
                        ? crew.call.place
                        : road.place(crew.target.position(), crew.target.direction());
                crew.trip = crew.trip.to(crew.target, setsOff, road);
            }
            crew.silent &= fleet.terms.silentAfter() > 0;
        }
        posting.configure(before.settings());
        roster.watchAll();
        changed = true;
    }

    @Override
    public void serverComing() {}

    @Override
    public void serverCame(int server, Command.AddServer command) {
        Details details = command.details();
        Crew crew = new Crew(
                command.id(),
                server,
                fleet.road().place(command.position(), Place.signOf(details.direction())),
                details.time());
        crew.skills = requireNonNullElse(details.names(), List.of());
        crew.retireAt = requireNonNullElse(details.retireAt(), Crew.NEVER);
        crew.reportedAt = details.time();
        crew.heardAt = fleet.now();
        fleet.add(crew);
        roster.watch(crew);
        touch(crew, "");
    }

    @Override
    public void updateServer(int server, Command.UpdateServer command) {
        Crew crew = fleet.crew(server);
        Details details = command.details();
        hear(crew);
        if (crew.paused != (command.capacity() == 0)) {
            matching.setCapacity(server, command.capacity());
            crew.paused = !crew.paused;
            touch(crew, Reason.DISPLACED.label());
        }
        if (details.names() != null && !details.names().equals(crew.skills)) {
            fleet.skills.remove(crew.skills);
            crew.skills = details.names();
            crew.skillBits = fleet.skills.add(crew.skills);
            changed = true;
        }
        if (details.retireAt() != null && details.retireAt() != crew.retireAt) {
            crew.retireAt = details.retireAt();
            crew.retiring = false;
            roster.watch(crew);
            roster.loosen();
            changed = true;
        }
        if (details.position() != Details.Source.NONE || details.direction() != null) {
            changed |= Tracking.report(crew, command.position(), details, fleet.terms);
            // A crew that drives to its standby place may come within reach of a call that waits.
            changed |=
                    crew.call == null && crew.target != null && fleet.terms.reach() != Long.MAX_VALUE && waiting() > 0;
            matching.moveServer(server, command.position());
        }
    }

    /** An event has named a crew. */
    private void hear(Crew crew) {
        crew.heardAt = fleet.now();
        if (crew.silent) {
            crew.silent = false;
            roster.watch(crew);
            touch(crew, "");
        }
    }

    private void touch(Crew crew, String reason) {
        orders.touch(crew, reason);
        changed = true;
    }

    @Override
    public void retire(int server) {
        Crew crew = fleet.crew(server);
        touch(crew, Reason.RETIRED.label());
        if (crew.call != null) {
            fleet.unassign(crew.call, Reason.RETIRED);
        }
        leave(crew);
    }

    private void leave(Crew crew) {
        matching.setCapacity(crew.row, 0);
        crew.paused = true;
        crew.retiring = false;
        fleet.remove(crew);
        roster.loosen();
    }

    @Override
    public void requestCame(int request, Command.AddRequest command) {
        Details details = command.details();
        int direction = Place.signOf(details.direction());
        matching.setPriority(request, command.priority());
        Call call = new Call(command.id(), request, fleet.road().place(command.position(), direction));
        call.direction = direction;
        call.needs = requireNonNullElse(details.names(), List.of());
        fleet.add(call);
        update(call, details);
        posting.learn(call);
    }

    @Override
    public void updateRequest(int request, Command.UpdateRequest command) {
        Call call = fleet.call(request);
        Details details = command.details();
        if (command.priority() != null) {
            call.priority = command.priority();
            matching.setPriority(request, call.priority);
        }
        if (details.names() != null) {
            fleet.skills.remove(call.needs);
            call.needs = details.names();
            call.needBits = fleet.skills.add(call.needs);
        }
        update(call, details);
        call.direction = details.direction() == null ? call.direction : Place.signOf(details.direction());
        long position =
                requireNonNullElse(command.position(), matching.requests().position(request));
        Place before = call.place;
        call.place = fleet.road().place(position, call.direction);
        if (call.crew == null) {
            matching.requests().setPosition(request, position);
            return;
        }
        matching.moveRequest(request, position);
        orders.touch(call.crew, "");
        if (call.pinned && !call.place.equals(before)) {
            putAt(call.crew, call);
        }
    }

    private void update(Call call, Details details) {
        call.destination = details.destination() != null ? details.destination() : call.destination;
        call.doneAt = details.doneAt() != null ? details.doneAt() : call.doneAt;
        call.giveUpAt = details.giveUpAt() != null ? details.giveUpAt() : call.giveUpAt;
        changed = true;
    }

    @Override
    public void stopWaiting(int request) {}

    @Override
    public void release(int request, @Nullable Reason reason) {
        Call call = fleet.call(request);
        Crew crew = call.crew;
        changed = true;
        if (crew != null) {
            orders.touch(crew, reason == null ? "released" : reason.label());
        }
        if (crew != null && call.pinned) {
            long began = requireNonNull(call.pinnedAt);
            fleet.workTimes.add(fleet.now() - began);
            if (crew.reportedAt <= began || fleet.now() - crew.reportedAt > FRESH_REPORT_MILLIS) {
                standAt(crew, fleet.placeAfter(call, crew.trip.from()));
            }
        }
        fleet.unassign(call, null);
        fleet.remove(call);
    }

    @Override
    public void pin(int request, int server, Command.Pin command) {
        Call call = fleet.call(request);
        Crew crew = fleet.crew(server);
        long time = command.details().time();
        update(call, command.details());
        if (command.server() != null) {
            hear(crew);
        }
        if (call.pinned && crew.equals(call.crew)) {
            return;
        }
        orders.touch(crew, Reason.PINNED.label());
        if (!crew.equals(call.crew)) {
            if (call.crew != null) {
                orders.touch(call.crew, Reason.PINNED.label());
            }
            if (crew.call != null) {
                fleet.unassign(crew.call, Reason.DISPLACED);
            }
            fleet.unassign(call, null);
            fleet.assign(call, crew);
        }
        if (call.pinnedAt == null) {
            long response = Math.max(0, time - matching.requests().arrivalTime(request));
            Long late = call.firstEta == null ? null : time - call.firstEta;
            news.add(output -> output.reached(call.priority, response, late));
        }
        fleet.setPinned(call, true);
        beginWork(call, crew, time);
    }

    private void beginWork(Call call, Crew crew, long time) {
        call.pinnedAt = time;
        call.giveUpAt = null;
        call.besideSince = null;
        call.expected = false;
        putAt(crew, call);
        crew.target = null;
        crew.sentToCall = false;
        crew.reportedAt = Math.max(crew.reportedAt, time);
    }

    /** At a call that has no side, a crew faces the way that it came. */
    private void putAt(Crew crew, Call call) {
        Way way = call.place.equals(crew.target)
                ? crew.trip.way()
                : fleet.road().way(crew.placeAt(fleet.now()), call.place);
        standAt(crew, way == null ? call.place : way.end());
    }

    private void standAt(Crew crew, Place place) {
        crew.trip = Trip.standing(place, fleet.now());
        crew.heading = place;
        matching.moveServer(crew.row, place.position());
    }

    @Override
    public void unpin(int request) {
        Call call = fleet.call(request);
        touch(requireNonNull(call.crew), "");
        fleet.setPinned(call, false);
    }

    /** A crew will not take a call, now or later. */
    public void decline(int request, int server) {
        Call call = fleet.call(request);
        Crew crew = fleet.crew(server);
        hear(crew);
        if (!call.declinedBy.contains(crew.id)) {
            call.declinedBy =
                    Stream.concat(call.declinedBy.stream(), Stream.of(crew.id)).toList();
        }
        if (call.pinned && crew.equals(call.crew)) {
            orders.touch(crew, Reason.DECLINED.label());
            fleet.unassign(call, Reason.DECLINED);
        }
        tell(Output.Finding.DECLINED, crew);
        changed = true;
    }

    private void tell(Output.Finding finding, Crew crew) {
        news.add(output -> output.found(finding, crew.id));
    }

    @Override
    public void plan(long step) {
        roster.check(this::fellSilent, this::shiftEnded);
        changed |= fleet.now() >= decideAt;
        if (!changed) {
            return;
        }
        starts = fleet.hasUnreached() ? fleet.reckon() : List.of();
        decideAt = new Decision(fleet).plan(starts);
        Moves.carryOut(fleet, orders);
        lastTotals = Totals.of(fleet, starts, null);
        hasOverdue = true;
    }

    private void fellSilent(Crew crew) {
        touch(crew, Reason.SILENT.label());
        tell(Output.Finding.SILENT_CREW, crew);
    }

    private void shiftEnded(Crew crew) {
        touch(crew, Reason.RETIRED.label());
    }

    @Override
    public Reason whyWaiting(int request) {
        return Moves.whyWaiting(fleet, fleet.call(request), starts);
    }

    @Override
    public void finishStep(List<Journal.Entry> changes, long step) {
        if (!changed) {
            return;
        }
        List<Crew> touched = List.copyOf(orders.touched());
        posting.sendHome(touched);
        orders.giveAll(starts);
        orders.expectAll();
        for (Crew crew : touched) {
            if (crew.retiring && crew.call == null) {
                matching.journal().retire(crew.row);
                tell(Output.Finding.SHIFT_ENDED, crew);
                leave(crew);
            }
        }
        posting.followDemand(touched);
        changed = false;
        starts = List.of();
    }

    @Override
    public void report(Output output) {
        orders.sendTo(output);
        if (!news.isEmpty()) {
            news.forEach(each -> each.accept(output));
            news.clear();
        }
    }

    /** Returns the calls that have had to wait after their {@code giveUpAt}, the earliest first. */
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

    /** Returns when something will change though no event comes, or {@code Long.MAX_VALUE}. */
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
        return Totals.of(fleet, fleet.reckon(), null).cost();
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
            Call call = fleet.call(row);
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
                + posting.heapBytes();
    }

    @Override
    public long queueBytes() {
        return heapBytes();
    }
}
