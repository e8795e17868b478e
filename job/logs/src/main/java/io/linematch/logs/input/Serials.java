package io.linematch.logs.input;

import java.time.Duration;
import java.time.LocalDateTime;

/** Spreadsheets' times, which are numbers of days. */
public final class Serials {
    /** Day 0 of spreadsheets, which count a 29 February 1900 that never was. */
    private static final LocalDateTime EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);

    private static final long MILLIS_IN_DAY = 86_400_000;
    private static final double LAST_DAY = 3e6;

    private Serials() {}

    /** Returns whether a number of days can stand for a time. */
    public static boolean isInRange(double serial) {
        return serial >= 0 && serial < LAST_DAY;
    }

    /** Returns the time that a number of days stands for, to the millisecond. */
    public static LocalDateTime timeOf(double serial) {
        return EPOCH.plus(Duration.ofMillis(roundedMillis(serial)));
    }

    /** A serial that was printed with six decimals is off by up to 43 ms, so one that near to a whole second is taken as it. */
    static long roundedMillis(double days) {
        long millis = Math.round(days * MILLIS_IN_DAY);
        long second = Math.round((double) millis / 1000) * 1000;
        return Math.abs(millis - second) <= 44 ? second : millis;
    }
}
