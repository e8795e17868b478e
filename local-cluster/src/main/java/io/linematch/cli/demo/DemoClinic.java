package io.linematch.cli.demo;

import io.linematch.matcher.ClockType;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.Settings;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Random;
import java.util.function.Consumer;

/** A diary of slots of a quarter of an hour, which rolls on and stays about two thirds full. */
final class DemoClinic {
    private static final long SLOT_MILLIS = 15 * 60_000;
    private static final int SLOTS_AHEAD = 20;
    private static final int BOOKINGS = 12;
    private static final int BEATS_BETWEEN = 15;
    private static final DateTimeFormatter NAME =
            DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT).withZone(ZoneId.systemDefault());

    private final Consumer<Event> line;
    private final Random random;
    private final Deque<String> booked = new ArrayDeque<>();
    private long nextSlot;
    private int bookings;

    DemoClinic(Consumer<Event> line, Random random) {
        this.line = line;
        this.random = random;
        nextSlot = System.currentTimeMillis() / SLOT_MILLIS * SLOT_MILLIS;
        line.accept(Event.open(Settings.defaults()
                .withPolicy(Policy.BOUNDED)
                .withEpsilon(0)
                .withPositions(PositionType.TIMES)
                .withCutoff(15)
                .withMaxDistance(3600)
                .withClock(ClockType.RECEIVED)));
    }

    void beat(long beat, long now) {
        for (; nextSlot < now + SLOTS_AHEAD * SLOT_MILLIS; nextSlot += SLOT_MILLIS) {
            line.accept(Event.server(NAME.format(Instant.ofEpochMilli(nextSlot)), (double) nextSlot / 1000, 1)
                    .withRetireAt(nextSlot + SLOT_MILLIS));
        }
        if (beat % BEATS_BETWEEN == BEATS_BETWEEN - 1) {
            line.accept(Event.release(booked.removeFirst()));
        }
        while (booked.size() < BOOKINGS) {
            booked.addLast("booking " + ++bookings);
            long minute = now / 60_000 + 60 + random.nextInt(90) + random.nextInt(90);
            line.accept(Event.request(booked.getLast(), 60.0 * (double) minute));
        }
    }
}
