package io.linematch.cli.report;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.linematch.cli.result.LineView;
import io.linematch.cli.result.RunFigures;
import io.linematch.matcher.Policy;
import io.linematch.pipeline.wire.Printable;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One line's history in bounded memory: exact totals and demand, and even samples of its steps, servers and requests. */
final class Trace {
    private static final int MOST_CHANGES = 8000;
    private static final int MOST_SERVERS = 600;
    private static final int MOST_POINTS = 500;
    private static final int LONGEST_LABEL = 48;

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Point(long ordinal, long step, double cost, double optimum, long moves, long waiting) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record ServerChange(long ordinal, long step, String id, double position, int capacity, boolean present) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record RequestChange(
            long ordinal,
            long step,
            String id,
            double position,
            String type,
            @Nullable String server,
            @Nullable Double serverPosition,
            @Nullable String reason,
            double cost,
            double optimum) {}

    /** What the page's script reads. */
    record Drawn(
            String name,
            @Nullable String policy,
            long requests,
            double worstRatio,
            int mostMoves,
            Point last,
            double low,
            double high,
            double binWidth,
            List<Demand.Bin> bins,
            List<Point> points,
            List<ServerChange> servers,
            long serverStride,
            List<RequestChange> changes,
            long requestStride) {}

    private final String name;
    private final @Nullable Policy policy;
    private final Sample<Point> points = new Sample<>(MOST_POINTS, Point::ordinal);
    private final Sample<ServerChange> servers = new Sample<>(MOST_SERVERS, ServerChange::ordinal);
    private final Sample<RequestChange> changes = new Sample<>(MOST_CHANGES, RequestChange::ordinal);
    private final Demand demand = new Demand();
    private Point last = new Point(0, 0, 0, 0, 0, 0);
    private long requests;
    private double worstRatio = 1;
    private int mostMoves;

    Trace(String name, @Nullable Policy policy) {
        this.name = name;
        this.policy = policy;
    }

    void serverChanged(LineView view, LineView.Server server, boolean present) {
        if (!Double.isFinite(server.position())) {
            return;
        }
        demand.cover(server.position());
        if (servers.wants(server.ordinal())) {
            servers.add(new ServerChange(
                    server.ordinal(), view.step(), label(server.id()), server.position(), server.capacity(), present));
        }
    }

    void requestChanged(LineView view, LineView.Request request, Assignment change, double distanceBefore) {
        demand.add(
                request.position,
                request.ordinal > requests ? 1 : 0,
                request.distance - distanceBefore,
                change.getType() == AssignmentType.waiting ? 1 : 0);
        requests = Math.max(requests, request.ordinal);
        mostMoves = Math.max(mostMoves, request.moves);
        if (changes.wants(request.ordinal)) {
            LineView.Server server = request.server;
            changes.add(new RequestChange(
                    request.ordinal,
                    view.step(),
                    label(request.id),
                    request.position,
                    change.getType().name(),
                    server == null ? null : label(server.id()),
                    server == null || Double.isNaN(server.position()) ? null : server.position(),
                    change.getReason(),
                    view.cost(),
                    view.optimum()));
        }
    }

    void stepEnded(LineView view) {
        last = new Point(last.ordinal + 1, view.step(), view.cost(), view.optimum(), view.moves(), view.waiting());
        worstRatio = Math.max(worstRatio, RunFigures.ratio(last.cost, last.optimum));
        if (points.wants(last.ordinal)) {
            points.add(last);
        }
    }

    /** Returns the trace, thinned to about this many changes. */
    Drawn summary(int budget) {
        return new Drawn(
                Printable.of(name),
                policy == null ? null : policy.label(),
                requests,
                worstRatio,
                mostMoves,
                last,
                demand.low(),
                demand.high(),
                demand.width(),
                demand.bins(),
                points.shrinkTo(budget / 3),
                servers.shrinkTo(budget / 3),
                servers.stride(),
                changes.shrinkTo(budget),
                changes.stride());
    }

    private static String label(String id) {
        return Printable.of(
                id.codePointCount(0, id.length()) > LONGEST_LABEL
                        ? id.substring(0, id.offsetByCodePoints(0, LONGEST_LABEL)) + "…"
                        : id);
    }
}
