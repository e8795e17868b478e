package io.linematch.logs.input;

import io.linematch.events.route.Routes;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Events from files. They can be read more than once. */
public interface Input {
    void read(Consumer<InputRecord> reader) throws IOException;

    default Units units() {
        return Units.OF_EVENTS;
    }

    /** Says how far from zero a position may lie, once the resolution is known. */
    default void limitPositionsTo(double largest) {}

    /** Returns what the user should know about how the files were understood. */
    default List<String> notes() {
        return List.of();
    }

    /** Says for how many days after the last request daily shifts go on; one, unless this is called. */
    default void repeatShiftsFor(int days) {}

    /** Returns whether the events are made from tables, whose times are believed and whose updates are changes of shift. */
    default boolean isTable() {
        return false;
    }

    /**
     * Has the input read as slots and bookings if it looks like those, or if that is asked for. Returns whether its lines
     * must then have the positions {@code times}.
     */
    default boolean readAsBookings(boolean asked) {
        return false;
    }

    /** Returns the routes on which its coordinates have been placed. */
    default Routes routes() {
        return Routes.NONE;
    }
}
