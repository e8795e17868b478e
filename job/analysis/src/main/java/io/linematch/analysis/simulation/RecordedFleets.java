package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.Outcome;
import io.linematch.analysis.result.Outcomes;
import io.linematch.events.Translation;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Order;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What real fleets did, from their lines' events and answers, in the form of a simulation's result. */
public final class RecordedFleets implements Outcomes {
    /** A crew, where it last reported, and what it has been doing since. */
    private static final class Track {
        double position;

        @Nullable
        Direction direction;

        long since;

        @Nullable
        String call;

        boolean working;
        boolean posted;
        double driven;
    }

    private static final class Line {
        final LineResult result;
        final Map<String, Track> crews = new LinkedHashMap<>();
        final Map<String, Response> calls = new HashMap<>();
        final Map<String, String> crewOf = new HashMap<>();
        long now = Long.MIN_VALUE;
        boolean underSoonest;
        boolean hasReports;

        Line(String name) {
            result = new LineResult(name, true);
        }
    }

    private final Map<String, Line> lines = new LinkedHashMap<>();

    /** Returns the lines that are fleets': those under {@code soonest}, and any other whose servers report positions and arrivals. */
    public List<LineResult> finish() {
        lines.values().forEach(line -> line.crews.forEach((id, crew) -> endLeg(line, id, crew, crew.position)));
        return lines.values().stream()
                .filter(line -> !line.result.responses().isEmpty()
                        && (line.underSoonest
                                || (line.hasReports
                                        && line.result.responses().stream().anyMatch(Response::isReached))))
                .map(line -> line.result)
                .toList();
    }

    @Override
    public void handled(Outcome outcome) {
        LineEvent event = outcome.event();
        Line line = lines.computeIfAbsent(event.getLine(), Line::new);
        line.underSoonest |= outcome.fleet();
        Long time = outcome.time();
        if (time != null
                && (outcome.kind() == Outcome.Kind.APPLIED || !outcome.changes().isEmpty())) {
            line.now = Math.max(line.now, time);
        }
        if (outcome.kind() == Outcome.Kind.APPLIED) {
            follow(line, Translation.toEvent(event), requireNonNullElse(time, line.now));
        }
        outcome.changes().forEach(change -> apply(line, change));
        for (Order order : outcome.orders()) {
            Track crew = line.crews.get(order.getServer());
            if (crew != null && !order.getType().equals("expect")) {
                crew.posted = order.getType().equals("stand_by");
            }
            line.result.standbyOrders += order.getType().equals("stand_by") ? 1 : 0;
        }
        if (outcome.kind() == Outcome.Kind.APPLIED && outcome.type() == Event.Type.PIN) {
            arrive(line, event.getId(), requireNonNullElse(time, line.now));
        }
    }

    private static void follow(Line line, Event event, long time) {
        line.result.ringLength = requireNonNullElse(event.settings().ringLength(), line.result.ringLength);
        Track crew = line.crews.get(event.id());
        if (event.type() == Event.Type.SERVER) {
            Track added = new Track();
            added.position = event.position();
            added.direction = event.direction();
            added.since = time;
            line.crews.put(event.id(), added);
        } else if (event.type() == Event.Type.UPDATE_SERVER && crew != null && event.hasPosition()) {
            line.hasReports = true;
            crew.direction = event.direction() != null ? event.direction() : crew.direction;
            endLeg(line, event.id(), crew, event.position());
        } else if (event.type() == Event.Type.RETIRE && crew != null) {
            endLeg(line, event.id(), crew, crew.position);
            line.crews.remove(event.id());
        } else if (event.type() == Event.Type.REQUEST && time != Long.MIN_VALUE) {
            Response call = new Response(new Call(
                            event.id(),
                            event.position(),
                            time,
                            0,
                            requireNonNullElse(event.queuePriority(), 0),
                            event.giveUpAt())
                    .with(event.direction(), requireNonNullElse(event.needs(), List.of())));
            line.calls.put(event.id(), call);
            line.result.add(call, line.calls.size() - line.crewOf.size());
        }
    }

    private static void apply(Line line, Assignment change) {
        Response call = line.calls.get(change.getRequest());
        if (call == null) {
            return;
        }
        Track from = line.crews.get(change.getFrom());
        if (from != null && change.getRequest().equals(from.call)) {
            if (from.working) {
                endLeg(line, change.getFrom(), from, from.position);
            }
            from.call = null;
            from.working = false;
        }
        line.crewOf.compute(change.getRequest(), (unused, old) -> change.getServer());
        Track to = line.crews.get(change.getServer());
        if (to != null) {
            if (to.call == null && !to.posted) {
                endLeg(line, change.getServer(), to, to.position);
            }
            to.call = change.getRequest();
            to.driven = 0;
        }
        if (change.getType() == AssignmentType.released) {
            line.calls.remove(change.getRequest());
            call.gaveUpAt = call.isReached() ? null : line.now;
        } else {
            call.moves += change.getFrom() != null ? 1 : 0;
        }
    }

    private static void arrive(Line line, String id, long time) {
        Response call = line.calls.get(id);
        String name = line.crewOf.get(id);
        Track crew = line.crews.get(name);
        if (call != null && name != null && crew != null) {
            crew.direction = call.call().direction() != null ? call.call().direction() : crew.direction;
            endLeg(line, name, crew, call.call().position());
            crew.working = true;
            if (!call.isReached()) {
                call.reachedAt = Math.max(time, call.call().time());
                call.recordedCrew = name;
                call.driven = crew.driven;
            }
        }
    }

    private static void endLeg(Line line, String id, Track crew, double position) {
        double step = line.result.ringLength > 0
                ? Math.IEEEremainder(position - crew.position, line.result.ringLength)
                : position - crew.position;
        Leg.Activity activity = crew.working
                ? Leg.Activity.WORKING
                : crew.call != null
                        ? Leg.Activity.DRIVING
                        : step != 0 && crew.posted ? Leg.Activity.STANDBY : Leg.Activity.IDLE;
        if (crew.since != Long.MIN_VALUE && (line.now > crew.since || step != 0)) {
            line.result.add(
                    new Leg(id, activity, crew.since, line.now, crew.position, crew.position + step, crew.direction));
        }
        crew.driven += Math.abs(step);
        crew.position = position;
        crew.since = line.now;
    }

    /** Returns the lines under {@code soonest} that have had no call. */
    public Set<String> withoutCalls() {
        return lines.values().stream()
                .filter(line -> line.underSoonest && line.result.responses().isEmpty())
                .map(line -> line.result.line())
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
