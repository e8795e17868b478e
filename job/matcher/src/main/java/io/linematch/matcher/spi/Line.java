package io.linematch.matcher.spi;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Placement;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.command.Details;
import io.linematch.matcher.command.Names;
import io.linematch.matcher.internal.planner.Planner;
import io.linematch.matcher.internal.rules.Admission;
import io.linematch.matcher.internal.rules.Clock;
import io.linematch.matcher.internal.rules.Deadlines;
import io.linematch.matcher.internal.rules.Members;
import io.linematch.matcher.internal.rules.RecentIds;
import io.linematch.matcher.internal.rules.Slots;
import io.linematch.matcher.internal.store.NumberedIds;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import io.linematch.matcher.settings.LineKind;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line: the order of what happens to each event. It drops a redelivery, releases the requests that are due, has
 * the event admitted, numbers its step and has it routed.
 *
 * <p>It matches region 0 itself, which is all of an uncut line, so that those pay nothing for routing. That also keeps a
 * region's output in one order when a line is closed and opened again with other cuts.
 */
public final class Line implements Storable {
    /** Whoever runs the line, while it applies one event. It takes region 0's output. */
    public interface Host extends Output {
        Settings defaults();

        Limits limits();

        /** Returns the generation that the line gets if this event opens it. */
        long generation();

        /** Takes a command to a region above 0, which may reject only some. */
        void forward(int region, Command command, boolean mayBeRejected);
    }

    /** What became of an event that was not rejected. */
    public enum Outcome {
        APPLIED,
        /** It was applied before. */
        RETRY,
        /** All that it said was a position which is old, or not believed. */
        IGNORED
    }

    private final Region firstRegion;
    private final Slots slots = new Slots();
    private final Clock clock = new Clock();
    private final Deadlines deadlines = new Deadlines();
    private final RecentIds recentIds = new RecentIds(Section.DEDUPE_IDS);
    private final RecentIds unconfirmedPins = new RecentIds(Section.UNCONFIRMED_PINS);
    private @Nullable Admission admission;
    private @Nullable Router router;
    private Consumer<String> requestWatcher = id -> {};
    private Consumer<String> serverWatcher = id -> {};
    private long steps;

    public Line() {
        firstRegion = new Region(0);
        firstRegion.dispatcher().useDeadlines(deadlines);
    }

    /** Reads a line back, or returns a new one if the store has none. */
    public static Line load(PageStore store) {
        Line line = new Line();
        PageReader header = PageReader.header(store);
        if (header != null) {
            line.read(store, header);
        }
        return line;
    }

    /**
     * Applies an event.
     *
     * @throws RejectedEventException if it cannot be used; requests that were due by its time are released all the same
     */
    public Outcome apply(Event event, Host host) {
        LineKind kind = kind(host.defaults());
        LineKind next = event.type() == Event.Type.CONFIGURE || (event.type() == Event.Type.OPEN && admission == null)
                ? kind.with(event.settings())
                : kind;
        if (!next.received() && (kind.fleet() || next.fleet() || next.slots())) {
            Clock.checkRange("time", event.time());
        }
        if (admission == null) {
            if (event.dedupeId() != null) {
                Names.check("dedupeId", event.dedupeId());
            }
            open(event, next, host);
            return Outcome.APPLIED;
        }
        Event dated = event;
        if (kind.received()) {
            dated = clock.receive(event, false);
            passTime(clock.now(), host);
        }
        if (admission.isOldReport(dated)) {
            host.found(Output.Finding.OLD_REPORT, event.id());
            boolean saysMore = Admission.changesCrew(event);
            Outcome rest = saysMore || kind.received() ? take(withoutPlace(dated), kind, next, host) : Outcome.IGNORED;
            return saysMore ? rest : Outcome.IGNORED;
        }
        Outcome outcome = take(dated, kind, next, host);
        return outcome == Outcome.APPLIED && !Admission.changesCrew(event) && admission.wasJump(event)
                ? Outcome.IGNORED
                : outcome;
    }

