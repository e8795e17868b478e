package io.linematch.matcher.internal.rules;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.command.Details;
import io.linematch.matcher.command.Names;
import io.linematch.matcher.internal.fleet.FleetPlanner;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.store.PointTable;
import io.linematch.matcher.settings.HandOvers;
import io.linematch.matcher.settings.LineKind;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import io.linematch.matcher.settings.SlotTimes;
import io.linematch.matcher.text.Messages;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides whether an open line can use an event, and turns it into a command. Deciding changes nothing. */
public final class Admission {
    private final LineSettings openedWith;
    private final Members members;
    private final Servers servers;
    private final Requests requests;
    private final Dispatcher firstRegion;
    private final Clock clock;
    private final Deadlines deadlines;
    private final RecentIds recentIds;
    private final Resolution resolution;
    private final FleetAdmission fleets;
    private final Slots slots;
    private final ChangeGuard guard;
    private boolean hasHadRequest;

    public Admission(
            LineSettings openedWith,
            Members members,
            Dispatcher firstRegion,
            Clock clock,
            Deadlines deadlines,
            Slots slots,
            RecentIds recentIds) {
        this.slots = slots;
        guard = new ChangeGuard(members, openedWith, deadlines);
        this.clock = clock;
        this.openedWith = openedWith;
        this.members = members;
        this.firstRegion = firstRegion;
        this.deadlines = deadlines;
        this.recentIds = recentIds;
        servers = members.servers();
        requests = members.requests();
        resolution = firstRegion.planner().resolution();
        fleets = new FleetAdmission(members, resolution, clock);
    }

    /**
     * Returns the event as a command, or null if it only repeats what is there.
     *
     * @throws RejectedEventException if it cannot be used
     */
    public @Nullable Command admit(Event event, long step, Settings defaults, Limits limits) {
        Command command = toCommand(event, step, defaults, limits);
        if (command != null) {
            guard.check(event, command, settings(), policy());
        }
        return command;
    }

    private LineSettings settings() {
        return firstRegion.planner().settings();
    }

    /** The regions of a cut line hand over one by one, so the line knows only what they were all last told. */
    private Policy policy() {
        return openedWith.regions() == 1
                ? firstRegion.planner().policy()
                : settings().policy();
    }

    /** Returns the command that retires a server at a time. */
    public Command.Retire retire(String id, long time, long step) {
        long position = servers.position(server("id", id));
        boolean served =
                settings().kind().slots() && clock.isSet() && new SlotTimes(settings()).start(position) <= time;
        return new Command.Retire(step, clock.now(), id, served);
    }

    private @Nullable Command toCommand(Event event, long step, Settings defaults, Limits limits) {
        return switch (event.type()) {
            case OPEN -> reopen(LineSettings.of(event.settings(), defaults));
            case CONFIGURE ->
                configure(
                        Setting.thatCount(event.settings(), settings().kind().with(event.settings())), step, defaults);
            case SERVER -> addServer(event, step, limits);
            case UPDATE_SERVER -> updateServer(event, step);
            case RETIRE -> retire(event.id(), clock.now(), step);
            case REQUEST -> addRequest(event, step, limits);
            case UPDATE_REQUEST -> updateRequest(event, step);
            case RELEASE ->
                new Command.Release(step, clock.now(), requests.id(request(event.id())), Command.Release.Cause.EVENT);
            case PIN -> pin(event, "pinTo", event.pinTo(), step);
            case ASSIGN -> assign(event, step);
            case UNPIN -> new Command.Unpin(step, clock.now(), requests.id(request(event.id())));
            case DECLINE -> decline(event, step);
            case TICK -> tick(event, step);
            case CLOSE -> new Command.Close(step, clock.now(), null);
        };
    }

    /** Returns whether an event has a fleet's crew at a position that is older than its last. */
    public boolean isOldReport(Event event) {
        FleetPlanner fleet = firstRegion.fleet();
        Long time = event.time();
        int server = fleet == null || !isReport(event) ? -1 : servers.find(event.id());
        return fleet != null
                && server >= 0
                && time != null
                && time < fleet.view().reportedAt(server);
    }

