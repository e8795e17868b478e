package io.linematch.console.live;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.ClockType;
import io.linematch.matcher.Inspection;
import io.linematch.matcher.Policy;
import io.linematch.matcher.PositionType;
import io.linematch.schemas.LineState;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One line, as the topics have it. Its users hold its monitor. */
public final class LiveLine {
    private static final int KEPT_REJECTIONS = 5;

    /** A record of the state topic, with the key that a tombstone has in place of a value. */
    record Update(
            String kind,
            String id,
            @Nullable LineState state,
            long writtenAt,
            Inspection.@Nullable HandOver handOver) {}

    /** An event that the job has rejected, and when. */
    record Rejected(long time, String code, String message) {}

    public final String name;
    public final EventLog log = new EventLog();

    final NavigableMap<Integer, LineState> regions = new TreeMap<>();
    final Map<String, LiveRequest> requests = new HashMap<>();
    final Map<String, LiveServer> servers = new HashMap<>();
    final Deque<Rejected> rejections = new ArrayDeque<>(0);
    Inspection.@Nullable HandOver handOver;

    /** When the job last wrote its state, in epoch milliseconds. */
    long writtenAt;

    /** When anything was last heard of it, by this process's clock. */
    long touchedAt = System.currentTimeMillis();

    private final List<Update> unfinished = new ArrayList<>(0);
    private long generation;
    private long version;
    private long answeredAt;
    private @Nullable List<LiveRequest> requestsAlong;
    private @Nullable List<LiveServer> serversAlong;

    LiveLine(String name) {
        this.name = name;
    }

    /** A checkpoint's records end with their region's, and show together. A compacted topic has no such order. */
    void take(Update update, boolean isCatchingUp) {
        unfinished.add(update);
        if (isCatchingUp || update.kind.equals("region")) {
            unfinished.forEach(this::apply);
            unfinished.clear();
            requestsAlong = null;
            serversAlong = null;
            version++;
            notifyAll();
        }
    }

    private void apply(Update update) {
        LineState state = update.state;
        writtenAt = Math.max(writtenAt, update.writtenAt);
        if (state != null && state.getGeneration() < generation) {
            return;
        }
        if (state != null && state.getGeneration() > generation) {
            // A job that starts again without state leaves its earlier records in the topic.
            generation = state.getGeneration();
            regions.clear();
            requests.clear();
            servers.clear();
            handOver = null;
        }
        switch (update.kind) {
            case "request" ->
                requests.compute(
                        update.id,
                        (id, before) -> state == null ? null : LiveRequest.of(state, update.writtenAt, before));
            case "server" -> servers.compute(update.id, (id, before) -> state == null ? null : LiveServer.of(state));
            default -> {
                regions.compute(Integer.valueOf(update.id), (region, before) -> state);
                handOver = update.handOver != null ? update.handOver : handOver;
            }
        }
    }

    void rejected(Rejected rejection) {
        rejections.addFirst(rejection);
        if (rejections.size() > KEPT_REJECTIONS) {
            rejections.removeLast();
        }
    }

    /** The job has answered an event of this line at a time, so its state will soon be written again. */
    void answered(long time) {
        answeredAt = Math.max(answeredAt, time);
    }

    /** Waits, for a while at most, until the state has all the events that this console has had answers to. */
    public void awaitAnswered(Duration patience) throws InterruptedException {
        long wanted = answeredAt;
        long deadline = System.nanoTime() + patience.toNanos();
        while (writtenAt < wanted && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    public boolean isOpen() {
        return regions.containsKey(0);
    }

    /** Returns a number that rises with every change of its state. */
    public long version() {
        return version;
    }

    /** Returns the record of region 0 of an open line, which has its settings. */
    public LineState first() {
        return requireNonNull(regions.get(0));
    }

    public Collection<LineState> regions() {
        return regions.values();
    }

    public boolean isFleet() {
        return isOpen() && Policy.SOONEST.label().equals(first().getPolicy());
    }

    public boolean hasSlots() {
        return isOpen() && PositionType.TIMES.label().equals(first().getPositions());
    }

    boolean isReceived() {
        return ClockType.RECEIVED.label().equals(first().getClock());
    }

    /** Returns the time against which its requests' {@code since} counts. A fleet that keeps its own clock may be anywhere in time. */
    public long now() {
        long own = requireNonNullElse(first().getTime(), 0L);
        return isFleet() && !isReceived() ? own : Math.max(isFleet() ? own : 0, System.currentTimeMillis());
    }

    public @Nullable LiveRequest request(String id) {
        return requests.get(id);
    }

    public List<LiveRequest> requestsAlong() {
        if (requestsAlong == null) {
            requestsAlong = requests.values().stream()
                    .sorted(Comparator.comparingDouble(LiveRequest::position).thenComparing(LiveRequest::id))
                    .toList();
        }
        return requestsAlong;
    }

    public List<LiveServer> serversAlong() {
        if (serversAlong == null) {
            serversAlong = servers.values().stream()
                    .sorted(Comparator.comparingDouble(LiveServer::position).thenComparing(LiveServer::id))
                    .toList();
        }
        return serversAlong;
    }

    public int waiting() {
        return regions.values().stream().mapToInt(LineState::getWaiting).sum();
    }

    /** Returns those who wait, the highest priority and the longest wait first. */
    public List<LiveRequest> queue() {
        return waiting() == 0
                ? List.of()
                : requests.values().stream()
                        .filter(request -> request.server() == null)
                        .sorted(Comparator.comparingInt(LiveRequest::priority)
                                .reversed()
                                .thenComparingLong(LiveRequest::since)
                                .thenComparing(LiveRequest::id))
                        .toList();
    }
}
