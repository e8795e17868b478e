package io.linematch.analysis.report;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.linematch.analysis.result.Experience;
import io.linematch.analysis.result.LineView;
import io.linematch.analysis.result.RunFigures;
import io.linematch.events.Printable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One line's history in bounded memory: exact totals and demand, and even samples of its steps, servers and requests. */
final class Trace {
    private static final int MOST_CHANGES = 8000;
    private static final int MOST_SERVERS = 600;
    private static final int MOST_SERVER_UPDATES = 3000;
    private static final int MOST_POINTS = 500;
    private static final int MOST_SERVER_ROWS = 100;
    private static final int LONGEST_LABEL = 48;

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Point(
            long ordinal,
            long step,
            double cost,
            double optimum,
            long moves,
            long waiting,
            @Nullable Double clock) {}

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
            double optimum,
            int priority,
            boolean pinned,
            @Nullable Double clock) {}

    private record Numbered<T>(long number, T change) {}

    /** What the page's script reads. */
    record Drawn(
            String name,
            @Nullable String policy,
            long requests,
            double averageRatio,
            double worstRatio,
            Experience.Figures experience,
            List<ServerUse.Row> use,
            boolean useIsWhole,
            int mostMoves,
            Point last,
            double low,
            double high,
            double binWidth,
            List<RequestBins.Bin> bins,
            List<Point> points,
            List<ServerChange> servers,
            long serverStride,
            List<RequestChange> changes,
            long requestStride) {}

    private final String name;
    private final @Nullable String policy;
    private final Sample<Point> points = new Sample<>(MOST_POINTS, Point::ordinal);
    private final Sample<ServerChange> servers = new Sample<>(MOST_SERVERS, ServerChange::ordinal);
    private final Sample<RequestChange> changes = new Sample<>(MOST_CHANGES, RequestChange::ordinal);
    // Servers that keep reporting would crowd everything else out, so what their reports change is thinned on its own.
    private final Sample<Numbered<ServerChange>> serverUpdates = new Sample<>(MOST_SERVER_UPDATES, Numbered::number);
    private final Sample<Numbered<RequestChange>> requestUpdates = new Sample<>(MOST_CHANGES / 4, Numbered::number);
    private long serverUpdateCount;
    private long requestUpdateCount;
    private long newestServer;
    private boolean areTimes;
    private final RequestBins demand = new RequestBins();
    private final Experience experience = new Experience();
    private final ServerUse use = new ServerUse();
    private final List<LineView.Server> filled = new ArrayList<>();
    private Point last = new Point(0, 0, 0, 0, 0, 0, null);
    private double costOverSteps;
    private double optimumOverSteps;
    private long requests;
    private double worstRatio = 1;
    private int mostMoves;

    Trace(String name, @Nullable String policy) {
        this.name = name;
        this.policy = policy;
    }

    void serverChanged(LineView view, LineView.Server server, boolean present) {
        use.note(server);
        if (!Double.isFinite(server.position)) {
            return;
        }
        demand.cover(server.position);
        boolean isUpdate = present && server.ordinal <= newestServer;
        newestServer = Math.max(newestServer, server.ordinal);
        if (servers.wants(server.ordinal) && (!isUpdate || serverUpdates.wants(++serverUpdateCount))) {
            ServerChange change = new ServerChange(
                    server.ordinal, view.step(), label(server.id), server.position, server.capacity, present);
            if (isUpdate) {
                serverUpdates.add(new Numbered<>(serverUpdateCount, change));
            } else {
                servers.add(change);
            }
        }
    }

    void requestChanged(LineView view, LineView.Request request, LineView.Update update, @Nullable String reason) {
        if (update == LineView.Update.WAITING) {
            demand.add(request.position, 0, 0, 1);
        } else {
            demand.cover(request.position);
        }
        requests = Math.max(requests, request.ordinal);
        mostMoves = Math.max(mostMoves, request.moves);
        LineView.Server server = request.server;
        if (server != null) {
            filled.add(server);
        }
        boolean isUpdate = update == LineView.Update.UPDATED;
        if (changes.wants(request.ordinal) && (!isUpdate || requestUpdates.wants(++requestUpdateCount))) {
            RequestChange change = new RequestChange(
                    request.ordinal,
                    view.step(),
                    label(request.id),
                    request.position,
                    update.name().toLowerCase(Locale.ROOT),
                    server == null ? null : label(server.id),
                    server == null ? null : known(server.position),
                    reason,
                    view.cost(),
                    view.optimum(),
                    request.priority,
                    request.pinned,
                    known(view.clock()));
            if (isUpdate) {
                requestUpdates.add(new Numbered<>(requestUpdateCount, change));
            } else {
                changes.add(change);
            }
        }
    }

    void requestEnded(LineView.Request request) {
        experience.add(request);
        demand.add(request.position, 1, request.distance, 0);
        if (request.lastServer != null) {
            use.served(request.lastServer, request.distance);
        }
    }

    void stepEnded(LineView view) {
        areTimes = view.slots;
        filled.forEach(use::noteLoad);
        filled.clear();
        last = new Point(
                last.ordinal + 1,
                view.step(),
                view.cost(),
                view.optimum(),
                view.moves(),
                view.waiting(),
                known(view.clock()));
        costOverSteps += last.cost;
        optimumOverSteps += last.optimum;
        worstRatio = Math.max(worstRatio, RunFigures.ratio(last.cost, last.optimum));
        if (points.wants(last.ordinal)) {
            points.add(last);
        }
    }

    /** Returns the trace, thinned to about this many changes. */
    Drawn summary(int budget) {
        int rows = Math.min(MOST_SERVER_ROWS, budget / 3);
        return new Drawn(
                Printable.of(name),
                policy,
                requests,
                RunFigures.ratio(costOverSteps, optimumOverSteps),
                worstRatio,
                experience.figures(),
                use.busiest(rows),
                use.fits(rows),
                mostMoves,
                last,
                demand.low(),
                demand.high(),
                demand.width(),
                demand.bins(),
                points.shrinkTo(budget / 3),
                merged(servers, serverUpdates, budget / 3, ServerChange::ordinal, ServerChange::step),
                servers.stride(),
                merged(changes, requestUpdates, budget, RequestChange::ordinal, RequestChange::step),
                changes.stride());
    }

    boolean areTimes() {
        return areTimes;
    }

    /** Within a step, an update comes first, as it causes the rest. */
    private static <T> List<T> merged(
            Sample<T> main, Sample<Numbered<T>> updates, int most, ToLongFunction<T> ordinal, ToLongFunction<T> step) {
        List<T> kept = main.shrinkTo(most);
        return Stream.concat(
                        updates.shrinkTo(most / 2).stream()
                                .map(Numbered::change)
                                .filter(change -> main.wants(ordinal.applyAsLong(change))),
                        kept.stream())
                .sorted(Comparator.comparingLong(step))
                .toList();
    }

    private static @Nullable Double known(double value) {
        return Double.isNaN(value) ? null : value;
    }

    static String label(String id) {
        return Printable.of(
                id.codePointCount(0, id.length()) > LONGEST_LABEL
                        ? id.substring(0, id.offsetByCodePoints(0, LONGEST_LABEL)) + "…"
                        : id);
    }
}
