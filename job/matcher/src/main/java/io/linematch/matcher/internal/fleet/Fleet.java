package io.linematch.matcher.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.internal.store.RecordPages;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Trip;
import io.linematch.matcher.road.Way;
import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A region's crews and calls, beside their rows in its tables. */
final class Fleet {
    /** In one place, the crew that has gone longest without a call comes last, which wins a tie. */
    private static final Comparator<Start> CREWS_ALONG = (a, b) -> a.place.position() != b.place.position()
            ? Long.compare(a.place.position(), b.place.position())
            : a.lastSent != b.lastSent ? Long.compare(b.lastSent, a.lastSent) : Integer.compare(b.crew.row, a.crew.row);

    /** The highest priority first. In one place, the earliest call comes last. */
    private static final Comparator<FleetCall> CALLS_ALONG = (a, b) -> a.priority != b.priority
            ? Integer.compare(b.priority, a.priority)
            : a.place.position() != b.place.position()
                    ? Long.compare(a.place.position(), b.place.position())
                    : Long.compare(b.rank, a.rank);

    final Matching matching;
    final Skills skills = new Skills();
    final WorkTimes workTimes = new WorkTimes();
    Terms terms;

    private final ObjectArrayList<@Nullable Crew> crewRows = new ObjectArrayList<>();
    private final ObjectArrayList<@Nullable FleetCall> callRows = new ObjectArrayList<>();

    // Sorted again whenever they are asked for, which is quick as little changes in between.
    private final List<Start> starts = new ArrayList<>();
    private final List<FleetCall> unreached = new ArrayList<>();

    /** How many of those have been released. They are dropped together, as thousands may go at once. */
    private int released;

    private final RecordPages crewPages = new RecordPages(0);
    private final RecordPages callPages = new RecordPages(1);

    Fleet(Matching matching, Terms terms) {
        this.matching = matching;
        this.terms = terms;
    }

    long now() {
        return matching.clock();
    }

    Road road() {
        return terms.road();
    }

    Crew crew(int row) {
        return requireNonNull(crewRows.get(row));
    }

    FleetCall call(int row) {
        return requireNonNull(callRows.get(row));
    }

    /** Returns the crews in the order of their rows. */
    List<Crew> crews() {
        return crewRows.stream().filter(Objects::nonNull).toList();
    }

    List<FleetCall> calls() {
        return callRows.stream().filter(Objects::nonNull).toList();
    }

    int crewCount() {
        return starts.size();
    }

    boolean hasUnreached() {
        return unreached.size() > released;
    }

    void add(Crew crew) {
        crewRows.size(Math.max(crewRows.size(), crew.row + 1));
        crewRows.set(crew.row, crew);
        starts.add(crew.start);
        crew.skillBits = skills.add(crew.skills);
        crew.paused = matching.servers().capacity(crew.row) == 0;
    }

    void add(FleetCall call) {
        Requests requests = matching.requests();
        callRows.size(Math.max(callRows.size(), call.row + 1));
        callRows.set(call.row, call);
        call.needBits = skills.add(call.needs);
        call.priority = requests.priority(call.row);
        call.rank = requests.rank(call.row);
        call.pinned = requests.isPinned(call.row);
        if (requests.server(call.row) >= 0) {
            call.crew = crew(requests.server(call.row));
            call.crew.call = call;
        }
        if (!call.pinned) {
            unreached.add(call);
        }
    }

    void remove(Crew crew) {
        crewRows.set(crew.row, null);
        starts.remove(crew.start);
        skills.remove(crew.skills);
    }

    void remove(FleetCall call) {
        callRows.set(call.row, null);
        call.released = true;
        released++;
        skills.remove(call.needs);
    }

    /** Takes a call off its crew, if it has one, and unpins it. */
    void unassign(FleetCall call, @Nullable Reason reason) {
        matching.unplace(call.row, reason);
        if (call.crew != null) {
            call.crew.call = null;
        }
        call.crew = null;
        notePinned(call, false);
    }

    /** Gives a waiting call a crew that has none. */
    void assign(FleetCall call, Crew crew) {
        matching.place(call.row, crew.row, null);
        call.crew = crew;
        crew.call = call;
    }

    void setPinned(FleetCall call, boolean pinned) {
        matching.setFixed(call.row, pinned, false);
        notePinned(call, pinned);
    }

