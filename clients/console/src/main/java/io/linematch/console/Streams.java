package io.linematch.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.console.live.EventLog;
import io.linematch.console.live.Lines;
import io.linematch.console.live.LiveLine;
import io.linematch.schemas.Order;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * The open streams of server-sent events. Each reads its line's log at its own pace, with one write under way at most,
 * so a slow reader holds up nobody and has nothing queued for it.
 */
final class Streams {
    static final int MOST_OPEN = 500;
    private static final int CHANGES_PER_WRITE = 500;

    private final Lines lines;
    private final Executor writers;
    private final Semaphore room = new Semaphore(MOST_OPEN);
    private final Map<String, Set<Reader>> byLine = new ConcurrentHashMap<>();

    Streams(Lines lines, Executor writers) {
        this.lines = lines;
        this.writers = writers;
        lines.listen(name -> byLine.getOrDefault(name, Set.of()).forEach(Reader::wake));
    }

    void open(Exchange exchange, String name) {
        LiveLine line = lines.find(name);
        if (line == null) {
            throw LineRoutes.unknown(name);
        }
        String id = exchange.request().getHeaders().get("Last-Event-ID");
        Reader reader = new Reader(exchange, line, id == null || id.isEmpty() ? null : Cursor.parse(id));
        if (!room.tryAcquire()) {
            throw new Refusal(429, MOST_OPEN + " streams are open already; close one, or run another console");
        }
        exchange.response()
                .getHeaders()
                .put(HttpHeader.CONTENT_TYPE, "text/event-stream")
                .put("X-Accel-Buffering", "no");
        byLine.compute(name, (unused, readers) -> {
            Set<Reader> all = readers != null ? readers : ConcurrentHashMap.newKeySet();
            all.add(reader);
            return all;
        });
        reader.wake();
    }

    /** Writes to each stream, which keeps it open through proxies, and finds those whose reader has gone. */
    void keepAlive() {
        byLine.values()
                .forEach(readers -> readers.forEach(reader -> {
                    reader.isBeatDue = true;
                    reader.wake();
                }));
    }

    private final class Reader {
        private final Exchange exchange;
        private final LiveLine line;

        /** Above 0 while a write is being made or is under way. */
        private final AtomicInteger wakes = new AtomicInteger();

        private volatile boolean isBeatDue;
        private Cursor cursor;
        private long place;
        private long version;
        private @Nullable String greeting;

        Reader(Exchange exchange, LiveLine line, @Nullable Cursor resumed) {
            this.exchange = exchange;
            this.line = line;
            synchronized (line) {
                boolean resumes = resumed != null && !resumed.isBeyondLog(line);
                cursor = resumed != null && resumes ? resumed : Cursor.atEndOf(line);
                place = resumes ? line.log.start() : line.log.end();
                version = line.version();
                greeting = resumed == null || resumes ? "ready" : "reset";
            }
        }

        void wake() {
            if (wakes.getAndIncrement() == 0) {
                writers.execute(this::write);
            }
        }

        private void write() {
            if (lines.find(line.name) != line) {
                end(null);
                return;
            }
            wakes.set(1);
            String text = news();
            if (!text.isEmpty()) {
                exchange.response()
                        .write(false, UTF_8.encode(text), Callback.from(() -> writers.execute(this::write), this::end));
            } else if (!wakes.compareAndSet(1, 0)) {
                writers.execute(this::write);
            }
        }

        private String news() {
            StringBuilder text = new StringBuilder();
            if (greeting != null) {
                append(text.append("retry: 1000\n"), greeting, Map.of("line", line.name));
                greeting = null;
            }
            List<EventLog.Entry> due = new ArrayList<>();
            boolean hasNewState;
            synchronized (line) {
                if (place < line.log.start()) {
                    cursor = Cursor.atEndOf(line);
                    place = line.log.end();
                    append(text, "reset", Map.of("line", line.name));
                }
                for (int changes = 0; place < line.log.end() && changes < CHANGES_PER_WRITE; place++) {
                    EventLog.Entry entry = line.log.get(place);
                    if (!cursor.hasSeen(entry)) {
                        due.add(entry);
                        changes += 1 + entry.changes().size();
                    }
                }
                hasNewState = version != line.version();
                version = line.version();
            }
            due.forEach(entry -> append(text, entry));
            if (hasNewState) {
                append(text, "state", Map.of("line", line.name));
            }
            if (isBeatDue) {
                isBeatDue = false;
                text.append(":\n\n");
            }
            return text.toString();
        }

        private void append(StringBuilder text, EventLog.Entry entry) {
            if (!cursor.advanceTo(entry)) {
                text.append("event: reset\ndata: ")
                        .append(new String(Exchange.bytesOf(Map.of("line", line.name)), UTF_8))
                        .append("\n\n");
            }
            Order order = entry.order();
            if (order != null) {
                append(text, "order", Json.of(order));
                return;
            }
            append(
                    text,
                    "step",
                    Exchange.JSON
                            .createObjectNode()
                            .put("line", line.name)
                            .put("region", entry.region())
                            .put("step", entry.changes().get(0).getStep())
                            .putPOJO(
                                    "changes",
                                    entry.changes().stream()
                                            .map(change -> Json.of(change, entry))
                                            .toList()));
        }

        /** JSON has no raw line break, so the data is one line. */
        private void append(StringBuilder text, String event, Object data) {
            text.append("id: ")
                    .append(cursor)
                    .append("\nevent: ")
                    .append(event)
                    .append("\ndata: ")
                    .append(new String(Exchange.bytesOf(data), UTF_8))
                    .append("\n\n");
        }

        private void end(@Nullable Throwable failure) {
            byLine.computeIfPresent(
                    line.name, (name, readers) -> readers.remove(this) && readers.isEmpty() ? null : readers);
            room.release();
            if (failure == null) {
                exchange.callback().succeeded();
            } else {
                exchange.callback().failed(failure);
            }
        }
    }
}
