package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Settings;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.road.Way;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One line's closed loop. It plays the fleet, and jumps from one task to the next, so idle time costs nothing. */
public final class Simulation implements DispatchRule.Orders {
    /** A shift counts for no longer than this before the first call and after the last event. */
    private static final long MARGIN_MILLIS = 86_400_000;

    private final Travel travel;
    private final DispatchRule dispatcher;
    private final Resolution resolution;
    private final long turnout;
    private final LineResult result;
    private final Agenda agenda = new Agenda();
    private final Map<String, SimulatedCrew> crews = new LinkedHashMap<>();
    private final Map<String, Response> present = new HashMap<>();

    /** The crews whose call or post the current event has changed. */
    private final Set<SimulatedCrew> redirected = new LinkedHashSet<>();

    /** For each shift, when its crew goes off duty: later than its end, if another shift follows at once. */
    private final Map<Shift, Long> dutyEnds = new HashMap<>();

    private Road road;
    private int waiting;
    private long tickAt = Long.MAX_VALUE;
    private boolean callsToCome = true;

    private Simulation(Travel travel, DispatchRule dispatcher, LineResult result) {
        this.travel = travel;
        this.dispatcher = dispatcher;
        this.result = result;
        LineSettings world = travel.settings();
        resolution = new Resolution(world.get(Setting.RESOLUTION));
        turnout = world.millis(Setting.TURNOUT);
        road = Road.of(world);
    }

    /**
     * Runs until every call has left, or nothing more can happen.
     *
     * @param result is filled in and returned
     */
    public static LineResult run(LineLog log, Travel travel, DispatchRule dispatcher, LineResult result) {
        result.ringLength = requireNonNullElse(travel.world().ringLength(), 0.0);
        if (!log.calls().isEmpty()) {
            new Simulation(travel.on(log.line()), dispatcher, result).play(log);
        }
        return result;
    }

    /** The same round the matcher. */
    public static LineResult run(LineLog log, Travel travel, Settings settings) {
        return run(
                log,
                travel,
                DispatchRule.of(travel.on(log.line()).forMatcher(settings)),
                new LineResult(log.line(), false));
    }

    private void play(LineLog log) {
        long first = log.calls().get(0).time();
        long start = planShifts(log.shifts(), first);
        if (travel.speeds() != null) {
            agenda.at(start, this::changeSpeed);
        }
        for (Call call : log.calls()) {
            agenda.doUntil(call.time());
            receive(call);
        }
        callsToCome = false;
        while (!present.isEmpty() && !agenda.isEmpty()) {
            agenda.doNext();
        }
        long now = agenda.now();
        for (SimulatedCrew crew : crews.values()) {
            boolean hasEnd = crew.onDuty && crew.shift.until() != Long.MAX_VALUE;
            crew.begin(now, crew.isPresent() ? Leg.Activity.IDLE : null);
            crew.begin(hasEnd ? Math.max(now, Math.min(now + MARGIN_MILLIS, crew.shift.until())) : now, null);
        }
    }

    /** Returns when the first of them starts, or the first call comes. */
    private long planShifts(List<Shift> shifts, long firstCall) {
        Map<String, Shift> following = new HashMap<>();
        for (Shift shift : shifts.stream()
                .sorted(Comparator.comparingLong(Shift::from).reversed())
                .toList()) {
            Shift next = following.put(shift.crew(), shift);
            dutyEnds.put(
                    shift,
                    next != null && next.from() == shift.until()
                            ? requireNonNullElse(dutyEnds.get(next), next.until())
                            : shift.until());
        }
        long earliest = firstCall;
        for (Shift shift : shifts) {
            if (shift.until() > Math.max(firstCall, shift.from())) {
                long start =
                        shift.from() == Long.MIN_VALUE ? firstCall : Math.max(firstCall - MARGIN_MILLIS, shift.from());
                earliest = Math.min(earliest, start);
                agenda.at(start, () -> startShift(shift));
            }
        }
        return earliest;
    }

    private void changeSpeed() {
        Speeds speeds = requireNonNull(travel.speeds());
        long now = agenda.now();
        road = travel.roadAt(now);
        for (SimulatedCrew crew : crews.values()) {
            if (crew.isPresent() && crew.isUnderWay()) {
                crew.changeRoad(now, road);
                planDrive(crew);
            }
        }
        if (dispatcher.isFleet()) {
            send(Event.configure(Settings.defaults().withSpeed(speeds.at(now))));
        }
        if (callsToCome || !agenda.isEmpty()) {
            agenda.at(speeds.nextChangeAfter(now), this::changeSpeed);
        }
    }

