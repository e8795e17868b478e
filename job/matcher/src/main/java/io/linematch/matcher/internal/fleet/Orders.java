package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Direction;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Trip;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a step's net changes into orders, and reckons each crew to be following its own from then on. */
final class Orders {
    /** A caller is told again once the time has changed by more than this. */
    private static final long NOTABLE_MILLIS = 120_000;

    /** Once a guess at a crew's work has been put off for this long, it is told ever more seldom. */
    private static final long OVERRUN_MILLIS = 30 * 60_000;

    private record Given(
            Type type,
            long seq,
            long step,
            long time,
            String server,
            @Nullable String request,
            @Nullable Double position,
            @Nullable Direction direction,
            @Nullable Long eta,
            @Nullable String nextServer,
            @Nullable Long nextEta,
            @Nullable String reason)
            implements CrewOrder {}

    /** What a crew that the step has touched was on its way to, and why it no longer is. */
    private static final class Touch {
        @Nullable
        FleetCall before;

        String reason = "";

        @Nullable
        Place standby;

        Touch(@Nullable FleetCall before) {
            this.before = before;
        }
    }

    private final Fleet fleet;
    private final Map<Crew, Touch> touched = new LinkedHashMap<>();
    private final List<CrewOrder> given = new ArrayList<>();
    private long step;

    Orders(Fleet fleet) {
        this.fleet = fleet;
    }

    void beginStep(long number) {
        step = number;
    }

    /** Call it before a crew's call changes. The first reason stands. */
    void touch(Crew crew, String reason) {
        Touch touch = touched.computeIfAbsent(crew, unused -> new Touch(crew.sentToCall ? crew.call : null));
        touch.reason = touch.reason.isEmpty() ? reason : touch.reason;
        fleet.matching.journal().noteServerChange(crew.id);
    }

    Set<Crew> touched() {
        return touched.keySet();
    }

    void standBy(Crew crew, Place place) {
        touch(crew, "");
        requireNonNull(touched.get(crew)).standby = place;
    }

    /** Has a crew that keeps its call told to go there again. */
    void repeat(Crew crew) {
        touch(crew, "");
        requireNonNull(touched.get(crew)).before = null;
    }

    /** Gives each touched crew its order. The runners-up are from the starts of the step's decision. */
    void giveAll(List<Start> starts) {
        CrewsAlong crews = null;
        for (Map.Entry<Crew, Touch> entry : touched.entrySet()) {
            Crew crew = entry.getKey();
            Touch touch = entry.getValue();
            FleetCall call = crew.call;
            if (call != null && !call.pinned) {
                if (!call.equals(touch.before) || !call.place.equals(crew.target)) {
                    crews = crews != null ? crews : new CrewsAlong(starts, fleet.terms.track());
                    go(crew, call, crews);
                }
            } else if (touch.standby != null) {
                standByAt(crew, touch.standby);
            } else if (crew.sentToCall || !crew.isFree()) {
                stop(crew, touch.reason);
            }
        }
        touched.clear();
    }

    private void go(Crew crew, FleetCall call, CrewsAlong crews) {
        steer(crew, call.place, fleet.earliestStart(crew));
        if (!crew.sentToCall) {
            crew.progress.setOff(crew.trip.from().position(), crew.trip.setsOff());
        }
        crew.sentToCall = true;
        crew.lastStandbyDirection = 0;
        fleet.matching.servers().setLastAssigned(crew.row, step);
        Start next = crews.soonest(
                call.place.position(),
                other -> other.crew.equals(crew)
                                || other.crew.isAtWork()
                                || other.crew.progress.isStalled()
                                || !other.crew.takesCalls()
                        ? Double.POSITIVE_INFINITY
                        : other.millisTo(call, fleet.road()));
        tell(call, crew, crew.trip.arrival());
        given.add(new Given(
                CrewOrder.Type.GO,
                nextSeq(),
                step,
                fleet.now(),
                crew.id,
                call.id,
                units(call.place),
                Place.directionOf(call.direction),
                call.toldEta,
                next == null ? null : next.crew.id,
                next == null ? null : fleet.now() + Trip.whole(next.millisTo(call, fleet.road())),
                null));
    }

    private void standByAt(Crew crew, Place place) {
        steer(crew, place, fleet.now());
        crew.sentToCall = false;
        crew.lastStandbyDirection =
                Long.signum(fleet.terms.track().offset(crew.trip.from().position(), place.position()));
        given.add(new Given(
                CrewOrder.Type.STAND_BY,
                nextSeq(),
                step,
                fleet.now(),
                crew.id,
                null,
                units(place),
                Place.directionOf(place.direction()),
                crew.trip.arrival(),
                null,
                null,
                null));
    }

    /** Stops a crew where it is. It is told so only if it was on its way. */
    void stop(Crew crew, String reason) {
        if (crew.target == null) {
            return;
        }
        if (crew.sentToCall || crew.trip.arrival() > fleet.now()) {
            given.add(new Given(
                    CrewOrder.Type.STOP,
                    nextSeq(),
                    step,
                    fleet.now(),
                    crew.id,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    reason));
        }
        crew.trip = crew.trip.stoppedAt(fleet.now());
        crew.target = null;
        crew.sentToCall = false;
    }

    private void steer(Crew crew, Place target, long earliest) {
        crew.trip = crew.trip.stoppedAt(fleet.now()).to(target, earliest, fleet.road());
        crew.target = target;
        crew.orderedAt = fleet.now();
        crew.drift = 0;
    }

    /** Tells the callers whose crew or time is not what they were last told. Call it once the crews have their orders. */
    void expectAll() {
        long now = fleet.now();
        for (FleetCall call : fleet.unreached()) {
            Start start = call.planned;
            if (start == null) {
                if (call.expected) {
                    fleet.matching.journal().noteSilentChange(call.row);
                }
                call.expected = false;
                continue;
            }
            long eta =
                    call.crew != null ? call.crew.trip.arrival() : now + Trip.whole(start.millisTo(call, fleet.road()));
            if (!call.expected
                    || !start.crew.id.equals(call.toldCrew)
                    || Math.abs(eta - requireNonNull(call.toldEta)) > notable(call, start)) {
                tell(call, start.crew, eta);
                given.add(new Given(
                        CrewOrder.Type.EXPECT,
                        nextSeq(),
                        step,
                        now,
                        start.crew.id,
                        call.id,
                        null,
                        null,
                        eta,
                        null,
                        null,
                        null));
            }
        }
    }

    private long notable(FleetCall call, Start start) {
        if (!start.guessed) {
            return NOTABLE_MILLIS;
        }
        long began = requireNonNull(requireNonNull(start.crew.call).pinnedAt);
        long putOff = fleet.now() - Math.max(began, fleet.matching.requests().arrivalTime(call.row));
        return putOff > OVERRUN_MILLIS ? putOff / 2 : NOTABLE_MILLIS;
    }

    private void tell(FleetCall call, Crew crew, long eta) {
        call.expected = true;
        call.toldCrew = crew.id;
        call.toldEta = eta;
        call.firstEta = requireNonNullElse(call.firstEta, eta);
        fleet.matching.journal().noteSilentChange(call.row);
    }

    void sendTo(Output output) {
        if (!given.isEmpty()) {
            given.forEach(output::order);
            given.clear();
        }
    }

    private long nextSeq() {
        fleet.matching.setOrders(fleet.matching.orders() + 1);
        return fleet.matching.orders();
    }

    private double units(Place place) {
        return fleet.terms.resolution().toUnits(place.position());
    }
}
