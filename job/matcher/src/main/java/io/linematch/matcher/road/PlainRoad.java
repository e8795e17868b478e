package io.linematch.matcher.road;

/** A road, or a ring, on which a crew can turn round anywhere and at once. */
record PlainRoad(Track track) implements Road {
    @Override
    public Place place(long position, int direction) {
        return new Place(track.wrap(position), Place.EITHER);
    }

    @Override
    public Way way(Place from, Place to) {
        long offset = track.offset(from.position(), to.position());
        return new Way(track, from.position(), offset < 0 ? Place.DOWN : Place.UP, false, 0, Math.abs(offset), 0, 0);
    }

    @Override
    public double millis(Place from, Place to) {
        return track.millisFor(Math.abs(track.offset(from.position(), to.position())));
    }
}