    /** Returns whether the position that an event has just reported was not believed. */
    public boolean wasJump(Event event) {
        FleetPlanner fleet = firstRegion.fleet();
        int server = fleet == null || event.type() != Event.Type.UPDATE_SERVER || !event.hasPosition()
                ? -1
                : servers.find(event.id());
        return fleet != null && server >= 0 && fleet.view().isDoubted(server);
    }

    /** Names whoever an event comes from. What is said of a fleet's call that has a crew most likely comes from that crew. */
    public String witnessOf(Event event) {
        String named = event.pinTo() != null ? event.pinTo() : event.by();
        boolean ofCrew =
                firstRegion.fleet() != null && (event.type() == Event.Type.PIN || event.type() == Event.Type.RELEASE);
        int request = ofCrew ? requests.find(event.id()) : -1;
        if (named == null && request >= 0 && requests.server(request) >= 0) {
            named = servers.id(requests.server(request));
        }
        return named == null ? Clock.subjectOf(event) : "server " + named;
    }

    /** Returns whether an event says where a crew is. */
    public static boolean isReport(Event event) {
        return event.type() == Event.Type.UPDATE_SERVER && (event.hasPosition() || event.direction() != null);
    }

    /** Returns whether an update of a crew says anything else. */
    public static boolean changesCrew(Event event) {
        return event.hasCapacity() || event.skills() != null || event.retireAt() != null;
    }

    /** Returns whether an event brings a crew whose last shift has ended, though no step has yet retired it. */
    public boolean beginsNextShift(Event event) {
        FleetPlanner fleet = firstRegion.fleet();
        int server = fleet == null || event.type() != Event.Type.SERVER ? -1 : servers.find(event.id());
        return fleet != null && server >= 0 && fleet.view().leavesBy(server, clock.now());
    }

    private Details details(Event event) {
        FleetPlanner fleet = firstRegion.fleet();
        return fleet == null ? Details.NONE : fleets.details(event, fleet.view());
    }

    private void checkFleetsRepeat(Event event) {
        FleetPlanner fleet = firstRegion.fleet();
        if (fleet != null) {
            fleets.checkIsRepeat(event, details(event), fleet.view());
        }
    }

    private Command decline(Event event, long step) {
        if (firstRegion.fleet() == null) {
            throw RejectionCode.INVALID_FIELD.because(
                    "type decline is for policy soonest; on this line, send the request to another server with pinTo");
        }
        request(event.id());
        return new Command.Decline(step, clock.now(), event.id(), servers.id(server("by", requireNonNull(event.by()))));
    }

    private Command assign(Event event, long step) {
        FleetPlanner fleet = firstRegion.fleet();
        String to = requireNonNull(event.to());
        if (fleet == null) {
            return pin(event, "to", to, step);
        }
        String obstacle = fleet.view().obstacleTo(request(event.id()), server("to", to));
        if (obstacle != null) {
            throw RejectionCode.CONFLICT.because(
                    "to " + Messages.quote(to) + " " + obstacle + ", or name another crew");
        }
        return new Command.Assign(step, clock.now(), event.id(), to);
    }

    /** Notes an event that has taken a step. */
    public void accepted(Event event) {
        hasHadRequest |= event.type() == Event.Type.REQUEST;
    }

    public boolean hasHadRequest() {
        return hasHadRequest;
    }

    public void setHasHadRequest(boolean had) {
        hasHadRequest = had;
    }

    /** Returns the settings that a repeated {@code open} must have, whatever has been configured since. */
    public LineSettings openedWith() {
        return openedWith;
    }

    public int regionOfRequest(String id) {
        return regionOf(requests, requests.find(id));
    }

    public int regionOfServer(String id) {
        return regionOf(servers, servers.find(id));
    }

