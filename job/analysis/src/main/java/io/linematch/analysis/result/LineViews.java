package io.linematch.analysis.result;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.text.Decimals;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.LineState;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link LineView} for each open line, and tells its readers what happens to it. */
public final class LineViews implements Outcomes {
    private final List<LineView.Reader> readers;
    private final Map<String, LineView> views = new LinkedHashMap<>();

    private final boolean simulated;

    public LineViews(List<LineView.Reader> readers) {
        this(readers, false);
    }

    /** In a simulation every line's servers drive to their requests, as a fleet's do. */
    public LineViews(List<LineView.Reader> readers, boolean simulated) {
        this.simulated = simulated;
        this.readers = readers;
    }

    @Override
    public void handled(Outcome outcome) {
        boolean applied = outcome.kind() == Outcome.Kind.APPLIED;
        if (outcome.kind() == Outcome.Kind.RETRY) {
            readers.forEach(LineView.Reader::retried);
        }
        if (!applied && outcome.changes().isEmpty()) {
            return;
        }
        LineView view = views.computeIfAbsent(outcome.event().getLine(), LineView::new);
        view.clock = Double.isNaN(outcome.clock()) ? view.clock : outcome.clock();
        view.drives = simulated || outcome.fleet();
        view.slots |= outcome.slots();
        view.policy = outcome.policy() != null ? outcome.policy().label() : view.policy;
        List<Assignment> rest = outcome.changes();
        for (int length = earlierStep(rest, outcome); length > 0; length = earlierStep(rest, outcome)) {
            step(view, null, rest.subList(0, length));
            rest = rest.subList(length, rest.size());
        }
        // An idle line's close comes with the event before it, but is a step of its own.
        int own = 0;
        while (own < rest.size() && rest.get(own).getType() != AssignmentType.closed) {
            own++;
        }
        if (applied && outcome.type() != Event.Type.CLOSE) {
            step(view, outcome, rest.subList(0, own));
        }
        if (own < rest.size()) {
            views.remove(view.line);
            end(view, true);
        }
    }

    /** Shows a line as the state topic has it, for want of its history. */
    public void showPresent(String line, Collection<LineState> states) {
        LineView view = new LineView(line);
        view.step = 1;
        states.stream()
                .filter(state -> state.getSeq() != null)
                .findFirst()
                .ifPresent(region -> view.policy = region.getPolicy());
        view.slots =
                states.stream().anyMatch(state -> PositionType.TIMES.label().equals(state.getPositions()));
        states.stream()
                .filter(state -> state.getSeq() != null)
                .forEach(region -> view.setTotals(region.getRegion(), region.getCost(), region.getOptimum()));
        states.stream()
                .filter(state -> state.getCapacity() != null)
                .forEach(server -> addServer(view, server.getServer(), server.getPosition(), server.getCapacity()));
        for (LineState state :
                states.stream().filter(each -> each.getRequest() != null).toList()) {
            LineView.Request request =
                    addRequest(view, state.getRequest(), state.getPosition(), state.getQueuePriority());
            request.region = state.getRegion();
            request.pinned = state.getPinned();
            if (state.getServer() != null && !view.servers.containsKey(state.getServer())) {
                addServer(view, state.getServer(), state.getServerPosition(), 0);
            }
            place(view, request, state.getServer(), state.getDistance());
            tell(view, request, state.getServer() == null ? LineView.Update.WAITING : LineView.Update.ASSIGNED, null);
        }
        readers.forEach(reader -> reader.stepEnded(view));
        end(view, false);
    }

    /** Ends the lines that are still open. */
    public void finish() {
        views.values().forEach(view -> end(view, false));
        views.clear();
    }

    /** Returns whether a change is that of a request whose {@code releaseAt} or {@code giveUpAt} has come. */
    static boolean isDue(Assignment change) {
        return "expired".equals(change.getReason()) || "gave_up".equals(change.getReason());
    }