    private void notePinned(FleetCall call, boolean pinned) {
        if (pinned && !call.pinned) {
            unreached.remove(call);
        } else if (!pinned && call.pinned) {
            unreached.add(call);
        }
        call.pinned = pinned;
        call.held = false;
    }

    boolean isLeaving(FleetCall call) {
        return matching.requests().isLeaving(call.row);
    }

    /** Returns whether a call stays with the crew that it has, unless something forces it away. */
    boolean isOutOfMoves(FleetCall call) {
        return terms.mostMoves() != Long.MAX_VALUE && matching.requests().moves(call.row) >= terms.mostMoves();
    }

    /** Returns the calls that are not pinned, by priority and then along the road. */
    List<FleetCall> unreached() {
        if (released > 0) {
            unreached.removeIf(call -> call.released);
            released = 0;
        }
        unreached.sort(CALLS_ALONG);
        return unreached;
    }

    /** Works out every crew's start as of now, and returns them along the road. */
    List<Start> reckon() {
        for (Start start : starts) {
            reckon(start);
        }
        starts.sort(CREWS_ALONG);
        return starts;
    }

    private void reckon(Start start) {
        Crew crew = start.crew;
        long now = now();
        start.taken = null;
        start.guessed = false;
        start.lastSent = matching.servers().lastAssigned(crew.row);
        if (crew.call != null && crew.call.pinned) {
            Long doneAt = crew.call.doneAt;
            start.guessed = doneAt == null || doneAt < now;
            start.place = placeAfter(crew.call, crew.trip.from());
            start.readyIn = terms.turnout()
                    + (doneAt != null && !start.guessed
                            ? doneAt - now
                            : workTimes.leftAfter(now - requireNonNull(crew.call.pinnedAt)));
            return;
        }
        Trip here = crew.trip.way() == null ? crew.trip : crew.trip.stoppedAt(now);
        start.place = here.from();
        start.readyIn = Math.max(here.turnEnds(), earliestStart(crew)) - now;
    }

    /** Returns when a crew would set off for a new call. One that was sent to another has had its turnout, or is having it. */
    long earliestStart(Crew crew) {
        return crew.sentToCall ? Math.max(now(), crew.trip.setsOff()) : now() + terms.turnout();
    }

    /** Returns where a crew that is working at a place will be when its call is done. */
    Place placeAfter(FleetCall call, Place working) {
        if (call.destination == null) {
            return working;
        }
        Place destination = road().place(call.destination, Place.EITHER);
        Way tow = road().way(working, destination);
        return tow == null ? destination : tow.end();
    }

    /** Returns the length of the way that a call's crew still has to drive. */
    long distance(FleetCall call) {
        Way way = call.pinned ? null : road().way(requireNonNull(call.crew).placeAt(now()), call.place);
        return way == null ? 0 : way.length();
    }

    /** Follows the tables, whose rows have been renumbered. */
    void renumber() {
        List<Crew> crews = crews();
        List<FleetCall> calls = calls();
        crewRows.clear();
        callRows.clear();
        crewRows.size(matching.servers().end());
        callRows.size(matching.requests().end());
        crewRows.trim();
        callRows.trim();
        for (Crew crew : crews) {
            crew.row = matching.servers().find(crew.id);
            crewRows.set(crew.row, crew);
        }
        for (FleetCall call : calls) {
            call.row = matching.requests().find(call.id);
            callRows.set(call.row, call);
        }
    }

    void clear() {
        crewRows.clear();
        callRows.clear();
        starts.clear();
        unreached.clear();
        released = 0;
    }

    void save(PageStore store, PageWriter header) {
        crewPages.save(
                store, header, Math.min(crewRows.size(), matching.servers().end()), (row, out) -> {
                    if (matching.servers().has(row)) {
                        crew(row).write(out);
                    }
                });
        callPages.save(
                store, header, Math.min(callRows.size(), matching.requests().end()), (row, out) -> {
                    if (matching.requests().has(row)) {
                        call(row).write(out);
                    }
                });
        workTimes.write(header);
    }

    void load(PageStore store, PageReader header) {
        Servers servers = matching.servers();
        Requests requests = matching.requests();
        crewPages.load(store, header, (row, in) -> {
            if (servers.has(row)) {
                add(Crew.read(servers.id(row), row, road(), in));
            }
        });
        callPages.load(store, header, (row, in) -> {
            if (requests.has(row)) {
                add(FleetCall.read(requests.id(row), row, requests.position(row), road(), in));
            }
        });
        workTimes.read(header);
    }
}