    public int regionAt(double position) {
        return openedWith.regionOf(resolution.toTicks("position", position));
    }

    public long expectedHeapBytes(int region) {
        return members.expectedHeapBytes(region) + deadlines.heapBytes() + slots.heapBytes() + recentIds.heapBytes();
    }

    private @Nullable Command reopen(LineSettings wanted) {
        if (!wanted.equals(openedWith)) {
            throw RejectionCode.CONFLICT.because(
                    "the line is already open with " + openedWith + ", and this open differs (" + wanted
                            + "); send open first, send configure, or close the line before it");
        }
        return null;
    }

    private Command configure(Settings changes, long step, Settings defaults) {
        Predicate<Setting<?>> fixed = setting -> setting.use() == Setting.Use.FIXED;
        if (Setting.ALL.stream().filter(fixed).anyMatch(setting -> setting.isSetIn(changes))) {
            throw RejectionCode.INVALID_SETTING.because("configure cannot change " + Setting.namesOf(fixed)
                    + "; leave them out, or close the line and open it again");
        }
        requireAny(!changes.equals(Settings.defaults()), "a configure", Setting.namesOf(fixed.negate()));
        Policy present = policy();
        Policy wanted = requireNonNullElse(changes.policy(), present);
        boolean possible = !hasHadRequest || HandOvers.isLive(wanted);
        if (!possible && wanted != present) {
            throw RejectionCode.INVALID_SETTING.because("policy " + wanted.label()
                    + " must start before the line's first request; use "
                    + Messages.either(
                            HandOvers.livePolicies().stream().map(Policy::label).toList())
                    + ", or close the line and open it again");
        }
        if (settings().kind().slots()
                && settings()
                        .kind()
                        .with(Settings.defaults().withPolicy(wanted))
                        .fleet()) {
            throw RejectionCode.INVALID_SETTING.because(
                    "policy soonest takes no slots, and this line's positions are times; use bounded");
        }
        LineSettings settings = settings().configured(wanted, changes, defaults);
        if (settings.isFleet() && firstRegion.fleet() == null) {
            fleets.checkHandOver(openedWith.regions());
        }
        return new Command.Configure(step, clock.now(), settings, possible && changes.policy() != null);
    }

    private @Nullable Command addServer(Event event, long step, Limits limits) {
        Names.check("id", event.id());
        long position = ticks(event);
        checkCapacity(event, 1);
        checkSlot(event);
        int server = servers.find(event.id());
        if (server < 0) {
            checkRoom(servers, position, "servers; retire", limits);
            return new Command.AddServer(step, clock.now(), event.id(), position, event.capacity(), details(event));
        }
        FleetPlanner fleet = firstRegion.fleet();
        if (fleet != null && fleet.view().isOnOvertime(server, clock.now(), event.retireAt())) {
            return new Command.UpdateServer(
                    step, clock.now(), event.id(), position, 1, details(event).ofNextShift());
        }
        if (servers.position(server) == position && servers.statedCapacity(server) == event.capacity()) {
            checkFleetsRepeat(event);
            if (settings().kind().slots() && !Objects.equals(slots.retireAt(event.id()), event.retireAt())) {
                throw RejectionCode.CONFLICT.because("id " + Messages.quote(event.id())
                        + " is already a slot with another retireAt; send update_server, or use another id");
            }
            return null;
        }
        throw RejectionCode.CONFLICT.because("id " + Messages.quote(event.id()) + " is already a server at "
                + describeServer(servers.position(server), servers.statedCapacity(server)) + ", not "
                + describeServer(position, event.capacity())
                + "; send update_server, retire it first, or use another id");
    }

    private void checkSlot(Event event) {
        if (!settings().kind().slots()) {
            return;
        }
        if (Math.abs(event.position()) * 1000 > (double) Clock.LATEST) {
            throw RejectionCode.OUT_OF_RANGE.because("position " + Messages.spell(event.position())
                    + " is beyond the year 9999; send epoch seconds, not milliseconds, or ISO 8601 with a zone");
        }
        if (event.type().isAboutServer()) {
            FleetAdmission.checkDeadline("retireAt", event.retireAt(), event);
        }
    }

