package io.linematch.matcher.road;

/**
 * A drive of up to three stretches, in ticks, with a turn between each two.
 *
 * @param direction that of the first stretch
 * @param keepsSide whether a crew on it is bound to its carriageway
 */
public record Way(
        Track track, long start, int direction, boolean keepsSide, int turns, long first, long second, long third) {
    /** Where a crew is. If it is turning, it has its new direction, and this long to go. */
    public record Progress(Place place, double turnMillisLeft) {}

    public long length() {
        return first + second + third;
    }

    public double millis() {
        return track.millisFor(length()) + (double) (turns * track.turnMillis());
    }

    public Place end() {
        return place(start + direction * (first - second + third), turns % 2 == 0 ? direction : -direction);
    }

    /** Returns the length of a stretch, counting from 0. */
    public long stretch(int index) {
        return index == 0 ? first : index == 1 ? second : third;
    }

    /** Returns where a crew is this long after it has set off. */
    public Progress after(double millis) {
        long position = start;
        int heading = direction;
        double left = millis;
        for (int index = 0; ; index++) {
            long stretch = stretch(index);
            if (index == turns || left < track.millisFor(stretch)) {
                return new Progress(place(position + heading * Math.min(stretch, track.ticksIn(left)), heading), 0);
            }
            position += heading * stretch;
            left -= track.millisFor(stretch);
            if (left == 0 && track.turnMillis() > 0) {
                return new Progress(place(position, heading), 0);
            }
            heading = -heading;
            left -= (double) track.turnMillis();
            if (left < 0) {
                return new Progress(place(position, heading), -left);
            }
        }
    }

    private Place place(long position, int heading) {
        return new Place(track.wrap(position), keepsSide ? heading : Place.EITHER);
    }
}