    /** Returns how many of the first changes make up a step before the event's own, or 0. */
    private static int earlierStep(List<Assignment> changes, Outcome outcome) {
        int length = 0;
        boolean expiry = false;
        while (length < changes.size()
                && changes.get(length).getStep() == changes.get(0).getStep()) {
            expiry |= isDue(changes.get(length++));
        }
        // Beyond a cut, a giveUpAt that lapses takes a step too, which may have repairs.
        boolean isFollowed = length < changes.size() && changes.get(length).getType() != AssignmentType.closed;
        boolean isKnown = length > 0
                && changes.get(0).getType() != AssignmentType.closed
                && (changes.get(0).getStep() < outcome.step() || outcome.kind() != Outcome.Kind.APPLIED);
        return expiry || isFollowed || isKnown ? length : 0;
    }

    private void step(LineView view, @Nullable Outcome cause, List<Assignment> changes) {
        view.step = changes.isEmpty() ? view.step + 1 : changes.get(0).getStep();
        changes.forEach(view::note);

        if (cause != null) {
            cause.totals().forEach(totals -> view.setTotals(totals.region(), totals.cost(), totals.optimum()));
            receive(view, cause, changes);
        }
        changes.forEach(change -> apply(view, change));
        LineView.Request subject =
                cause != null && (cause.type() == Event.Type.PIN || (cause.type() == Event.Type.ASSIGN && !view.drives))
                        ? view.requests.get(cause.event().getId())
                        : null;
        if (subject != null && subject.server != null && !subject.pinned) {
            subject.pinned = true;
            tell(view, subject, LineView.Update.PINNED, null);
        }
        if (view.requestCount > 0) {
            readers.forEach(reader -> reader.stepEnded(view));
        }
    }

    private void receive(LineView view, Outcome cause, List<Assignment> changes) {
        LineEvent event = cause.event();
        Runnable effect = switch (cause.type()) {
            case SERVER ->
                () -> addServer(view, event.getId(), event.getPosition(), requireNonNullElse(event.getCapacity(), 1));
            case UPDATE_SERVER -> () -> updateServer(view, event);
            case RETIRE -> () -> retire(view, event.getId());
            // A request always has an answer; with none, it is a repeat or the job has yet to reach it.
            case REQUEST ->
                () -> {
                    if (!changes.isEmpty()) {
                        addRequest(
                                                view,
                                                event.getId(),
                                                event.getPosition(),
                                                requireNonNullElse(event.getQueuePriority(), 0))
                                        .region =
                                changes.get(0).getRegion();
                    }
                };
            case UPDATE_REQUEST -> () -> updateRequest(view, event);
            case UNPIN -> () -> unpin(view, event.getId());
            case OPEN, CONFIGURE, RELEASE, PIN, ASSIGN, DECLINE, TICK, CLOSE -> () -> {};
        };
        effect.run();
        LineView.Request subject = view.requests.get(event.getId());
        if (subject != null && (cause.type() == Event.Type.REQUEST || cause.type() == Event.Type.UPDATE_REQUEST)) {
            subject.releaseAt = event.getReleaseAt() != null ? event.getReleaseAt() : subject.releaseAt;
            subject.giveUpAt = event.getGiveUpAt() != null ? event.getGiveUpAt() : subject.giveUpAt;
        }
    }

    private void addServer(LineView view, String id, double position, int capacity) {
        LineView.Server server = new LineView.Server(id, position, capacity, view.serverCount + 1);
        if (view.servers.putIfAbsent(id, server) == null) {
            view.serverCount++;
            readers.forEach(reader -> reader.serverChanged(view, server, true));
        }
    }

    private void updateServer(LineView view, LineEvent event) {
        LineView.Server server = view.servers.get(event.getId());
        if (server == null) {
            return;
        }
        server.capacity = requireNonNullElse(event.getCapacity(), server.capacity);
        boolean moved = event.getPosition() != null && event.getPosition() != server.position;
        server.position = requireNonNullElse(event.getPosition(), server.position);
        readers.forEach(reader -> reader.serverChanged(view, server, true));
        for (LineView.Request request = server.firstRequest;
                moved && !view.drives && request != null;
                request = request.nextOnServer) {
            measure(view, request);
        }
    }

    private void retire(LineView view, String id) {
        LineView.Server server = view.servers.remove(id);
        if (server != null) {
            readers.forEach(reader -> reader.serverChanged(view, server, false));
        }
    }

