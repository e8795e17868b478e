package io.linematch.matcher.spi;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.internal.rules.Clock;
import io.linematch.matcher.settings.LineKind;
import io.linematch.matcher.settings.Setting;
import java.time.Duration;

/** Dates a recording's events as their line did, for whoever reads it without matching it. */
public final class BelievedTimes {
    private final Clock clock = new Clock();
    private Settings settings;

    public BelievedTimes(Settings defaults) {
        settings = defaults;
    }

    /** Returns the event, with the clock's time if its own is beyond {@code maxSkew}. */
    public Event follow(Event event) {
        Settings before = settings;
        settings = Setting.override(settings, event.settings());
        if (LineKind.of(settings).received()) {
            Event dated = clock.receive(event, !LineKind.of(before).received());
            return dated.time() == null && clock.isSet() ? dated.withTime(clock.now()) : dated;
        }
        double byDefault =
                before.policy() == Policy.SOONEST ? Duration.ofDays(1).toMinutes() : 0;
        return clock.follow(
                        event, Math.round(60_000 * requireNonNullElse(before.maxSkew(), byDefault)), Clock::subjectOf)
                ? event
                : event.withTime(clock.now());
    }

    public boolean isReceived() {
        return LineKind.of(settings).received();
    }
}