    private Outcome take(Event event, LineKind kind, LineKind next, Host host) {
        Admission checks = requireNonNull(admission);
        if (recentIds.contains(event.dedupeId(), host.limits().dedupeWindow())) {
            return pinAgain(event, host) ? Outcome.APPLIED : Outcome.RETRY;
        }
        Event dated = event;
        if (next.received() && !kind.received()) {
            // A configure that is refused must leave the clock alone.
            checks.admit(event, steps + 1, host.defaults(), host.limits());
            dated = clock.receive(event, true);
            passTime(clock.now(), host);
        } else if (!kind.received()) {
            dated = followOwnTime(event, host);
        }
        if (checks.beginsNextShift(event)) {
            route(new Command.Tick(steps + 1, clock.now()), null, host);
        }
        Command command = checks.admit(dated, steps + 1, host.defaults(), host.limits());
        if (command == null) {
            remember(event, host);
            return Outcome.RETRY;
        }
        route(command, event, host);
        return Outcome.APPLIED;
    }

    /** Returns the event, with the clock's time if its own is not believed. */
    private Event followOwnTime(Event event, Host host) {
        if (!clock.follow(
                event, firstRegion.settings().millis(Setting.MAX_SKEW), requireNonNull(admission)::witnessOf)) {
            host.found(Output.Finding.SKEWED_TIME, event.id());
            return event.withTime(clock.now());
        }
        Long time = event.time();
        if (time != null) {
            passTime(time, host);
        }
        return event;
    }

    /** Slots close first, so that no release sends anyone into one. The rest happens in the order of its times. */
    private void passTime(long time, Host host) {
        if (slots.first() <= clock.now()) {
            slots.takeClosing(clock.now()).stream()
                    .collect(Collectors.groupingBy(this::regionOfServer, TreeMap::new, Collectors.toList()))
                    .values()
                    .forEach(ids -> route(new Command.CloseSlots(steps + 1, clock.now(), ids), null, host));
            for (NumberedIds.Entry end = slots.firstEnding(clock.now());
                    end != null;
                    end = slots.firstEnding(clock.now())) {
                releaseDue(Math.min(time, end.number()), host);
                route(requireNonNull(admission).retire(end.id(), end.number(), steps + 1), null, host);
            }
        }
        releaseDue(time, host);
    }

    private static Event withoutPlace(Event update) {
        return Event.updateServer(update.id(), null, update.hasCapacity() ? update.capacity() : null)
                .withSkills(update.skills())
                .withRetireAt(update.retireAt())
                .withTime(update.time())
                .withDedupeId(update.dedupeId());
    }

    /** Returns the line's kind, or what it would be if an event other than {@code open} opened it. */
    public LineKind kind(Settings defaults) {
        return admission == null
                ? LineKind.of(defaults)
                : firstRegion.settings().kind();
    }

    /** Returns the line's clock, in epoch milliseconds; 0 if it has seen no time. */
    public long clock() {
        return clock.now();
    }

    /** Returns the time that the output of the present event carries, given the event's own. */
    public @Nullable Long timeOfOutput(@Nullable Long ownTime) {
        return firstRegion.settings().kind().received() && clock.isSet() ? (Long) clock.now() : ownTime;
    }

    /** Returns whether it is open, and has regions above 0. */
    public boolean isCut() {
        return admission != null && admission.openedWith().regions() > 1;
    }

    /** Returns the number of its last step. */
    public long step() {
        return steps;
    }

    /** Returns when something will change though no event comes, or {@code Long.MAX_VALUE}. */
    public long nextTick() {
        return Math.min(Math.min(deadlines.first(), slots.first()), planner().nextTick());
    }

    /** Returns whether any tick may bring news, as it does while a call is not yet reached. */
    public boolean followsTime() {
        return planner().followsTime();
    }

    private Planner planner() {
        return firstRegion.dispatcher().planner();
    }

    /** Closes an open line in a step of its own, for a reason other than an event. */
    public void close(String reason, Host host) {
        route(new Command.Close(steps + 1, clock.now(), reason), null, host);
    }

    /** Returns region 0. */
    public Region firstRegion() {
        return firstRegion;
    }

    /** Returns the region that has a request, or -1. */
    public int regionOfRequest(String id) {
        return admission == null ? -1 : admission.regionOfRequest(id);
    }

    /** Returns the region that has a server, or -1. */
    public int regionOfServer(String id) {
        return admission == null ? -1 : admission.regionOfServer(id);
    }

    /** Returns the region of a position, or -1 if the line is not open. */
    public int regionAt(double position) {
        return admission == null ? -1 : admission.regionAt(position);
    }

