package io.linematch.console.live;

import io.linematch.matcher.Event;
import io.linematch.matcher.Inspection;
import io.linematch.matcher.output.CrewStatus;
import io.linematch.matcher.settings.HandOvers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something on a line that needs attention. */
public record Alert(
        String type, @Nullable String request, @Nullable String server, String message) {
    private static final Duration REJECTIONS_FOR = Duration.ofMinutes(10);
    private static final long MINUTE = 60_000;

    /** Returns an open line's alerts, those about the whole line first. The caller holds its monitor. */
    public static List<Alert> of(LiveLine line, Duration within) {
        List<Alert> alerts = new ArrayList<>();
        addLines(line, alerts);
        for (LiveServer server : line.isFleet() ? line.serversAlong() : List.<LiveServer>of()) {
            if (server.is(CrewStatus.Activity.SILENT)) {
                alerts.add(
                        new Alert("silent", null, server.id(), server.id() + " has gone silent, and gets no calls."));
            } else if (server.is(CrewStatus.Activity.STALLED)) {
                alerts.add(new Alert("stalled", null, server.id(), server.id() + " reports, but is not moving."));
            }
        }
        Waiting waiting = new Waiting(line);
        for (LiveRequest request : line.isFleet() ? line.requestsAlong() : line.queue()) {
            addRequests(request, line.now(), waiting, within, alerts);
        }
        for (LiveLine.Rejected rejected : line.rejections) {
            if (System.currentTimeMillis() - rejected.time() < REJECTIONS_FOR.toMillis()) {
                alerts.add(new Alert(
                        "rejected",
                        null,
                        null,
                        "An event was rejected (" + rejected.code() + "): " + rejected.message()));
            }
        }
        return alerts;
    }

    private static void addLines(LiveLine line, List<Alert> alerts) {
        Double silentAfter = line.first().getSilentAfter();
        if (silentAfter != null && line.isFleet() && !line.servers.isEmpty()) {
            // The job's own ticks rewrite the state of a line that keeps the broker's time.
            long heardAt = !line.isReceived()
                    ? line.writtenAt
                    : line.servers.values().stream()
                            .mapToLong(server ->
                                    server.crew() == null ? 0 : server.crew().heardAt())
                            .max()
                            .orElseThrow();
            long quiet = System.currentTimeMillis() - heardAt;
            if ((double) quiet > silentAfter * MINUTE) {
                alerts.add(new Alert(
                        "dead_feed",
                        null,
                        null,
                        "No crew has been heard of for " + minutes(quiet) + ". Check the trackers' feed."));
            }
        }
        if (line.regions().stream().anyMatch(region -> region.getNotice() != null)) {
            alerts.add(new Alert(
                    "over_bound", null, null, "A limit on moves or on distance holds the cost above its bound."));
        }
        Inspection.HandOver handOver = line.handOver;
        if (handOver != null
                && !HandOvers.isLive(handOver.from())
                && !Event.Type.CONFIGURE.label().equals(handOver.reason())) {
            alerts.add(new Alert(
                    "handed_over",
                    null,
                    null,
                    "The policy " + handOver.from().label() + " has handed over, so its guarantee has ended"
                            + (handOver.step() == null
                                    ? "."
                                    : ": at step " + handOver.step() + ", because of "
                                            + Sentences.cause(handOver.reason()) + ".")));
        }
    }

    private static void addRequests(
            LiveRequest request, long now, Waiting waiting, Duration within, List<Alert> alerts) {
        String why = request.server() == null ? waiting.why(request) : "";
        if (why.equals("no_skill") || why.equals("out_of_reach")) {
            alerts.add(new Alert(why, request.id(), null, request.id() + " waits: " + Sentences.reason(why) + "."));
        }
        Long eta = request.call() == null ? null : request.call().eta();
        long waited = now - request.since();
        long expected = eta == null ? waited : Math.max(waited, eta - request.since());
        if (!request.pinned() && expected > within.toMillis()) {
            alerts.add(new Alert(
                    "late",
                    request.id(),
                    request.server(),
                    request.id()
                            + (waited > within.toMillis()
                                    ? " has waited " + minutes(waited)
                                    : " will have waited " + minutes(expected))
                            + "."));
        }
    }

    private static String minutes(long millis) {
        return millis < 2 * MINUTE ? millis / 1000 + " s" : Math.round((double) millis / MINUTE) + " min";
    }
}
