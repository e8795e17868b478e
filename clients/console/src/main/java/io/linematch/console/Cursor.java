package io.linematch.console;

import io.linematch.console.live.EventLog;
import io.linematch.console.live.LiveLine;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.LineState;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * How far a stream has got: the line's generation, and the last {@code seq} of each region and of the orders. Those are
 * the job's own numbers, so any console can resume from an event's id.
 */
final class Cursor {
    private final Map<Integer, Long> seqs = new TreeMap<>();
    private long generation;

    /** Whether a region that it does not list has had nothing yet, rather than an unknown amount. */
    private boolean sawStart;

    /** Returns the cursor at the end of a log. */
    static Cursor atEndOf(LiveLine line) {
        Cursor cursor = new Cursor();
        cursor.generation = line.log.generation();
        cursor.seqs.putAll(line.log.heads());
        // The log may not reach back to a quiet region's last step.
        for (LineState region : line.regions()) {
            if (line.log.heads().isEmpty()) {
                cursor.generation = region.getGeneration();
            }
            if (region.getGeneration() == cursor.generation) {
                cursor.seqs.putIfAbsent(region.getRegion(), region.getSeq());
            }
        }
        return cursor;
    }

    static Cursor parse(String id) {
        Cursor cursor = new Cursor();
        try {
            String[] parts = id.split("_", -1);
            cursor.generation = Long.parseLong(parts[0]);
            for (int i = 1; i < parts.length; i++) {
                int dot = parts[i].indexOf('.');
                cursor.seqs.put(Integer.valueOf(parts[i].substring(0, dot)), Long.valueOf(parts[i].substring(dot + 1)));
            }
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new Refusal(400, "Last-Event-ID " + Messages.quote(id) + " is not the id of an event of this stream");
        }
        return cursor;
    }

    boolean hasSeen(EventLog.Entry entry) {
        return entry.generation() < generation
                || (entry.generation() == generation && entry.lastSeq() <= seqs.getOrDefault(entry.region(), 0L));
    }

    /** Moves on to an entry that it has not seen, and returns whether that follows with no gap. */
    boolean advanceTo(EventLog.Entry entry) {
        if (entry.generation() > generation) {
            generation = entry.generation();
            seqs.clear();
            sawStart = true;
        }
        Long before = seqs.put(entry.region(), entry.lastSeq());
        return before == null ? !sawStart || entry.firstSeq() == 1 : entry.firstSeq() == before + 1;
    }

    /** Returns whether the line has got further than this, in a region of which the log holds nothing. */
    boolean isBeyondLog(LiveLine line) {
        Cursor end = atEndOf(line);
        Set<Integer> logged = line.log.entries().stream()
                .filter(entry -> entry.generation() == end.generation)
                .map(EventLog.Entry::region)
                .collect(Collectors.toSet());
        return end.seqs.entrySet().stream()
                .anyMatch(head -> !logged.contains(head.getKey())
                        && head.getValue()
                                > (end.generation > generation
                                        ? 0
                                        : seqs.getOrDefault(head.getKey(), head.getValue())));
    }

    @Override
    public String toString() {
        return generation
                + seqs.entrySet().stream()
                        .map(seq -> "_" + seq.getKey() + "." + seq.getValue())
                        .collect(Collectors.joining());
    }
}