    /** Returns what {@link Limits#heapBytes} is compared with when region 0 grows. */
    public long expectedHeapBytes() {
        return admission == null ? 0 : admission.expectedHeapBytes(0);
    }

    /** Is told of the changed requests of region 0, and of those that leave any region. */
    @Override
    public void watch(Consumer<String> changedRequest) {
        requestWatcher = changedRequest;
        firstRegion.watch(changedRequest);
    }

    @Override
    public void watchServers(Consumer<String> changedServer) {
        serverWatcher = changedServer;
        firstRegion.watchServers(changedServer);
    }

    /** All who are due are marked first, so that none of them gets the server that another leaves. */
    private void releaseDue(long time, Host host) {
        List<Deadlines.Due> due = withOverdue(deadlines.takeUpTo(time));
        if (due.isEmpty()) {
            return;
        }
        List<Deadlines.Due> leaving = due.stream()
                .filter(each -> regionOfRequest(each.id()) >= 0)
                .filter(each ->
                        !each.givesUp() || requireNonNull(router).mayWait(each.id(), regionOfRequest(each.id())))
                .toList();
        for (Deadlines.Due each : leaving) {
            if (each.givesUp() || leaving.size() > 1) {
                route(new Command.Leaving(steps, clock.now(), each.id(), each.givesUp()), null, host);
            }
        }
        for (Deadlines.Due each : leaving) {
            if (regionOfRequest(each.id()) >= 0) {
                route(
                        new Command.Release(
                                steps + 1,
                                clock.now(),
                                each.id(),
                                each.givesUp() ? Command.Release.Cause.GAVE_UP : Command.Release.Cause.EXPIRED),
                        null,
                        host);
            }
            if (regionOfRequest(each.id()) < 0) {
                deadlines.forget(each.id());
            }
        }
    }

    /** Adds the calls of a fleet that had a crew at their {@code giveUpAt}, and have lost it since. */
    private List<Deadlines.Due> withOverdue(List<Deadlines.Due> due) {
        List<String> overdue = planner().overdue();
        return overdue.isEmpty()
                ? due
                : Stream.concat(overdue.stream().map(id -> new Deadlines.Due(id, true)), due.stream())
                        .distinct()
                        .toList();
    }

    /** A redelivery is ignored, unless it is a pin that its region may have rejected. Returns whether it took a step. */
    private boolean pinAgain(Event event, Host host) {
        int window = host.limits().dedupeWindow();
        int region = requireNonNull(router).regionToPinAgain(event, requireNonNull(admission), window);
        if (region < 0) {
            return false;
        }
        host.forward(
                region,
                new Command.Pin(
                        ++steps,
                        clock.now(),
                        event.id(),
                        Router.serverNamedBy(event),
                        new Command.Pin.Delivery(requireNonNull(event.dedupeId()), window, true),
                        Details.NONE),
                true);
        return true;
    }

    private void open(Event event, LineKind kind, Host host) {
        Event first = event;
        if (first.type() == Event.Type.CLOSE) {
            throw RejectionCode.UNKNOWN_LINE.because(
                    "the line is not open, so there is nothing to close; check its name");
        }
        boolean explicit = first.type() == Event.Type.OPEN;
        if (!explicit && host.limits().openRequired()) {
            throw RejectionCode.UNKNOWN_LINE.because(
                    "the line has had no open, and one is required; check its name, or send open first");
        }
        LineSettings settings = LineSettings.of(explicit ? first.settings() : Settings.defaults(), host.defaults());
        clock.reset();
        if (kind.received()) {
            first = clock.receive(event, true);
        } else {
            clock.follow(first, 0, Clock::subjectOf);
        }
        Command open = new Command.Open(1, clock.now(), host.generation(), settings.uncut(), explicit);
        firstRegion.apply(open, host);
        Admission checks = start(settings);
        Command command;
        try {
            command = explicit ? null : checks.admit(first, 1, host.defaults(), host.limits());
        } catch (RejectedEventException e) {
            // A rejected event must not fix the settings.
            admission = null;
            router = null;
            throw e;
        }
        steps = 1;
        requireNonNull(router).forwardToAll(open, host);
        if (command == null) {
            remember(first, host);
        } else {
            route(command, first, host);
        }
    }

