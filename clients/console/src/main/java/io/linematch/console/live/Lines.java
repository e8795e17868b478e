package io.linematch.console.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linematch.matcher.Inspection;
import io.linematch.schemas.LineState;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** All the lines that the topics tell of. Any thread may use it. */
public final class Lines {
    /** The changes and orders that are kept, over all lines. */
    public static final int KEPT_CHANGES = 200_000;

    private static final Duration KEEP_CLOSED = Duration.ofHours(1);
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Map<String, LiveLine> lines = new ConcurrentHashMap<>();
    private final AtomicLong kept = new AtomicLong();
    private volatile Consumer<String> listener = line -> {};

    /** Asks to be told the name of each line that has news. */
    public void listen(Consumer<String> changedLine) {
        listener = changedLine;
    }

    public @Nullable LiveLine find(String name) {
        return lines.get(name);
    }

    public Collection<LiveLine> all() {
        return lines.values();
    }

    /** Takes a record of the state topic. */
    public void takeState(
            byte[] key,
            @Nullable LineState state,
            long writtenAt,
            Inspection.@Nullable HandOver handOver,
            boolean isCatchingUp) {
        JsonNode fields;
        try {
            fields = JSON.readTree(key);
        } catch (IOException e) {
            throw new IllegalArgumentException("the key is not JSON", e);
        }
        String kind = fields.has("request") ? "request" : fields.has("server") ? "server" : "region";
        // The value's own text, where there is one, so that an id is held once.
        String id = state == null || kind.equals("region")
                ? fields.path(kind).asText()
                : kind.equals("request") ? state.getRequest() : state.getServer();
        String name = fields.path("line").asText();
        change(name, line -> line.take(new LiveLine.Update(kind, id, state, writtenAt, handOver), isCatchingUp));
        if (kind.equals("region")) {
            listener.accept(name);
        }
    }

    /** Takes a whole step, or an order. */
    public void take(String name, EventLog.Entry entry) {
        change(name, line -> kept.addAndGet(line.log.add(entry)));
        listener.accept(name);
        if (kept.get() > KEPT_CHANGES) {
            trim();
        }
    }

    /** A mistyped name makes no line. */
    public void takeRejection(Rejection rejection, long writtenAt) {
        if (rejection.getLine() != null && lines.containsKey(rejection.getLine())) {
            change(
                    rejection.getLine(),
                    line -> line.rejected(
                            new LiveLine.Rejected(writtenAt, rejection.getCode(), rejection.getMessage())));
        }
    }

    /** Notes that the job has applied an event, which its state will show a moment later. */
    public void answered(String name, long time) {
        change(name, line -> line.answered(time));
    }

    private void change(String name, Consumer<LiveLine> change) {
        LiveLine line = lines.compute(name, (unused, known) -> {
            LiveLine found = known != null ? known : new LiveLine(name);
            found.touchedAt = System.currentTimeMillis();
            return found;
        });
        synchronized (line) {
            change.accept(line);
        }
    }

    /** The busiest lines give way, so that a quiet one keeps its history. */
    private void trim() {
        long[] sizes = lines.values().stream()
                .mapToLong(line -> {
                    synchronized (line) {
                        return line.log.size();
                    }
                })
                .toArray();
        long most = KEPT_CHANGES;
        while (total(sizes, most) > KEPT_CHANGES * 9L / 10) {
            most = most * 9 / 10;
        }
        for (LiveLine line : lines.values()) {
            synchronized (line) {
                line.log.trimTo(most);
            }
        }
        kept.set(total(sizes, most));
    }

    private static long total(long[] sizes, long most) {
        return Arrays.stream(sizes).map(size -> Math.min(size, most)).sum();
    }

    /** Forgets the lines that closed a while ago. */
    public void forgetClosed() {
        long before = System.currentTimeMillis() - KEEP_CLOSED.toMillis();
        for (String name : lines.keySet()) {
            lines.computeIfPresent(name, (unused, line) -> {
                synchronized (line) {
                    return line.touchedAt < before && !line.isOpen() ? null : line;
                }
            });
        }
    }
}
