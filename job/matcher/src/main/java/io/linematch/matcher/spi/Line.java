package io.linematch.matcher.spi;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.command.Details;
import io.linematch.matcher.internal.fleet.FleetPlanner;
import io.linematch.matcher.internal.rules.Admission;
import io.linematch.matcher.internal.rules.Clock;
import io.linematch.matcher.internal.rules.Deadlines;
import io.linematch.matcher.internal.rules.Members;
import io.linematch.matcher.internal.rules.RecentIds;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.util.List;
import java.util.function.Consumer;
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

    private final Region firstRegion;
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
     * Applies an event. Returns false if it is a retry, which takes no step.
     *
     * @throws RejectedEventException if it cannot be used; requests that were due by its time are released all the same
     */
    public boolean apply(Event event, Host host) {
        if (isFleet(host.defaults()) || event.settings().policy() == Policy.SOONEST) {
            Clock.checkRange("time", event.time());
        }
        if (admission != null && admission.isOldReport(event)) {
            host.found(Output.Finding.OLD_REPORT, event.id());
            return Admission.changesCrew(event) && apply(withoutPlace(event), host);
        }
        if (recentIds.contains(event.dedupeId(), host.limits().dedupeWindow())) {
            return pinAgain(event, host);
        }
        if (admission == null) {
            open(event, host);
            return true;
        }
        boolean believed = clock.follow(event, firstRegion.settings().millis(Setting.MAX_SKEW), admission::witnessOf);
        if (believed) {
            releaseDue(event.time(), host);
        } else {
            host.found(Output.Finding.SKEWED_TIME, event.id());
        }
        if (admission.beginsNextShift(event)) {
            route(new Command.Tick(steps + 1, clock.now()), null, host);
        }
        Command command = admission.admit(
                believed ? event : event.withTime(clock.now()), steps + 1, host.defaults(), host.limits());
        if (command == null) {
            remember(event, host);
            return false;
        }
        route(command, event, host);
        return true;
    }

    private static Event withoutPlace(Event update) {
        return Event.updateServer(update.id(), null, update.hasCapacity() ? update.capacity() : null)
                .withSkills(update.skills())
                .withRetireAt(update.retireAt())
                .withTime(update.time())
                .withDedupeId(update.dedupeId());
    }

    /** Returns whether the line is a fleet's, or would be if an event other than {@code open} opened it. */
    public boolean isFleet(Settings defaults) {
        return admission == null
                ? defaults.policy() == Policy.SOONEST
                : firstRegion.settings().isFleet();
    }

    /** Returns when something will change though no event comes, or {@code Long.MAX_VALUE}. */
    public long nextTick() {
        FleetPlanner fleet = firstRegion.dispatcher().fleet();
        return Math.min(deadlines.first(), fleet == null ? Long.MAX_VALUE : fleet.nextTick());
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
    private void releaseDue(@Nullable Long time, Host host) {
        List<Deadlines.Due> due = time == null ? List.of() : withOverdue(deadlines.takeUpTo(time));
        if (due.isEmpty()) {
            return;
        }
        List<Deadlines.Due> leaving = due.stream()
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
        FleetPlanner fleet = firstRegion.dispatcher().fleet();
        List<String> overdue = fleet == null ? List.of() : fleet.overdue();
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
                        event.pinTo(),
                        new Command.Pin.Delivery(requireNonNull(event.dedupeId()), window, true),
                        Details.NONE),
                true);
        return true;
    }

    private void open(Event first, Host host) {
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
        clock.follow(first, 0, Clock::subjectOf);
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
        admission = new Admission(settings, router.members(), firstRegion.dispatcher(), clock, deadlines, recentIds);
        return admission;
    }

    /** The answer of a region above 0 cannot come back, so whatever it rejects has still taken a step. */
    private void route(Command command, @Nullable Event cause, Host host) {
        Router regions = requireNonNull(router);
        int region = regions.enter(command, cause, host);
        count(command, cause, host);
        regions.forward(region, command, cause, host);
    }

    private void count(Command command, @Nullable Event cause, Host host) {
        steps = command.step();
        if (command.type() == Event.Type.CLOSE) {
            deadlines.clear();
            recentIds.clear();
            unconfirmedPins.clear();
        } else if (cause != null) {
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
                || (Admission.isReport(event)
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
    }

    @Override
    public long heapBytes() {
        return firstRegion.heapBytes()
                + (router == null ? 0 : router.heapBytes())
                + deadlines.heapBytes()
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
