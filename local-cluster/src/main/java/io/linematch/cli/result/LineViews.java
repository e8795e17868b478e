package io.linematch.cli.result;

import static java.util.Objects.requireNonNullElse;

import io.linematch.schemas.Arrival;
import io.linematch.schemas.ArrivalType;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps a {@link LineView} for each open line. */
public final class LineViews implements Outcomes {
    private final List<LineView.Reader> readers;
    private final Map<String, LineView> views = new LinkedHashMap<>();

    public LineViews(List<LineView.Reader> readers) {
        this.readers = readers;
    }

    @Override
    public void accepted(Arrival arrival, List<Assignment> changes) {
        LineView known = views.get(arrival.getLine());
        if (known != null && isRetry(known, arrival, changes)) {
            readers.forEach(LineView.Reader::retried);
            return;
        }
        LineView view = known != null ? known : views.computeIfAbsent(arrival.getLine(), LineView::new);
        view.step = changes.isEmpty() ? view.step + 1 : changes.get(0).getStep();
        if (arrival.getType() == ArrivalType.server) {
            LineView.Server server = new LineView.Server(
                    arrival.getId(),
                    arrival.getPosition(),
                    requireNonNullElse(arrival.getCapacity(), 1),
                    ++view.serverCount);
            view.servers.put(server.id(), server);
            readers.forEach(reader -> reader.serverChanged(view, server, true));
        } else if (arrival.getType() == ArrivalType.request && !changes.isEmpty()) {
            view.requests.put(
                    arrival.getId(),
                    new LineView.Request(
                            arrival.getId(),
                            arrival.getPosition(),
                            ++view.requestCount,
                            changes.get(0).getRegion()));
            view.waiting++;
        } else if (arrival.getType() == ArrivalType.retire && view.servers.containsKey(arrival.getId())) {
            LineView.Server server = view.servers.remove(arrival.getId());
            readers.forEach(reader -> reader.serverChanged(view, server, false));
        }
        boolean closed = false;
        for (Assignment change : changes) {
            if (change.getType() == AssignmentType.closed) {
                closed = true;
            } else {
                apply(view, change);
            }
        }
        if (!changes.isEmpty()) {
            readers.forEach(reader -> reader.stepEnded(view));
        }
        if (closed) {
            views.remove(view.line);
            readers.forEach(reader -> reader.ended(view, true));
        }
    }

    /** Ends the lines that are still open. */
    public void finish() {
        views.values().forEach(view -> readers.forEach(reader -> reader.ended(view, false)));
        views.clear();
    }

    private static boolean isRetry(LineView view, Arrival arrival, List<Assignment> changes) {
        return changes.isEmpty()
                && switch (arrival.getType()) {
                    case open -> true;
                    case server -> view.servers.containsKey(arrival.getId());
                    case request -> view.requests.containsKey(arrival.getId());
                    default -> false;
                };
    }

    private void apply(LineView view, Assignment change) {
        view.setTotals(change);
        // Unknown if its arrival has left the topic's retention.
        LineView.Request request = view.requests.get(change.getRequest());
        if (request == null) {
            return;
        }
        double distanceBefore = request.distance;
        view.waiting -= request.server == null ? 1 : 0;
        if (change.getType() == AssignmentType.released) {
            view.requests.remove(request.id);
        } else {
            request.server = change.getServer() == null
                    ? null
                    : view.servers.computeIfAbsent(change.getServer(), id -> new LineView.Server(id, Double.NaN, 0, 0));
            request.distance = requireNonNullElse(change.getDistance(), 0.0);
            view.waiting += request.server == null ? 1 : 0;
        }
        if (change.getType() == AssignmentType.reassigned) {
            request.moves++;
            view.moves++;
        }
        readers.forEach(reader -> reader.requestChanged(view, request, change, distanceBefore));
    }
}