    private static LineView.Request addRequest(LineView view, String id, double position, int priority) {
        LineView.Request request = new LineView.Request(id, position, ++view.requestCount);
        request.priority = priority;
        view.requests.put(id, request);
        return request;
    }

    private void updateRequest(LineView view, LineEvent event) {
        LineView.Request request = view.requests.get(event.getId());
        if (request != null) {
            request.priority = requireNonNullElse(event.getQueuePriority(), request.priority);
            request.position = requireNonNullElse(event.getPosition(), request.position);
            measure(view, request);
        }
    }

    private void unpin(LineView view, String id) {
        LineView.Request request = view.requests.get(id);
        if (request != null && request.pinned) {
            request.pinned = false;
            tell(view, request, LineView.Update.UNPINNED, null);
        }
    }

    /** The output is silent about a distance that changes while the request keeps its server. */
    private void measure(LineView view, LineView.Request request) {
        if (request.server != null && !view.drives && !Double.isNaN(request.server.position)) {
            request.distance = Decimals.of(request.position)
                    .subtract(Decimals.of(request.server.position))
                    .abs()
                    .doubleValue();
        }
        tell(view, request, LineView.Update.UPDATED, null);
    }

    private void apply(LineView view, Assignment change) {
        LineView.Request request = view.requests.get(change.getRequest());
        if (request == null) {
            view.incomplete |= change.getRequest() != null;
            return;
        }
        if (change.getType() == AssignmentType.released) {
            LineView.Server held = request.server;
            view.requests.remove(request.id);
            Long deadline = "gave_up".equals(change.getReason()) ? request.giveUpAt : request.releaseAt;
            if (request.waiting && isDue(change) && deadline != null) {
                // The wait ended at its deadline, though only a later event showed that.
                request.waitedTime -= view.clock - Math.max((double) deadline / 1000, request.waitingSince);
            }
            setWaiting(view, request, false);
            request.moveTo(null);
            request.server = held;
            tell(view, request, LineView.Update.RELEASED, change.getReason());
            readers.forEach(reader -> reader.requestEnded(view, request));
            return;
        }
        boolean moved = change.getType() == AssignmentType.reassigned;
        request.moves += moved ? 1 : 0;
        view.moves += moved ? 1 : 0;
        request.pinned = false;
        place(view, request, change.getServer(), change.getDistance());
        tell(
                view,
                request,
                moved
                        ? LineView.Update.REASSIGNED
                        : request.server == null ? LineView.Update.WAITING : LineView.Update.ASSIGNED,
                change.getReason());
    }

    private static void place(
            LineView view, LineView.Request request, @Nullable String server, @Nullable Double distance) {
        request.moveTo(
                server == null
                        ? null
                        : view.servers.computeIfAbsent(server, id -> {
                            view.incomplete = true;
                            return new LineView.Server(id, Double.NaN, 0, 0);
                        }));
        request.distance = requireNonNullElse(distance, request.distance);
        setWaiting(view, request, server == null);
    }

    /** A wait's start is taken off its length at once, and its end is added later. */
    private static void setWaiting(LineView view, LineView.Request request, boolean waiting) {
        if (request.waiting != waiting) {
            int sign = waiting ? -1 : 1;
            request.waiting = waiting;
            request.hasWaited = true;
            request.waitingSince = view.clock;
            request.waitedTime += sign * view.clock;
            request.waitedSteps += sign * view.step;
            view.waiting -= sign;
        }
    }

    private void tell(LineView view, LineView.Request request, LineView.Update update, @Nullable String reason) {
        readers.forEach(reader -> reader.requestChanged(view, request, update, reason));
    }

    private void end(LineView view, boolean closed) {
        long stillWaiting = view.waiting;
        for (LineView.Request request : view.requests.values()) {
            request.stillWaits = request.waiting;
            setWaiting(view, request, false);
            readers.forEach(reader -> reader.requestEnded(view, request));
        }
        view.waiting = stillWaiting;
        readers.forEach(reader -> reader.ended(view, closed));
    }
}
