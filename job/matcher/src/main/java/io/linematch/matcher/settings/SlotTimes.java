package io.linematch.matcher.settings;

/** When the slots of a line whose positions are times start and close, in epoch milliseconds. */
public final class SlotTimes {
    private final Resolution resolution;
    private final long cutoff;

    public SlotTimes(LineSettings settings) {
        resolution = new Resolution(settings.get(Setting.RESOLUTION));
        cutoff = settings.millis(Setting.CUTOFF);
    }

    public long start(long position) {
        return Math.round(1000 * resolution.toUnits(position));
    }

    public long closing(long position) {
        return start(position) - cutoff;
    }

    /** A clock of 0 has seen no time. */
    public boolean isClosed(long position, long clock) {
        return clock != 0 && closing(position) <= clock;
    }
}
