package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import io.linematch.matcher.text.Messages;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The speed from each time of day on. The day's last holds until the next day's first. */
public record Speeds(NavigableMap<LocalTime, Double> from, ZoneId zone) {
    /** Reads a list such as {@code 07:00=40,10:00=80}. */
    public static Speeds parse(String text, ZoneId zone) {
        NavigableMap<LocalTime, Double> from = new TreeMap<>();
        for (String item : text.split(",", -1)) {
            Matcher parts =
                    Pattern.compile("\\s*(\\S+?)\\s*=\\s*(\\d+\\.?\\d*)\\s*").matcher(item);
            if (!parts.matches()
                    || Double.parseDouble(parts.group(2)) == 0
                    || from.put(timeOfDay("--speeds", parts.group(1)), Double.parseDouble(parts.group(2))) != null) {
                throw new UserError("--speeds has " + Messages.quote(item)
                        + "; give each time of day once, with a speed above 0, as in 07:00=40,10:00=80");
            }
        }
        return new Speeds(from, zone);
    }

    public static LocalTime timeOfDay(String flag, String text) {
        try {
            return LocalTime.parse(text.strip(), DateTimeFormatter.ofPattern("H:mm", Locale.ROOT));
        } catch (DateTimeParseException e) {
            throw new UserError(flag + " has " + Messages.quote(text) + "; write a time of day like 07:00");
        }
    }

    public double at(long time) {
        return requireNonNullElse(
                        from.floorEntry(Instant.ofEpochMilli(time).atZone(zone).toLocalTime()),
                        requireNonNull(from.lastEntry()))
                .getValue();
    }

    long nextChangeAfter(long time) {
        ZonedDateTime now = Instant.ofEpochMilli(time).atZone(zone);
        LocalTime next = from.higherKey(now.toLocalTime());
        ZonedDateTime change = now.toLocalDate()
                .plusDays(next == null ? 1 : 0)
                .atTime(requireNonNullElse(next, from.firstKey()))
                .atZone(zone);
        // In the hour that the clocks repeat, the first of two may have passed.
        return (change.isAfter(now) ? change : change.withLaterOffsetAtOverlap())
                .toInstant()
                .toEpochMilli();
    }
}