    private void receive(Call call) {
        Response response = new Response(call);
        present.put(call.id(), response);
        waiting++;
        Long giveUpAt = call.giveUpAt();
        if (giveUpAt != null && !dispatcher.isFleet()) {
            agenda.at(giveUpAt, () -> {
                if (present.containsKey(call.id())) {
                    send(Event.tick(agenda.now()));
                }
            });
        }
        send(Event.request(call.id(), call.position())
                .withQueuePriority(call.priority() == 0 ? null : call.priority())
                .withGiveUpAt(giveUpAt == null ? null : Math.max(giveUpAt, call.time()))
                .withDirection(call.direction())
                .withNeeds(call.needs().isEmpty() ? null : call.needs())
                .withDestination(call.tow() == null ? null : call.tow().destination()));
        result.add(response, waiting);
    }

    private void startShift(Shift shift) {
        boolean isNew = !crews.containsKey(shift.crew());
        SimulatedCrew crew =
                crews.computeIfAbsent(shift.crew(), id -> new SimulatedCrew(shift, resolution, result::add));
        if (crew.isPresent() && !crew.onDuty) {
            crew.nextShift = shift;
            return;
        }
        Shift before = crew.shift;
        Place base = place(shift.position(), shift.direction());
        long until = requireNonNull(dutyEnds.get(shift));
        crew.shift = shift;
        if (until == shift.until() && until != Long.MAX_VALUE) {
            agenda.at(until, () -> endShift(crew));
        }
        if (crew.onDuty) {
            if (dispatcher.heedsDirection() && !shift.skills().equals(before.skills())) {
                send(Event.updateServer(crew.id, null, null).withSkills(shift.skills()));
            }
        } else {
            crew.onDuty = true;
            crew.post = null;
            crew.appear(agenda.now(), base, road, isNew);
            crew.reported = crew.placeAt(agenda.now());
            send(Event.server(crew.id, resolution.toUnits(crew.reported.position()), 1)
                    .withDirection(Place.directionOf(crew.reported.direction()))
                    .withSkills(shift.skills().isEmpty() ? null : shift.skills())
                    .withRetireAt(dispatcher.isFleet() && until != Long.MAX_VALUE ? until : null));
        }
        // A crew whose new shift is elsewhere drives there, unless it is needed.
        if (shift.position() != before.position()
                && crew.call == null
                && crew.placeAt(agenda.now()).position() != base.position()) {
            crew.post = base;
            steer(crew);
        }
    }

    /** A crew finishes the call that it has, and takes no other. A fleet's planner sees to that by itself. */
    private void endShift(SimulatedCrew crew) {
        crew.onDuty = false;
        Response call = crew.call;
        if (dispatcher.isFleet()) {
            send(Event.tick(agenda.now()));
        } else if (call != null) {
            if (!call.isReached()) {
                send(Event.pin(call.call().id()));
            }
            send(Event.updateServer(crew.id, null, 0));
        }
        if (crew.call == null && crew.isPresent()) {
            leave(crew);
            retire(crew);
        }
    }

    private void retire(SimulatedCrew crew) {
        if (!dispatcher.isFleet()) {
            send(Event.retire(crew.id));
        }
    }

    /** The next shift begins as a task of its own, since the dispatcher's orders may still be being followed. */
    private void leave(SimulatedCrew crew) {
        crew.begin(agenda.now(), null);
        Shift next = crew.nextShift;
        crew.nextShift = null;
        if (next != null && next.until() > agenda.now()) {
            agenda.at(agenda.now(), () -> startShift(next));
        }
    }

    private void send(Event event) {
        dispatcher.apply(event.withTime(agenda.now()), this);
        if (!redirected.isEmpty()) {
            redirected.forEach(this::steer);
            redirected.clear();
        }
        if (dispatcher.isFleet()) {
            planTick(dispatcher.nextTick().orElse(Long.MAX_VALUE));
        }
    }

    private void planTick(long wanted) {
        if (wanted < tickAt) {
            tickAt = wanted;
            agenda.at(wanted, () -> tick(wanted));
        }
    }

    private void tick(long plannedFor) {
        if (plannedFor != tickAt) {
            return;
        }
        tickAt = Long.MAX_VALUE;
        long wanted = dispatcher.nextTick().orElse(Long.MAX_VALUE);
        if (wanted <= agenda.now()) {
            send(Event.tick(agenda.now()));
        } else {
            planTick(wanted);
        }
    }

    @Override
    public void assign(String id, @Nullable String crew) {
        Response call = requireNonNull(present.get(id));
        call.moves += call.crew != null ? 1 : 0;
        takeOffCrew(call);
        call.crew = crew == null ? null : requireNonNull(crews.get(crew));
        if (call.crew != null) {
            waiting--;
            call.crew.call = call;
            call.crew.post = null;
            redirected.add(call.crew);
        }
    }

