package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.RoadType;
import io.linematch.matcher.Standby;
import io.linematch.matcher.internal.standby.Cover;
import io.linematch.matcher.internal.standby.Demand;
import io.linematch.matcher.internal.standby.Relocation;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Way;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides when a fleet's free crews are told where to wait, and tells them. */
final class Posting {
    /** The demand is gone by once it has this many calls, and this many for each crew. */
    private static final int FEWEST_CALLS = 30;

    private static final int FEWEST_CALLS_FOR_A_CREW = 3;

    /** For this long after a standby drive, a crew is not sent back. */
    private static final long NO_RETURN_MILLIS = 30 * 60_000;

    private final Fleet fleet;
    private final Orders orders;
    private final Demand demand = new Demand();
    private @Nullable Relocation relocation;

    /** Within a step: the positions near which to look, beside those of the crews that it has changed. */
    private final LongArrayList lookNear = new LongArrayList();

    private boolean lookEverywhere;

    Posting(Fleet fleet, Orders orders) {
        this.fleet = fleet;
        this.orders = orders;
    }

    private Standby rule() {
        return fleet.terms.settings().get(Setting.STANDBY);
    }

    private boolean knowsDemand() {
        return rule() == Standby.DEMAND
                && demand.size() >= Math.max(FEWEST_CALLS, FEWEST_CALLS_FOR_A_CREW * fleet.crewCount());
    }

    /** Only a line that uses its demand stores it. */
    void learn(FleetCall call) {
        if (rule() != Standby.DEMAND) {
            return;
        }
        boolean knew = knowsDemand();
        boolean newHour = demand.isNewHour(fleet.now());
        demand.add(call.place, call.needs, fleet.now(), fleet.crewCount());
        lookEverywhere = !knew;
        // The demand changes with the hour, also where no call has just come.
        if (newHour) {
            lookNear.add(demand.somewhere());
        }
    }

    /** Follows the fleet's settings, which have just replaced these. */
    void configure(LineSettings before) {
        LineSettings settings = fleet.terms.settings();
        relocation = null;
        if (rule() != Standby.DEMAND || !before.get(Setting.RING_LENGTH).equals(settings.get(Setting.RING_LENGTH))) {
            demand.clear();
        }
        if (Stream.of(Setting.STANDBY, Setting.STANDBY_AT, Setting.ROAD, Setting.TURNS, Setting.RING_LENGTH)
                .anyMatch(each -> !before.get(each).equals(settings.get(each)))) {
            for (Crew crew : fleet.crews()) {
                if (crew.isFree()) {
                    orders.touch(crew, "");
                    if (rule() == Standby.OFF || knowsDemand()) {
                        orders.stop(crew, "configure");
                    }
                }
            }
        }
    }

    /** Sends those of some crews home that are free, if that is the rule for now. */
    void sendHome(List<Crew> changed) {
        if (rule() == Standby.OFF || knowsDemand()) {
            return;
        }
        for (Crew crew : changed) {
            Place home = fleet.road().place(crew.home.position(), crew.home.direction());
            double drive = crew.isFree() && (crew.sentToCall || !home.equals(crew.target))
                    ? fleet.road().millis(crew.placeAt(fleet.now()), home)
                    : 0;
            if (drive > 0 && drive < Double.POSITIVE_INFINITY) {
                orders.standBy(crew, home);
            }
        }
    }

    /** Looks for better places near some crews that have been taken or freed. Call it once they have their orders. */
    void followDemand(List<Crew> changed) {
        if (knowsDemand() && (!changed.isEmpty() || !lookNear.isEmpty() || lookEverywhere)) {
            for (Crew crew : lookEverywhere ? fleet.crews() : changed) {
                // A crew that begins its work was taken when it was sent.
                if (!crew.isAtWork()) {
                    lookNear.add(crew.placeAt(fleet.now()).position());
                }
            }
            if (!lookNear.isEmpty()) {
                relocate();
            }
        }
        lookNear.clear();
        lookEverywhere = false;
    }

    private void relocate() {
        List<Start> starts =
                fleet.reckon().stream().filter(start -> start.crew.takesCalls()).toList();
        List<Cover> covers = new ArrayList<>(starts.size());

        long usualWork = fleet.workTimes.leftAfter(0);
        for (Start start : starts) {
            covers.add(coverOf(start, usualWork));
        }
        // Where no move paid, none will until another has been made.
        LongSet settled = new LongOpenHashSet();
        for (int i = 0; i < lookNear.size(); i++) {
            if (settled.add(lookNear.getLong(i))) {
                for (Relocation.Move move : relocation().near(lookNear.getLong(i), covers, fleet.now())) {
                    orders.standBy(starts.get(move.crew()).crew, move.place());
                    settled.clear();
                }
            }
        }
        orders.giveAll(List.of());
    }

    /** Every call has the turnout, so it is left out. */
    private Cover coverOf(Start start, long usualWork) {
        Crew crew = start.crew;
        long now = fleet.now();
        if (crew.isAtWork()) {
            return new Cover(start.place, (double) (start.readyIn - fleet.terms.turnout()), crew.skillBits, null, 0);
        }
        Way way = crew.trip.way();
        Place end = way == null ? start.place : way.end();
        if (crew.call != null) {
            return new Cover(
                    fleet.placeAfter(crew.call, end),
                    (double) (Math.max(0, crew.trip.arrival() - now) + usualWork),
                    crew.skillBits,
                    null,
                    0);
        }
        boolean recent = now - crew.orderedAt < NO_RETURN_MILLIS || crew.trip.isDrivingAt(now);
        return new Cover(end, 0, crew.skillBits, start.place, recent ? -crew.lastStandbyDirection : 0);
    }

    private Relocation relocation() {
        if (relocation == null) {
            LineSettings settings = fleet.terms.settings();
            boolean atTurns = !settings.uses(Setting.STANDBY_AT) && settings.get(Setting.ROAD) == RoadType.DIVIDED;
            relocation = new Relocation(
                    fleet.road(),
                    demand,
                    fleet.skills::bitsOf,
                    Road.positions(settings, atTurns ? Setting.TURNS : Setting.STANDBY_AT, fleet.terms.track()),
                    settings.get(Setting.STANDBY_PRICE));
        }
        return relocation;
    }

    void save(PageStore store, PageWriter header) {
        demand.save(store, header);
    }

    void load(PageStore store, PageReader header) {
        demand.load(store, header);
    }

    void clear() {
        demand.clear();
    }

    long heapBytes() {
        return demand.heapBytes();
    }
}