    private Command updateServer(Event event, long step) {
        int server = server("id", event.id());
        LineKind kind = settings().kind();
        // Under the received clock, an update that says nothing is word from the crew.
        requireAny(
                kind.fleet()
                        ? kind.received() || isReport(event) || changesCrew(event)
                        : event.hasPosition() || event.hasCapacity() || (kind.slots() && event.retireAt() != null),
                "an update_server",
                "position or capacity");
        checkSlot(event);
        checkCapacity(event, 0);
        return new Command.UpdateServer(
                step,
                clock.now(),
                event.id(),
                newPosition(event, servers, server, "retire it, and send a new server there"),
                event.hasCapacity() ? event.capacity() : servers.statedCapacity(server),
                details(event));
    }

    private @Nullable Command addRequest(Event event, long step, Limits limits) {
        Names.check("id", event.id());
        checkSlot(event);
        if (settings().kind().slots() && !settings().kind().received() && event.time() == null) {
            throw RejectionCode.MISSING_FIELD.because(
                    "time is missing, and without it a booking could get a slot that has passed; send when it was made, or open the line with clock received");
        }
        long position = ticks(event);
        int priority = requireNonNullElse(event.queuePriority(), 0);
        int request = requests.find(event.id());
        if (request >= 0 && !members.mayHaveLeft(event.id())) {
            checkIsRepeat(event, request, position, priority);
            checkFleetsRepeat(event);
            return null;
        }
        if (request >= 0 && regionOf(requests, request) != openedWith.regionOf(position)) {
            throw RejectionCode.CONFLICT.because("id " + Messages.quote(event.id())
                    + " may still be a request in region " + regionOf(requests, request)
                    + ", which the line cannot see into; release it first, or use another id");
        }
        checkRoom(requests, position, "requests; release", limits);
        if (members.waitingIn(openedWith.regionOf(position)) >= limits.waiting()) {
            throw RejectionCode.LIMIT_EXCEEDED.because("the waiting list already has its limit of " + limits.waiting()
                    + " requests; add servers or release requests, then send it again");
        }
        return new Command.AddRequest(
                step,
                clock.now(),
                event.id(),
                position,
                priority,
                requireNonNullElse(event.time(), clock.now()),
                request >= 0,
                details(event));
    }

    private void checkIsRepeat(Event event, int request, long position, int priority) {
        Long releaseAt = deadlines.releaseAt(event.id());
        Long giveUpAt = deadlines.giveUpAt(event.id());
        Long given = event.giveUpAt();
        boolean hasLapsed = giveUpAt == null && given != null && given <= clock.now();
        if (requests.position(request) != position
                || requests.priority(request) != priority
                || !Objects.equals(releaseAt, event.releaseAt())
                || !(hasLapsed || Objects.equals(giveUpAt, given))) {
            throw RejectionCode.CONFLICT.because("id " + Messages.quote(event.id()) + " is already a request at "
                    + describeRequest(requests.position(request), requests.priority(request), releaseAt, giveUpAt)
                    + ", not "
                    + describeRequest(position, priority, event.releaseAt(), given)
                    + "; send update_request, release it first, or use another id");
        }
    }

    private Command updateRequest(Event event, long step) {
        int request = request(event.id());
        requireAny(
                event.hasPosition()
                        || event.queuePriority() != null
                        || event.releaseAt() != null
                        || event.giveUpAt() != null
                        || (firstRegion.fleet() != null
                                && (event.direction() != null
                                        || event.needs() != null
                                        || event.doneAt() != null
                                        || event.destination() != null)),
                "an update_request",
                "position, queuePriority, releaseAt or giveUpAt");
        checkSlot(event);
        return new Command.UpdateRequest(
                step,
                clock.now(),
                event.id(),
                event.hasPosition()
                        ? newPosition(event, requests, request, "release it, and send a new request there")
                        : null,
                event.queuePriority(),
                details(event));
    }