    @Override
    public void left(String id) {
        Response call = requireNonNull(present.remove(id));
        call.gaveUpAt = call.isReached() ? null : agenda.now();
        takeOffCrew(call);
        waiting--;
    }

    @Override
    public void standBy(String id, @Nullable Double position, @Nullable Direction direction) {
        SimulatedCrew crew = requireNonNull(crews.get(id));
        crew.post = position == null ? null : place(position, direction);
        result.standbyOrders += position == null ? 0 : 1;
        redirected.add(crew);
    }

    private void takeOffCrew(Response call) {
        SimulatedCrew crew = call.crew;
        if (crew != null) {
            waiting++;
            // In a swap, its next call may have come first.
            crew.call = call.equals(crew.call) ? null : crew.call;
            redirected.add(crew);
        }
    }

    private void steer(SimulatedCrew crew) {
        long now = agenda.now();
        Response call = crew.call;
        if (!crew.isPresent()) {
            return;
        }
        if (call == null && (!crew.onDuty || isRetiredByPlanner(crew))) {
            leave(crew);
            return;
        }
        crew.nextReport = crew.isUnderWay() ? crew.nextReport : now + travel.reportEvery();
        Place post = crew.post == null && travel.after() == Travel.After.RETURN && !dispatcher.isFleet()
                ? place(crew.shift.position(), crew.shift.direction())
                : crew.post;
        if (call != null) {
            crew.driveToCall(now, place(call.call().position(), call.call().direction()), turnout, road);
            crew.takeDriven();
        } else if (post != null) {
            crew.drive(now, Leg.Activity.STANDBY, post, now, road);
        }
        if ((call != null || post != null) && crew.isUnderWay()) {
            planDrive(crew);
        } else {
            crew.begin(now, Leg.Activity.IDLE);
            agenda.at(now, crew, this::report);
        }
    }

    private void planDrive(SimulatedCrew crew) {
        agenda.at(Math.min(crew.arrival(), crew.nextReport), crew, this::driveOn);
    }

    private void driveOn(SimulatedCrew crew) {
        long now = agenda.now();
        if (now < crew.arrival()) {
            crew.nextReport = now + travel.reportEvery();
            planDrive(crew);
            report(crew);
        } else if (crew.is(Leg.Activity.WORKING)) {
            report(crew);
            finish(crew);
        } else if (crew.call == null) {
            crew.begin(now, Leg.Activity.IDLE);
            crew.post = null;
            report(crew);
        } else {
            arrive(crew, crew.call);
        }
    }

    private void arrive(SimulatedCrew crew, Response response) {
        Call call = response.call();
        long now = agenda.now();
        response.reachedAt = now;
        crew.begin(now, Leg.Activity.WORKING);
        response.driven = crew.takeDriven();
        Call.Tow tow = call.tow();
        Way way = tow == null ? null : road.way(crew.placeAt(now), place(tow.destination(), null));
        if (tow == null || way == null) {
            agenda.at(now + call.work(), crew, this::finish);
        } else {
            crew.drive(
                    now,
                    Leg.Activity.WORKING,
                    place(tow.destination(), null),
                    now + Math.max(0, call.work() - (tow.inWork() ? Trip.whole(way.millis()) : 0)),
                    road);
            crew.nextReport = crew.arrival() - Trip.whole(way.millis()) + travel.reportEvery();
            planDrive(crew);
        }
        // Pinned first, or the report could make the dispatcher send another crew.
        send(Event.pinTo(call.id(), crew.id));
        report(crew);
    }

    private void finish(SimulatedCrew crew) {
        crew.begin(agenda.now(), Leg.Activity.IDLE);
        send(Event.release(requireNonNull(crew.call).call().id()));
        if (!crew.isPresent()) {
            retire(crew);
        }
    }

    private void report(SimulatedCrew crew) {
        Place place = crew.placeAt(agenda.now());
        Place told = dispatcher.heedsDirection() ? place : new Place(place.position(), Place.EITHER);
        if (!told.equals(crew.reported) && !isRetiredByPlanner(crew)) {
            crew.reported = told;
            send(Event.updateServer(crew.id, resolution.toUnits(told.position()), null)
                    .withDirection(Place.directionOf(told.direction())));
        }
    }

    /** A fleet's planner has retired a crew that is free at the end of its shift. */
    private boolean isRetiredByPlanner(SimulatedCrew crew) {
        return dispatcher.isFleet() && crew.call == null && requireNonNull(dutyEnds.get(crew.shift)) <= agenda.now();
    }

    private Place place(double position, @Nullable Direction direction) {
        return road.place(resolution.toTicks("position", position), Place.signOf(direction));
    }
}