    private Admission start(LineSettings settings) {
        router = new Router(firstRegion, settings, unconfirmedPins);
        router.watch(id -> requestWatcher.accept(id), id -> serverWatcher.accept(id));
        admission =
                new Admission(settings, router.members(), firstRegion.dispatcher(), clock, deadlines, slots, recentIds);
        return admission;
    }

    /** The answer of a region above 0 cannot come back, so whatever it rejects has still taken a step. */
    private void route(Command command, @Nullable Event cause, Host host) {
        Router regions = requireNonNull(router);
        List<Placement> served =
                command instanceof Command.Retire retire && retire.served() && regionOfServer(retire.id()) == 0
                        ? firstRegion.view().requestsOn(retire.id())
                        : List.of();
        int region = regions.enter(command, cause, host);
        for (Placement request : served) {
            deadlines.forget(request.request());
            regions.forget(request.request());
        }
        count(command, cause, host);
        regions.forward(region, command, cause, host);
    }

    private void count(Command command, @Nullable Event cause, Host host) {
        steps = command.step();
        if (command.type() == Event.Type.CLOSE) {
            deadlines.clear();
            slots.clear();
            recentIds.clear();
            unconfirmedPins.clear();
            return;
        }
        if (firstRegion.settings().kind().slots()) {
            slots.follow(
                    command,
                    cause,
                    firstRegion.settings(),
                    requireNonNull(router).members().servers());
            if (command instanceof Command.AddRequest request) {
                // Beyond a cut, these may be those of an earlier booking that was served unseen.
                deadlines.forget(request.id());
            }
        }
        if (cause != null) {
            requireNonNull(admission).accepted(cause);
            deadlines.follow(cause);
            if (cause.type() == Event.Type.REQUEST
                    && !clock.isSet()
                    && firstRegion.settings().uses(Setting.WAIT_WEIGHT)) {
                host.found(Output.Finding.UNTIMED_WAIT);
            }
            remember(cause, host);
        }
    }

    /** A fleet's reports are so many that they would push every other event out of the window, and a repeat does no harm. */
    private void remember(Event event, Host host) {
        if (event.dedupeId() == null
                || (event.type() == Event.Type.UPDATE_SERVER
                        && !Admission.changesCrew(event)
                        && firstRegion.settings().isFleet())) {
            return;
        }
        unconfirmedPins.remove(event.dedupeId());
        recentIds.add(event.dedupeId(), host.limits().dedupeWindow());
    }

    @Override
    public boolean isOpen() {
        return admission != null && firstRegion.isOpen();
    }

    @Override
    public void save(PageStore store) {
        if (admission == null) {
            return;
        }
        PageWriter header = new PageWriter(128);
        header.number(steps);
        SettingsFormat.write(admission.openedWith(), header);
        firstRegion.write(store, header);
        requireNonNull(router).save(store, header);
        header.flag(admission.hasHadRequest());
        deadlines.save(store, header);
        clock.save(header);
        recentIds.save(store, header);
        unconfirmedPins.save(store, header);
        slots.save(store, header);
        header.finishHeader(store, isOpen());
    }

    private void read(PageStore store, PageReader header) {
        steps = header.number();
        LineSettings settings = SettingsFormat.read(header);
        firstRegion.read(store, header);
        Admission checks = start(settings);
        requireNonNull(router).load(store, header);
        if (header.version() == 1) {
            // It did not record this, but a line with no request has taken one step for each server and perhaps an
            // open.
            Members members = router.members();
            checks.setHasHadRequest(
                    members.requests().size() > 0 || steps > members.servers().size() + 1L);
            return;
        }
        checks.setHasHadRequest(header.flag());
        deadlines.load(store, header);
        clock.load(header);
        recentIds.load(store, header);
        if (header.version() >= 3) {
            unconfirmedPins.load(store, header);
        }
        if (header.version() >= 5) {
            slots.load(store, header);
        }
    }

    @Override
    public long heapBytes() {
        return firstRegion.heapBytes()
                + (router == null ? 0 : router.heapBytes())
                + deadlines.heapBytes()
                + slots.heapBytes()
                + unconfirmedPins.heapBytes()
                + recentIds.heapBytes();
    }

    @Override
    public int waiting() {
        return firstRegion.waiting();
    }

    @Override
    public double lastCost() {
        return firstRegion.lastCost();
    }

    @Override
    public double lastOptimum() {
        return firstRegion.lastOptimum();
    }
}
