package io.linematch.console.live;

import io.linematch.schemas.Assignment;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The output in plain words. */
public final class Sentences {
    private static final Map<String, String> REASONS = Map.ofEntries(
            Map.entry("settled", "a recourse step gave it its server in the offline matching"),
            Map.entry("frozen", "its first server had become near enough to stay with"),
            Map.entry("thawed", "its first server was no longer near enough to stay with"),
            Map.entry("detour", "it had to make way for a frozen request, or no longer had to"),
            Map.entry("augmented", "that made room for a new request at the least cost"),
            Map.entry("chained", "it passed its server on to a request that came from the other side"),
            Map.entry("repair", "that is better for the line as a whole"),
            Map.entry("retired", "its server was withdrawn"),
            Map.entry("expired", "its time was up"),
            Map.entry("preempted", "a request of higher priority took its place"),
            Map.entry("displaced", "its server was paused, lost capacity or was given to another request"),
            Map.entry("diverted", "another request gained more from its server"),
            Map.entry("pinned", "someone chose that by hand"),
            Map.entry("gave_up", "it had waited for as long as it would"),
            Map.entry("no_servers", "no server is in service"),
            Map.entry("out_of_reach", "no free server is within reach"),
            Map.entry("all_busy", "every server that could take it is busy"),
            Map.entry("crew_due", "a crew that is still at work should get there sooner than a free one"),
            Map.entry("no_skill", "no crew has the skills that it needs"),
            Map.entry("silent", "its crew had gone silent"),
            Map.entry("declined", "its crew declined it"),
            Map.entry("stalled", "its crew was not moving"),
            Map.entry("served", "its slot was over"));

    private Sentences() {}

    /** A later release may add reasons, which then stand as they are. */
    public static String reason(String label) {
        return REASONS.getOrDefault(label, label);
    }

    /** Names what has caused a hand-over. */
    static String cause(@Nullable String label) {
        return "slot_closed".equals(label) ? "a slot that closed" : "an event of type " + label;
    }

    /** Tells one change of a step, which may have been caused by another. */
    public static String of(Assignment change, List<Assignment> step) {
        String why = change.getReason() == null ? "" : ": " + reason(change.getReason());
        String from = change.getFrom();
        return switch (change.getType()) {
            case assigned -> change.getRequest() + " got " + change.getServer() + why + ".";
            case reassigned ->
                change.getRequest() + " moved from " + from + " to " + change.getServer() + why + "."
                        + taker(change, step);
            case waiting ->
                change.getRequest() + (from == null ? " had to wait" : " lost " + from + " and had to wait") + why + "."
                        + taker(change, step);
            case released ->
                change.getRequest() + (from == null ? " left while it waited" : " left " + from) + why + ".";
            case policy ->
                "The policy " + change.getPolicy() + " took over, because of " + cause(change.getReason()) + ".";
            case closed -> change.getReason() == null ? "The line was closed." : "The line closed, as it was idle.";
        };
    }

    /** A step may move a whole line, so only its first changes are looked at. */
    private static String taker(Assignment change, List<Assignment> step) {
        return step.stream()
                .limit(100)
                .filter(other -> change.getFrom() != null && change.getFrom().equals(other.getServer()))
                .findFirst()
                .map(other -> " " + change.getFrom() + " went to " + other.getRequest() + ".")
                .orElse("");
    }
}