    private Command pin(Event event, String field, @Nullable String target, long step) {
        int region = regionOf(requests, request(event.id()));
        if (target != null && regionOf(servers, server(field, target)) != region) {
            throw RejectionCode.OUT_OF_RANGE.because(
                    field + " " + Messages.quote(target) + " is across a cut from the request, which is in region "
                            + region
                            + "; name a server of that region, or release the request and send a new one in the server's region");
        }
        return new Command.Pin(step, clock.now(), event.id(), target, null, details(event));
    }

    private Command tick(Event event, long step) {
        requireAny(event.time() != null || settings().kind().received(), "a tick", "time");
        return new Command.Tick(step, clock.now());
    }

    private long newPosition(Event event, PointTable table, int row, String remedy) {
        long position = event.hasPosition() ? ticks(event) : table.position(row);
        if (openedWith.regionOf(position) != regionOf(table, row)) {
            throw RejectionCode.OUT_OF_RANGE.because(describe(position) + " is across a cut from "
                    + Messages.quote(event.id()) + ", which is in region " + regionOf(table, row) + "; " + remedy);
        }
        return position;
    }

    private void checkRoom(PointTable table, long position, String nounAndRemedy, Limits limits) {
        if (table.size() >= limits.lineSize()) {
            throw RejectionCode.LIMIT_EXCEEDED.because("the line already has its limit of " + limits.lineSize() + " "
                    + nounAndRemedy + " some, or use several lines");
        }
        if (expectedHeapBytes(openedWith.regionOf(position)) >= limits.heapBytes()) {
            throw RejectionCode.LIMIT_EXCEEDED.because("the line needs all of the " + (limits.heapBytes() >> 20)
                    + " MiB of heap that it may take, so it gets no more " + nounAndRemedy
                    + " some, use several lines, or allow it more heap");
        }
    }

    private static void checkCapacity(Event event, int least) {
        if (event.capacity() < least) {
            throw RejectionCode.OUT_OF_RANGE.because("capacity is " + event.capacity() + "; use a whole number from "
                    + least + " to " + Integer.MAX_VALUE);
        }
    }

    private static void requireAny(boolean present, String event, String fields) {
        if (!present) {
            throw RejectionCode.MISSING_FIELD.because(
                    event + " event needs " + fields + ", and has none; check the spelling");
        }
    }

    private int server(String field, String id) {
        return find(servers, "server", field, id);
    }

    private int request(String id) {
        return find(requests, "request", "id", id);
    }

    static int find(PointTable table, String noun, String field, String id) {
        int row = table.find(id);
        if (row < 0) {
            Names.check(field, id);
            throw RejectionCode.UNKNOWN_ID.because(field + " " + Messages.quote(id) + " is no " + noun
                    + " on this line; it never came, or has already left");
        }
        return row;
    }

    private int regionOf(PointTable table, int row) {
        return row < 0 ? -1 : openedWith.regionOf(table.position(row));
    }

    private long ticks(Event event) {
        return resolution.toTicks("position", event.position());
    }

    private String describeServer(long position, int capacity) {
        return describe(position) + " with capacity " + capacity;
    }

    private String describeRequest(long position, int priority, @Nullable Long releaseAt, @Nullable Long giveUpAt) {
        return describe(position)
                + (priority != 0 ? " with queuePriority " + priority : "")
                + (releaseAt != null ? " with releaseAt " + releaseAt : "")
                + (giveUpAt != null ? " with giveUpAt " + giveUpAt : "");
    }

    private String describe(long position) {
        return "position "
                + (settings().kind().slots()
                        ? Instant.ofEpochMilli(new SlotTimes(settings()).start(position))
                                .toString()
                        : Messages.spell(resolution.toUnits(position)));
    }
}
