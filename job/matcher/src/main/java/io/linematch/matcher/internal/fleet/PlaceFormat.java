package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.road.Place;

/** The stored form of a place. */
final class PlaceFormat {
    private PlaceFormat() {}

    static void write(Place place, PageWriter out) {
        out.number(place.position());
        out.number(place.direction());
    }

    static Place read(PageReader in) {
        return new Place(in.number(), in.integer());
    }
}
