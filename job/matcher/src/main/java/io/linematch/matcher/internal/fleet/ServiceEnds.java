package io.linematch.matcher.internal.fleet;

import java.util.function.Consumer;

/** The times at which crews go out of service by themselves: silence, and the end of a shift. */
final class ServiceEnds {
    private final Fleet fleet;

    /** No crew's time comes before this. */
    private long checkAt = Crew.LONG_AGO;

    /** Whether that may be too early for another reason than a crew's having been heard of. */
    private boolean isLoose;

    ServiceEnds(Fleet fleet) {
        this.fleet = fleet;
    }

    /** Call it when a crew's time may have come nearer. */
    void watch(Crew crew) {
        checkAt = Math.min(checkAt, nextChange(crew));
    }

    void watchAll() {
        checkAt = Crew.LONG_AGO;
    }

    /** Returns the first of all the crews' times. */
    long nextChange() {
        if (checkAt == Crew.NEVER) {
            return Crew.NEVER;
        }
        if (fleet.terms.silentAfter() > 0 || checkAt <= fleet.now() || isLoose) {
            checkAt = fleet.crews().stream().mapToLong(this::nextChange).min().orElse(Crew.NEVER);
            isLoose = false;
        }
        return checkAt;
    }

    /** Call it when a crew's time may have gone, or been put off. */
    void loosen() {
        isLoose = true;
    }

    private long nextChange(Crew crew) {
        return Math.min(crew.retiring ? Crew.NEVER : crew.retireAt, silentAt(crew));
    }

    private long silentAt(Crew crew) {
        return crew.silent || fleet.terms.silentAfter() == 0 ? Crew.NEVER : crew.heardAt + fleet.terms.silentAfter();
    }

    /** Marks the crews whose time has come, and tells of each. */
    void check(Consumer<Crew> fellSilent, Consumer<Crew> shiftEnded) {
        if (fleet.now() < checkAt) {
            return;
        }
        checkAt = Crew.NEVER;
        for (Crew crew : fleet.crews()) {
            if (!crew.retiring && crew.retireAt <= fleet.now()) {
                crew.retiring = true;
                shiftEnded.accept(crew);
            }
            if (silentAt(crew) <= fleet.now()) {
                crew.silent = true;
                fellSilent.accept(crew);
            }
            watch(crew);
        }
    }
}
