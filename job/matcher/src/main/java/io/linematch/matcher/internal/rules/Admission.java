package io.linematch.matcher.internal.rules;

import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.internal.store.PointTable;
import io.linematch.matcher.spi.Command;
import io.linematch.matcher.spi.Resolution;
import org.jspecify.annotations.Nullable;

/** Decides whether a line can use an event about a server or a request. Changes nothing. */
public final class Admission {
    private final Members members;
    private final Resolution resolution;

    public Admission(Members members, Resolution resolution) {
        this.members = members;
        this.resolution = resolution;
    }

    /**
     * Returns the event as a command, or null if it only repeats what is there.
     *
     * @throws RejectedEventException if it cannot be used
     */
    @Nullable
    public Command admit(Event event, long step, Limits limits) {
        Limits.checkName("id", event.id());
        boolean aboutServer = event.type() == Event.Type.SERVER || event.type() == Event.Type.RETIRE;
        PointTable table = aboutServer ? members.servers() : members.requests();
        String noun = aboutServer ? "server" : "request";
        int row = table.find(event.id());
        if (event.type() != Event.Type.SERVER && event.type() != Event.Type.REQUEST) {
            if (row < 0) {
                throw RejectionCode.UNKNOWN_ID.because("id " + RejectionCode.quote(event.id()) + " is no " + noun
                        + " on this line; it never came, or has already left");
            }
            return new Command(event.type(), step, event.id(), table.position(row), 0, null);
        }
        long position = resolution.toTicks("position", event.position());
        if (aboutServer && event.capacity() < 1) {
            throw RejectionCode.OUT_OF_RANGE.because(
                    "capacity is " + event.capacity() + "; use a whole number from 1 to " + Integer.MAX_VALUE);
        }
        if (row >= 0) {
            int capacity = aboutServer ? members.servers().capacity(row) : 0;
            if (table.position(row) == position && capacity == event.capacity()) {
                return null;
            }
            throw RejectionCode.CONFLICT.because("id " + RejectionCode.quote(event.id()) + " is already a " + noun
                    + " at "
                    + describe(table.position(row), capacity) + ", not " + describe(position, event.capacity()) + "; "
                    + (aboutServer ? "retire" : "release") + " it first, or use another id");
        }
        if (table.size() >= limits.lineSize()) {
            throw RejectionCode.LIMIT_EXCEEDED.because("the line already has its limit of " + limits.lineSize() + " "
                    + noun + "s; " + (aboutServer ? "retire" : "release") + " some, or use several lines");
        }
        if (!aboutServer && members.waitingAt(position) >= limits.waiting()) {
            throw RejectionCode.LIMIT_EXCEEDED.because("the waiting list already has its limit of " + limits.waiting()
                    + " requests; add servers or release requests, then send it again");
        }
        return new Command(event.type(), step, event.id(), position, event.capacity(), null);
    }

    private String describe(long position, int capacity) {
        return "position " + RejectionCode.spell(resolution.toUnits(position))
                + (capacity > 0 ? " with capacity " + capacity : "");
    }
}
